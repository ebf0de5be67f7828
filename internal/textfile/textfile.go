// Package textfile turns a text file, however it was saved, into UTF-8.
package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Decode returns data as UTF-8 with "\n" line ends and no byte-order mark. It
// knows UTF-16 and UTF-32, with or without a mark. Bytes that are not UTF-8 are
// read as Windows-1252, and guessed is then true. Binary data is an error.
func Decode(data []byte) (text string, guessed bool, err error) {
	for _, f := range binaryFormats {
		if bytes.HasPrefix(data, []byte(f.magic)) {
			return "", false, errors.New("this is not text but " + f.what)
		}
	}
	switch width, order := wideEncoding(data); {
	case width > 1:
		if text, err = decodeWide(data, width, order); err != nil {
			return "", false, err
		}
	case utf8.Valid(data):
		text = string(data)
	default:
		text, guessed = decodeLegacy(data), true
	}
	// DOS ends a file with Ctrl-Z. Joining files leaves marks at the start of lines.
	text = strings.TrimRight(strings.TrimLeft(text, "\ufeff"), "\x1a")
	text = strings.ReplaceAll(text, "\r\r\n", "\n") // CRLF written in text mode on Windows
	text = strings.ReplaceAll(text, "\r\n", "\n")
	text = strings.ReplaceAll(text, "\r", "\n")
	text = strings.ReplaceAll(text, "\n\ufeff", "\n")
	for i := range len(text) {
		// Bytes from the bell up to the carriage return, and escape, do occur in text.
		if b := text[i]; b < ' ' && (b < '\a' || b > '\r') && b != '\x1b' {
			line := 1 + strings.Count(text[:i], "\n")
			return "", false, fmt.Errorf("this is binary data, not text: line %d holds the control character 0x%02X", line, b)
		}
	}
	return text, guessed, nil
}

var binaryFormats = [...]struct{ magic, what string }{
	{"PK\x03\x04", "a zip archive or a workbook (.xlsx, .ods); unpack it, or save the sheet as CSV"},
	{"\xd0\xcf\x11\xe0", "an Office file (.xls, .doc); save it as CSV or plain text"},
	{"\x1f\x8b", "a gzip archive; unpack it first"},
	{"\x28\xb5\x2f\xfd", "a Zstandard archive; unpack it first"},
	{"\x93NUMPY", "a NumPy array; write it with numpy.savetxt and a header"},
	{"\x89HDF", "an HDF5 file; export it as CSV or Parquet"},
	{"ARROW1\x00", "an Arrow (Feather) file; export it as CSV or Parquet"},
	{"PAR1\x15", "a Parquet file"},
	{"%PDF-", "a PDF file"},
}

// wideEncoding returns the bytes in a code unit, and their order if over one.
func wideEncoding(data []byte) (int, binary.ByteOrder) {
	orders := []binary.ByteOrder{binary.LittleEndian, binary.BigEndian}
	head := data[:min(len(data), 4096)]
	for _, width := range []int{4, 2} {
		for _, order := range orders {
			if len(head) >= width && unit(head, width, order) == '\ufeff' {
				return width, order
			}
		}
	}
	if bytes.IndexByte(head, 0) < 0 {
		return 1, nil
	}
	// With no mark, go by ASCII: any table or TOML file has plenty.
	for _, width := range []int{4, 2} {
		for _, order := range orders {
			ascii := 0
			for i := 0; i+width <= len(head); i += width {
				if r := unit(head[i:], width, order); r >= '\t' && r < utf8.RuneSelf {
					ascii++
				}
			}
			if 3*ascii > len(head)/width {
				return width, order
			}
		}
	}
	return 1, nil
}

func unit(b []byte, width int, order binary.ByteOrder) rune {
	if width == 2 {
		return rune(order.Uint16(b))
	}
	return rune(order.Uint32(b))
}

func decodeWide(data []byte, width int, order binary.ByteOrder) (string, error) {
	var out strings.Builder
	out.Grow(len(data) / width)
	for i := 0; i < len(data); i += width {
		r := rune(-1)
		if i+width <= len(data) {
			r = unit(data[i:], width, order)
		}
		if width == 2 && utf16.IsSurrogate(r) && i+4 <= len(data) {
			if pair := utf16.DecodeRune(r, unit(data[i+2:], 2, order)); pair != utf8.RuneError {
				r, i = pair, i+2
			}
		}
		if !utf8.ValidRune(r) {
			return "", fmt.Errorf("this UTF-%d text is cut short or damaged at byte %d; save it again as UTF-8", 8*width, i)
		}
		out.WriteRune(r)
	}
	return out.String(), nil
}

// decodeLegacy keeps what is valid UTF-8, since a file edited on two systems has both.
func decodeLegacy(data []byte) string {
	var out strings.Builder
	out.Grow(len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		out.WriteRune(r)
		data = data[size:]
	}
	return out.String()
}
