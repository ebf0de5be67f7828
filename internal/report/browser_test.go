package report_test

import (
	"context"
	"html"
	"image/color"
	"image/png"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/runexp/runexp/internal/needs"
)

// browse opens a local file in headless Chromium, which can resolve no host.
func browse(t *testing.T, chromium, file string, flags ...string) string {
	t.Helper()
	path, err := filepath.Abs(file)
	if err != nil {
		t.Fatal(err)
	}
	profile, err := os.MkdirTemp("", "chromium")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(profile) }() // its helpers may still be writing
	flags = append(flags, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir="+profile)
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	var messages strings.Builder
	cmd := exec.CommandContext(ctx, chromium, append(flags, address.String())...)
	cmd.Stderr = &messages
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("chromium: %v\n%s", err, messages.String())
	}
	return string(out)
}

func TestPageInChromium(t *testing.T) {
	chromium := needs.Program(t, "chromium")
	audit := read(t, "testdata/audit.js")
	b := corpus(t)
	hostile(b)
	b.Run(0, "report", "results")

	// The audit is a script, so it runs in a copy of the page that has no policy against one.
	page := read(t, "report.html")
	policy := regexp.MustCompile(`<meta http-equiv="Content-Security-Policy" content="default-src 'none';[^>]*>`)
	if !policy.MatchString(page) {
		t.Error("the page does not forbid requests")
	}
	b.Write("audit.html", policy.ReplaceAllString(page, "")+"<script>"+audit+"</script>")
	for _, size := range []string{"1280,900", "500,900"} {
		dom := browse(t, chromium, "audit.html", "--dump-dom", "--window-size="+size)
		found := regexp.MustCompile(`(?s)<output>(.*)</output>`).FindStringSubmatch(dom)
		if found == nil || !regexp.MustCompile(`^[3-9]\d figures, 0 faults$`).MatchString(found[1]) {
			t.Errorf("in a window of %s the audit says: %s", size, html.UnescapeString(strings.Join(found[min(len(found), 1):], "")))
		}
	}

	// Under its own policy, the page shows its maps: their darkest shade is on the screen.
	b.Run(0, "report", "results/plane.parquet")
	browse(t, chromium, "report.html", "--window-size=1280,900", "--screenshot="+filepath.Join(b.Dir, "page.png"))
	shot, err := png.Decode(strings.NewReader(read(t, "page.png")))
	if err != nil {
		t.Fatal(err)
	}
	violet := 0
	for y := range shot.Bounds().Dy() {
		for x := range shot.Bounds().Dx() {
			if c := color.NRGBAModel.Convert(shot.At(x, y)).(color.NRGBA); c.R > 55 && c.R < 80 && c.G < 45 && c.B > 70 {
				violet++
			}
		}
	}
	if violet < 500 {
		t.Errorf("%d pixels of the maps' darkest shade", violet)
	}
}
