// Package suggest finds the valid name that a mistyped one was meant to be.
package suggest

import (
	"fmt"
	"strings"
)

// maxLength bounds the quadratic comparison. Nobody mistypes a longer name.
const maxLength = 128

// Nearest returns the valid name closest to name, or "" if none is close. Of
// equally close names it returns the first.
func Nearest(name string, valid []string) string {
	if name == "" || len(name) > maxLength {
		return ""
	}
	typed := strings.ToLower(name)
	best, bestCost := "", maxLength
	for _, v := range valid {
		if v == name || len(v) > maxLength {
			continue
		}
		if c, ok := cost(typed, strings.ToLower(v)); ok && c < bestCost {
			best, bestCost = v, c
		}
	}
	return best
}

// Hint returns `; did you mean "nodes"?`, to end a message, or "".
func Hint(name string, valid []string) string {
	if near := Nearest(name, valid); near != "" {
		return fmt.Sprintf("; did you mean %q?", near)
	}
	return ""
}

// cost ranks slips of the finger first, then names that were cut short,
// written out in full or given without their family.
func cost(typed, valid string) (int, bool) {
	a, b := []rune(typed), []rune(valid)
	d := distance(a, b)
	if d <= min(max(len(a), len(b))/3, 3) {
		return d, true
	}
	short, long := typed, valid
	if len(short) > len(long) {
		short, long = long, short
	}
	partial := strings.HasPrefix(long, short) || strings.HasSuffix(long, "."+short) || strings.HasSuffix(long, "_"+short)
	return 3 + d, partial && len(short) >= 3
}

// distance counts insertions, deletions, substitutions and swaps of neighbours.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			change := old[j]
			if a[i] != b[j] {
				change++
			}
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				change = min(change, older[j-1]+1)
			}
			row[j+1] = min(change, old[j+1]+1, row[j]+1)
		}
	}
	return row[len(b)]
}
