package table

import (
	"fmt"
	"strings"
	"testing"
)

// dump prints every column at its guessed kind, as "x=1|2 y=a|b".
func dump(data string) (string, error) {
	t, err := Read("t.csv", []byte(data))
	if err != nil {
		return "", err
	}
	var out []string
	for _, name := range t.Names() {
		c, err := t.Column(name, t.Guess(name))
		if err != nil {
			return "", err
		}
		values := make([]string, t.Rows)
		for row := range values {
			values[row] = fmt.Sprint(c.Value(row))
		}
		out = append(out, name+"="+strings.Join(values, "|"))
	}
	return strings.Join(out, " "), nil
}

func expect(t *testing.T, data, want string) {
	t.Helper()
	if got, err := dump(data); got != want || err != nil {
		t.Errorf("%q\n got %q, %v\nwant %q", data, got, err, want)
	}
}

func TestLayoutsGiveTheSameTable(t *testing.T) {
	for name, data := range map[string]string{
		"comma":               "x,y\n1,-2.5\n2,0.25\n",
		"no final newline":    "x,y\n1,-2.5\n2,0.25",
		"mark and CRLF":       "\ufeffx,y\r\n1,-2.5\r\n2,0.25\r\n",
		"semicolon":           "x;y\n1;-2.5\n2;0.25\n",
		"tab":                 "x\ty\n1\t-2.5\n2\t0.25\n",
		"aligned":             "   x      y\n   1  -2.50\n   2   0.25  \n",
		"tabs and spaces":     "x\t\ty\n1 \t-2.5\n2\t\t0.25\n",
		"trailing comments":   "x y\n1 -2.5 # first\n2 0.25\n",
		"decimal comma":       "x;y\n1;-2,5\n2;0,25\n",
		"decimal comma, tab":  "x\ty\n1\t-2,5\n2\t0,25\n",
		"decimal comma, gaps": "x y\n1 -2,5\n2 0,25\n",
		"quoted comma":        "x,y\n1,\"-2,5\"\n2,\"0,25\"\n",
		"all quoted":          "\"x\",\"y\"\n\"1\",\"-2.5\"\n\"2\",\"0.25\"\n",
		"padded":              " x , y \n 1 , -2.5\n 2 ,\u00a00.25\n",
		"title":               "Results\nx,y\n1,-2.5\n2,0.25\n",
		"title with a comma":  "Results, second run\nx,y\n1,-2.5\n2,0.25\n",
		"title of two words":  "Measured values\n\nx y\n1 -2.5\n2 0.25\n",
		"padded title":        "Results,\n,\nx,y\n1,-2.5\n2,0.25\n",
		"metadata":            "Source,bench\nRows,2\n\nx,y\n1,-2.5\n2,0.25\n",
		"group names":         "Input,\nx,y\n1,-2.5\n2,0.25\n",
		"comments":            "# it's \"odd\n# two words\nx y\n1 -2.5\n# 9 9\n2 0.25\n",
		"long preamble":       strings.Repeat("# note\n", 500) + "x,y\n1,-2.5\n2,0.25\n",
		"header in comment":   "# two words\n# x y\n1 -2.5\n2 0.25\n",
		"comment, commas":     "#x,y\n1,-2.5\n2,0.25\n",
		"comment, mixed":      "# x, y\n1 -2.5\n2 0.25\n",
		"comment, spaced":     "# x y\n1,-2.5\n2,0.25\n",
		"comment, labelled":   "# Columns: x y\n# ------\n1 -2.5\n2 0.25\n",
		"comment, tabs":       "#\tx\ty\n1\t-2.5\n2\t0.25\n",
		"MATLAB comment":      "% x y\n1 -2.5\n2 0.25\n",
		"blank rows":          "\n\nx,y\n\n1,-2.5\n  \n2,0.25\n,\n,\n",
		"trailing separator":  "x,y,\n1,-2.5,\n2,0.25,\n",
		"pandas index":        ",x,y\n0,1,-2.5\n1,2,0.25\n",
		"pandas index twice":  ",Unnamed: 0,x,y\n0,0,1,-2.5\n1,1,2,0.25\n",
		"pandas to_string":    "   x     y\n0  1 -2.50\n1  2  0.25\n",
		"R write.table":       "\"x\" \"y\"\n\"1\" 1 -2.5\n\"2\" 2 0.25\n",
		"sep line":            "sep=;\nx;y\n1;-2.5\n2;0.25\n",
		"Markdown":            "| x | y |\n|---|--:|\n| 1 | -2.5 |\n| 2 | 0.25 |\n",
		"fence":               "```csv\nx,y\n1,-2.5\n2,0.25\n```\n",
		"ruled":               "x   y\n--- ---\n1 -2.5\n2 0.25\n",
		"units":               "x,y\n[m],[V/m]\n1,-2.5\n2,0.25\n",
		"no units":            "x,y\n-,(1/s)\n1,-2.5\n2,0.25\n",
		"joined files":        "x,y\n1,-2.5\n\ufeffx,y\n2,0.25\n",
		"Fortran":             " x y\n 1.0D+00 -0.25D+01\n 2.0D+00 2.5d-1\n",
		"Unicode minus":       "x,y\n1,−2.5\n2,2.5e−1\n",
	} {
		t.Run(name, func(t *testing.T) { expect(t, data, "x=1|2 y=-2.5|0.25") })
	}
}

func TestCells(t *testing.T) {
	for _, c := range [][2]string{
		{"x\n1\n2\n", "x=1|2"},
		{"x\n1,5\n2,25\n", "x=1.5|2.25"},
		{"Title\n\nx\n1\n", "x=1"},
		{"x,\n1,\n2,\n", "x=1|2"},
		{",x\n0,5\n1,6\n", "x=5|6"},
		{"x,y\n", "x= y="},
		{"# x y\nnan inf\n1 2\n", "x=NaN|1 y=+Inf|2"},
		{"i,j\n1,2\n", "i=1 j=2"},
		{"x,y\n1,\n,2\nNA,#N/A\n#N/A,3\n", "x=1|<nil>|<nil>|<nil> y=<nil>|2|<nil>|3"},
		{"x\ty\n1\t\n\t2\n", "x=1|<nil> y=<nil>|2"},
		{"x,y\nNaN,-Inf\n1,Infinity\n", "x=NaN|1 y=-Inf|+Inf"},
		{"f,g\nexp(x),x^2\n1,x\n", "f=exp(x)|1 g=x^2|x"},
		{"f,g\na,b\nc,d\n", "f=a|c g=b|d"},
		{"f\nx + y\nx + 1\natan2(x, y)\n", "f=x + y|x + 1|atan2(x, y)"},
		{"rule\nleft point\nmid point\n", "rule=left point|mid point"},
		{"id,on\n007,TRUE\n010,false\n", "id=007|010 on=true|false"},
		{"a,b\n\"p, \"\"q\"\"\nr\",1\n5\" pipe,2\n", "a=p, \"q\"\nr|5\" pipe b=1|2"},
		{"my x   my y\n1   2\n", "my x=1 my y=2"},
		{"x (m),y (m)\n1,2\n", "x (m)=1 y (m)=2"},
		{"z_re,n,z_im\n1,5,2\n3,6,\n", "z=(1+2i)|<nil> n=5|6"},
		{"Z_RE,z_Im\n1,2\n", "Z=(1+2i)"},
		{"Re(z),Im(z)\n1,2\n", "z=(1+2i)"},
		{"k_re,k_im,K_re,K_im\n1,2,3,4\n", "k=(1+2i) K=(3+4i)"},
		{"z_re,w\n1,2\n", "z_re=1 w=2"},
		{"z,z_re,z_im\n1,2,3\n", "z=1 z_re=2 z_im=3"},
		{"n,z\n1,(1, 2)\n2,\"(3,4)\"\n", "n=1|2 z=(1+2i)|(3+4i)"},
		{"n z\n1 ( 1.0 , 2.0 )\n2 3. - 4.*I\n", "n=1|2 z=(1+2i)|(3-4i)"},
		{"# z w\n (1+2j)  (3+-4j)\n", "z=(1+2i) w=(3-4i)"},
		{"n;z\n1;1,5+2,5i\n", "n=1 z=(1.5+2.5i)"},
		{"x;y\n1\u00a0234,5;1\u202f000\u202f000\n", "x=1234.5 y=1000000"},
		{"z,w\n(j),(nan+nanj)\n", "z=(0+1i) w=(NaN+NaNi)"},
		{"field,x\nincident,1\nscattered,2\ntotal,3\n", "field=incident|scattered|total x=1|2|3"},
		{"x;y\n1,234;0,5\n", "x=1.234 y=0.5"},
		{"x;y\n1.234;1.234,5\n", "x=1234 y=1234.5"},
		{"x,y\n\"1,234\",0.5\n\"1,234,567\",1.234\n", "x=1234|1234567 y=0.5|1.234"},
		{"x,note\n1.234,\"a, b\"\n", "x=1.234 note=a, b"},
		{"x,note\n1,Gr\xf6\xdfe\n", "x=1 note=Größe"},
	} {
		expect(t, c[0], c[1])
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range [][2]string{
		{"", "t.csv: the file is empty"},
		{"1,2\n3,4\n", "t.csv:1: the table has no header"},
		{"-1,2\nx,y\n3,4\n", "t.csv:1: the table has no header"},
		{"x,y,x\n1,2,3\n", `t.csv:1: two columns are named "x"`},
		{"x,y\n1,2\n3\n", `t.csv:3: "3" has 1 field, but the header on line 1 has 2`},
		{"x,y\n1,2,5\n2,3,5\n", `t.csv:2: "1,2,5" has 3 fields, but the header on line 1 has 2; put quotes`},
		{"x y\n1 2 3\n", `t.csv:2: "1 2 3" has 3 fields`},
		{"a,b\n\"p\nq\",1\n2\n", "t.csv:4:"},
		{"a,b\n1,\"p\n2,q\n", "t.csv:2: a quotation mark is never closed"},
		{"a,b\n1,\"p\n2,\"q\n", "t.csv:2: a quotation mark is never closed"},
		{"x;y\n1,234;5\n", `t.csv:2: column "x": "1,234" is ambiguous: the comma may mark decimals or thousands; write 1.234 or 1234`},
		{"x;y\n1.234;0,5\n", `"1.234" is ambiguous in a file with decimal commas; write 1,234 or 1234`},
		{"x;y\n(1,5);0,5\n", `"(1,5)" is ambiguous`},
		{"x,note\n1,\xcf\xf0\xe8\xec\xe5\xf0\n", "save the file as UTF-8"},
		{"a,x\np,1\nq,2\nr,3\nTotal,6\n", `t.csv:5: the row "Total" holds the sums`},
		{"PK\x03\x04", "save the sheet as CSV"},
		{strings.Repeat("a,", 20000) + "\n", "over 10000 fields"},
	} {
		if got, err := dump(c[0]); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.60q\n got %.60q, %v\nwant %s", c[0], got, err, c[1])
		}
	}
}
