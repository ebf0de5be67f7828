package exact

import (
	"math"
	"testing"
)

func TestLongPiExtendsShortPi(t *testing.T) {
	rounded := newFloat(shortBits).Set(long().pi)
	if pi, _ := rounded.Float64(); pi != math.Pi || rounded.Cmp(newFloat(shortBits).Set(short().pi)) != 0 {
		t.Errorf("pi is %v and %v", rounded, short().pi)
	}
	more := newConstants(2 * longBits).pi
	if e := more.Sub(more, long().pi).MantExp(nil); e > -longBits {
		t.Errorf("pi has only %d bits", -e)
	}
}
