package textfile

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestUnicodeEncodings(t *testing.T) {
	const want = "波長,x\né😀,1\n2,3\n"
	for _, e := range []encoding.Encoding{
		unicode.UTF8,
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		for _, mark := range []string{"", "\ufeff"} {
			for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
				data, err := e.NewEncoder().Bytes([]byte(mark + strings.ReplaceAll(want, "\n", end)))
				if err != nil {
					t.Fatal(err)
				}
				if got, guessed, err := Decode(data); got != want || guessed || err != nil {
					t.Errorf("%v, mark %q, end %q: %q, %t, %v", e, mark, end, got, guessed, err)
				}
			}
		}
	}
}

func TestLegacyBytes(t *testing.T) {
	if got, guessed, err := Decode([]byte("5 \xb5m \x96 é\x1a")); got != "5 µm – é" || !guessed || err != nil {
		t.Errorf("%q, %t, %v", got, guessed, err)
	}
}

func TestRefusals(t *testing.T) {
	for data, want := range map[string]string{
		"x,y\n1,left\x00\n":     "line 2 holds the control character 0x00",
		"\x7fELF\x02\x01\x01":   "binary data",
		"\x00\x00\x00\x00":      "binary data",
		"\x1f\x8b\x08":          "gzip",
		"\xff\xfea\x00b":        "UTF-16 text is cut short",
		"\xff\xfe\x00\xd8a\x00": "damaged at byte 2",
	} {
		if _, _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}
