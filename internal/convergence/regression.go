package convergence

import "math"

// The terms of the linear model.
const (
	intercept = iota
	slope
	nextTerm
	floorTerm
	terms
)

// A row is one point of the model, with the noise that it has besides the scatter.
type row struct {
	terms    [terms]float64
	y, noise float64
}

// normalEquations gathers weighted rows, so that a range one point longer costs
// one more row. A fit tries hundreds of ranges, too many for a general solver.
type normalEquations struct {
	matrix  [terms][terms]float64 // its lower triangle
	right   [terms]float64
	squares float64
	density float64 // the product of the peaks of the rows' normal densities
}

func (s *normalEquations) add(r *row, scatter float64) {
	w := 1 / (scatter*scatter + r.noise*r.noise)
	for i, a := range r.terms {
		for j, b := range r.terms[:i+1] {
			s.matrix[i][j] += w * a * b
		}
		s.right[i] += w * a * r.y
	}
	s.squares += w * r.y * r.y
	s.density *= math.Sqrt(w / (2 * math.Pi))
}

// A regression is the posterior of the model's coefficients.
type regression struct {
	coefficients  [terms]float64
	slopeVariance float64
	misfit        float64 // chi-squared
	density       float64 // the marginal likelihood is a constant times density exp(-misfit/2)

	factor   [terms][terms]float64 // Cholesky's, with its diagonal inverted
	nextSize float64
}

// solve takes flat priors for the line, and standard normal ones for the floor's
// term and for the next term times nextSize.
func (s *normalEquations) solve(nextSize float64) (f regression) {
	f.nextSize = nextSize
	scale := [terms]float64{1, 1, nextSize, 1}
	l, volume := &f.factor, 1.0
	var right [terms]float64
	for i := range terms {
		for j := range i + 1 {
			v := s.matrix[i][j] * scale[i] * scale[j]
			for k := range j {
				v -= l[i][k] * l[j][k]
			}
			switch {
			case j < i:
				l[i][j] = v * l[j][j]
			case i < nextTerm:
				l[i][i] = 1 / math.Sqrt(v)
			default:
				l[i][i] = 1 / math.Sqrt(max(v, 0)+1)
			}
		}
		volume *= l[i][i]
		right[i] = s.right[i] * scale[i]
	}
	z, explained := f.whiten(right)
	f.misfit = max(0, s.squares-explained)
	f.density = s.density * volume
	for i := terms - 1; i >= 0; i-- {
		for k := i + 1; k < terms; k++ {
			z[i] -= l[k][i] * z[k]
		}
		z[i] *= l[i][i]
	}
	f.coefficients = z
	_, f.slopeVariance = f.whiten([terms]float64{slope: 1})
	return f
}

// whiten divides v by the factor, and also returns the square of the result.
func (f *regression) whiten(v [terms]float64) (_ [terms]float64, square float64) {
	for i := range terms {
		for k := range i {
			v[i] -= f.factor[i][k] * v[k]
		}
		v[i] *= f.factor[i][i]
		square += v[i] * v[i]
	}
	return v, square
}

// miss is how far r lies above the fitted line.
func (f *regression) miss(r *row) float64 {
	return r.y - f.coefficients[intercept] - f.coefficients[slope]*r.terms[slope]
}

// strays is the likelihood of the rows that come before the range. Going
// back, the distance from the line changes at each by an amount that is
// roughly log-uniform, from what chance gives, or from near the largest so far.
func (f *regression) strays(rows []row, scatter float64) float64 {
	if len(rows) == 0 {
		return 1
	}
	const width = 13
	least := 2 * scatter
	product, previous := 1.0, f.coefficients[nextTerm]*rows[len(rows)-1].terms[nextTerm]*f.nextSize
	for i := len(rows) - 1; i >= 0; i-- {
		miss := f.miss(&rows[i])
		change := math.Abs(miss - previous)
		product *= width * max(change, least)
		least, previous = max(least, change/3), miss
	}
	return 1 / product
}
