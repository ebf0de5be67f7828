// Lists what is wrong with a report as a browser lays it out.
addEventListener("load", () => {
  const faults = performance.getEntriesByType("resource").map((r) => "request for " + r.name.slice(0, 80));
  for (const e of document.querySelectorAll("main :is(script, img, iframe, object, [onerror], [src])")) {
    faults.push("a stray " + e.tagName);
  }
  for (const a of document.querySelectorAll("a")) {
    if (!document.getElementById(a.getAttribute("href").slice(1))) faults.push("a dead link to " + a.href);
  }
  document.querySelectorAll("details").forEach((d) => (d.open = true));
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");

  const figures = document.querySelectorAll("figure > svg");
  for (const svg of figures) {
    const name = svg.parentNode.querySelector(".file").textContent;
    const frame = svg.getBoundingClientRect();
    const slack = (1.5 * frame.width) / svg.viewBox.baseVal.width; // a text's box is taller than its ink
    const texts = [...svg.querySelectorAll("text")].map((t) => ({ text: t.textContent, box: t.getBoundingClientRect() }));
    texts.forEach(({ text, box }, i) => {
      if (Math.min(box.left - frame.left, frame.right - box.right, box.top - frame.top, frame.bottom - box.bottom) < -slack) {
        faults.push(`${name}: "${text}" is cut off`);
      }
      for (const other of texts.slice(0, i)) {
        const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
        const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
        if (Math.min(across, down) > slack) faults.push(`${name}: "${text}" covers "${other.text}"`);
      }
    });
  }
  const output = document.body.appendChild(document.createElement("output"));
  output.textContent = [`${figures.length} figures, ${faults.length} faults`, ...faults].join("\n");
});
