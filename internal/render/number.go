package render

import (
	"fmt"
	"strconv"
)

// Time writes nanoseconds to three digits, in a unit that suits them.
func Time(ns float64) string {
	for _, unit := range []string{"ns", "µs", "ms"} {
		if ns < 999.5 {
			return fmt.Sprintf("%.3g %s", ns, unit)
		}
		ns /= 1000
	}
	if ns < 999.5 {
		return fmt.Sprintf("%.3g s", ns)
	}
	return fmt.Sprintf("%.0f s", ns)
}

// Count writes n with its noun, as in "1 row" and "2 rows".
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.FormatInt(int64(n), 10) + " " + noun
}
