package huygens

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/methods"
)

// A method with no tolerance is inaccurate when rounding or sampling may have spoilt this much of the
// field: its value is then no longer that of its formula.
const (
	exactTolerance       = 1e-9
	approximateTolerance = 1e-6 // for the asymptotic models, whose own error is larger
)

var modelNames = []string{Hankel: "hankel", Ray: "ray", Paraxial: "paraxial"}

func runAuto(ctx context.Context, p methods.Point) error {
	source, err := sourceOf(ctx, p, p.Float("beam"))
	if err != nil {
		return err
	}
	c, tol := circleOf(p), p.Float("tol")
	if err := checkProblem(source, c); err != nil {
		return err
	}
	r, err := auto(ctx, p.Shared, source, c, p.Float("rho"), p.Float("phi"), tol)
	if err != nil {
		return err
	}
	p.SetInt("beams_used", r.Beams)
	p.SetInt("sources_used", r.Sources)
	if r.fallback != "" {
		p.SetText("fallback", r.fallback)
	}
	p.SetEvals(r.evals)
	p.SetEstimate(r.Err)
	if err := setValue(p, r, math.Inf(1)); err != nil || r.meets(tol) {
		return err
	}
	size := cmplx.Abs(r.Value)
	if r.Err <= tol*r.typical/2 {
		return methods.Inaccurate("the point is near a null: the field is %.1e, against %.1e round it, and its error of %.1e misses the relative tolerance", size, r.typical, r.Err)
	}
	return methods.Inaccurate("the error may be %.1e in a field of %.1e, more than tol allows: %s", r.Err, size, r.cause)
}

func runFixed(model Model) func(context.Context, methods.Point) error {
	return func(ctx context.Context, p methods.Point) error {
		e, err := expansionOf(ctx, p)
		if err != nil {
			return err
		}
		// To Options, a span of 0 means no limit.
		o := Options{Model: model, Span: max(p.Float("span"), math.SmallestNonzeroFloat64), Cutoff: p.Float("cutoff")}
		tol := exactTolerance
		if model != Hankel {
			o.Printed, tol = p.Text("weight") == "printed", approximateTolerance
		}
		r, err := e.At(ctx, p.Float("rho"), p.Float("phi"), o)
		if err != nil {
			return err
		}
		p.SetInt("beams_used", r.Beams)
		p.SetEvals(r.evals)
		if err := setValue(p, r, tol); err != nil || r.Beams > 0 {
			return err
		}
		return methods.Inaccurate("no beam points towards phi within the span; use more sources or a wider span")
	}
}

func runExact(ctx context.Context, p methods.Point) error {
	source, err := sourceOf(ctx, p, 0)
	if err != nil {
		return err
	}
	r, err := source.At(p.Float("rho"), p.Float("phi"))
	if err != nil {
		return err
	}
	p.SetEstimate(r.Err)
	return setValue(p, r, exactTolerance)
}

func runAsymptotic(ctx context.Context, p methods.Point) error {
	source, err := sourceOf(ctx, p, 0)
	if err != nil {
		return err
	}
	r, err := source.asymptotic(p.Float("rho"), p.Float("phi"))
	if err != nil {
		return err
	}
	return setValue(p, r, approximateTolerance)
}

func runWeights(ctx context.Context, p methods.Point) error {
	e, err := expansionOf(ctx, p)
	if err != nil {
		return err
	}
	s := e.spectrum
	if math.IsInf(2*s.unit*e.largest, 0) {
		return errors.New("the weights overflow")
	}
	for j := range e.sources {
		p.NewItem()
		p.SetComplex("value", e.Weight(j))
		p.SetFloat("angle", 2*math.Pi*float64(j)/float64(e.sources))
	}
	// Weights are worth what the field that they give is worth.
	r := Result{typical: s.typical}
	r.blame(s.sensitivity+8*eps*e.rms*float64(e.sources)*cmplx.Abs(s.j0), s.roundingCause)
	r.blame(s.doubt, s.doubtCause)
	return r.within(exactTolerance)
}

func runBeam(_ context.Context, p methods.Point) error {
	c, model := circleOf(p), Model(slices.Index(modelNames, p.Text("model")))
	scaled := p.Has("scaled") && p.Bool("scaled")
	r, err := beam(model, c, p.Float("x"), p.Float("y"), scaled)
	var rescaled error
	if errors.Is(err, errBeamOverflow) && !p.Has("scaled") {
		scaled, rescaled = true, methods.Inaccurate("the beam overflows, so value is divided by exp(log_scale); set scaled = true to divide every row")
		r, err = beam(model, c, p.Float("x"), p.Float("y"), scaled)
	}
	if err != nil {
		return err
	}
	p.SetFloat("log_scale", 0)
	if scaled {
		p.SetFloat("log_scale", k*c.Beam)
	}
	return cmp.Or(rescaled, setValue(p, r, exactTolerance))
}

func setValue(p methods.Point, r Result, tol float64) error {
	if !finite(r.Value) {
		return errors.New("the field is out of the range of float64")
	}
	p.SetComplex("value", r.Value)
	return r.within(tol)
}

// within holds the error against the field at the point, or round it if that is larger.
func (r Result) within(tol float64) error {
	if size := max(cmplx.Abs(r.Value), r.typical); r.Err > tol*size || math.IsNaN(r.Err) {
		return methods.Inaccurate("the error may be %.1e of the field: %s", r.Err/size, r.cause)
	}
	return nil
}

func circleOf(p methods.Point) Circle { return Circle{p.Float("radius"), p.Float("beam")} }

func expansionOf(ctx context.Context, p methods.Point) (*Expansion, error) {
	c := circleOf(p)
	source, err := sourceOf(ctx, p, c.Beam)
	if err != nil {
		return nil, err
	}
	key := weightsKey{source: source, circle: c, sources: p.Int("sources")}
	return shared(p.Shared, key, func() (*Expansion, error) { return NewExpansion(source, c, key.sources) })
}

// fieldKey names a Field by its formula or the bytes of its samples.
type fieldKey struct {
	formula, samples string
	radius           float64
}

func sourceOf(ctx context.Context, p methods.Point, beam float64) (Source, error) {
	if !p.Has("field") {
		return LineSource{p.Float("source_rho"), p.Float("source_phi")}, nil
	}
	key := fieldKey{radius: p.Float("radius")}
	if p.Has("field_radius") {
		key.radius = p.Float("field_radius")
	} else if key.radius == 0 {
		key.radius = beam
	}
	if f := p.Expression("field"); f != nil {
		key.formula = f.String()
		return shared(p.Shared, key, func() (*Field, error) {
			return sampleField(ctx, key.radius, formulaSampler(f), landmarks(f, key.radius))
		})
	}
	samples := p.List("field")
	bytes := make([]byte, 0, 16*len(samples))
	for _, v := range samples {
		bytes = binary.LittleEndian.AppendUint64(bytes, math.Float64bits(real(v)))
		bytes = binary.LittleEndian.AppendUint64(bytes, math.Float64bits(imag(v)))
	}
	key.samples = string(bytes)
	return shared(p.Shared, key, func() (*Field, error) { return FieldFromSamples(key.radius, samples) })
}

func formulaSampler(f methods.Func) sampler {
	return func(dst []complex128, rho float64, phi []float64) {
		n := len(phi)
		args := make([]complex128, 3*n)
		x, y, angle := args[:n], args[n:2*n], args[2*n:]
		for j, a := range phi {
			sin, cos := math.Sincos(a)
			x[j], y[j], angle[j] = complex(rho*cos, 0), complex(rho*sin, 0), complex(a, 0)
		}
		f.EvalSlice(dst, x, y, []complex128{complex(rho, 0)}, angle, []complex128{k})
	}
}
