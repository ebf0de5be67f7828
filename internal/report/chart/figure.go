// Package chart draws a figure as SVG or PDF. It knows nothing of result tables.
//
// It builds on gonum/plot's paths, font metrics and colour maps. The two writers
// are its own, because gonum's PDF one has no Greek letters, and its SVG one
// spends an element on every marker.
package chart

// Point is a datum. On a curve, Lo and Hi bound the band about Y; in a figure
// with a colour bar, Z may set its colour.
type Point struct {
	X, Y, Z, Lo, Hi float64
	Apart           bool // no line comes to it from the point before
}

// Figure is one pair of axes with what is drawn in them.
type Figure struct {
	Title string
	X, Y  Axis
	Z     *Axis // the colour bar, if there is one
	Equal bool  // a unit is as long on X as on Y, if the shape allows

	Series []Series
	Guides [][]Point // thin lines to compare with, such as fitted slopes
	Map    *Map
	Ring   *Point // a place to point out
}

// Axis says what an axis must show. Values that its scale cannot hold get a
// strip of their own at one end, so that none is silently lost.
type Axis struct {
	Label    string
	Log      bool
	Min, Max float64  // finite, and positive if Log
	Whole    bool     // the values are integers
	Names    []string // of the values 0, 1, ..., if they are categories

	Zero     bool   // a logarithmic axis has zeros
	Tiny     bool   // and other values below Min, which join them
	Infinite bool   // some values are +Inf
	Huge     bool   // and other values above Max, which join them
	Missing  string // what NaN stands for, if any value is
}

// Series is one curve or one cloud of points.
type Series struct {
	Label  string // empty keeps it out of the legend
	Points []Point
	Line   bool
	Band   bool
	Dashed bool    // tell it from a curve that it may coincide with
	Lost   []Point // each with one coordinate NaN

	// Hue and Shape number its colour, and its marker and dashes.
	Hue, Shape int
	Shaded     bool // the colours come from Z instead
}

// Map is a value over a grid of cells.
type Map struct {
	X, Y    []float64 // the cells' edges, ascending
	Z       []float64 // by rows, from the least Y; NaN where there is no value
	Lost    []bool    // the cells in which a point failed
	Contour bool
}
