package wire

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/roots"
)

// Converged gives the physical poles of a thin-walled tube with open ends: the
// limit of [Galerkin] with the exact kernel. It uses polynomials of high degree
// on elements that shrink towards the ends, and refines both until two meshes agree.
type Converged struct {
	Thickness float64
	Tol       float64 // the absolute error allowed; 0 means 1e-6
}

const (
	refinement = 30    // between the goals of two meshes
	finestGoal = 1e-14 // below which rounding errors rule
)

func (c Converged) tol() float64 { return cmp.Or(c.Tol, 1e-6) }

// Mode returns the pole of mode n >= 1.
func (c Converged) Mode(ctx context.Context, n int) (Result, error) {
	if err := checkMode(c.Thickness, n); err != nil {
		return Result{}, err
	}
	s := secant{ctx: ctx}
	start, reach, goal := estimate(c.Thickness, n), math.Pi*float64(n+1), max(min(c.tol(), 1e-4)/3, finestGoal*refinement)
	z, err := newGraded(ctx, c.Thickness, reach, goal)
	if err != nil {
		return Result{}, err
	}
	pole, err := findMode(&s, z, n, start, modeReach)
	if err != nil {
		return Result{Evals: s.evals}, err
	}
	poles := []Pole{pole}
	err = c.refine(ctx, poles, reach, goal, func(z system, p Pole) (Pole, error) {
		return findMode(&s, z, n, p.Value, 0.01)
	})
	if failed(err) {
		poles = nil
	}
	return Result{poles, s.evals}, err
}

// Poles returns every pole in box. It searches on a coarse mesh, with a margin,
// and follows each pole through finer ones.
func (c Converged) Poles(ctx context.Context, box roots.Box, search roots.Search) (Result, error) {
	const goal = 1e-4
	region, reach, ok, err := searchRegion(c.Thickness, box)
	if err != nil || !ok {
		return Result{}, err
	}
	z, err := newGraded(ctx, c.Thickness, reach, goal)
	if err != nil {
		return Result{}, err
	}
	r, searchErr := findPoles(ctx, z, region, search, z.cost())
	if failed(searchErr) {
		return r, searchErr
	}
	coarse := slices.Clone(r.Poles)
	s := secant{ctx: ctx, evals: r.Evals}
	err = c.refine(ctx, r.Poles, reach, goal, func(z system, p Pole) (Pole, error) {
		size := z.logDet(p.Value + searchMargin/64)
		s.evals++
		return s.zero(func(p complex128) complex128 { return cmplx.Exp(z.logDet(p) - size) }, p.Value, searchMargin/2)
	})
	if failed(err) {
		return Result{Evals: s.evals}, err
	}
	for i, p := range r.Poles {
		merged := slices.ContainsFunc(r.Poles[:i], func(q Pole) bool { return cmplx.Abs(p.Value-q.Value) < p.Err+q.Err })
		if merged || cmplx.Abs(p.Value-coarse[i].Value) > searchMargin/2 {
			err = methods.Inaccurate("the pole near %.4g moves too far under refinement to be sure that none is missed", p.Value)
		}
		if imag(coarse[i].Value) == 0 {
			r.Poles[i].Value = complex(real(p.Value), 0)
		}
	}
	return Result{arrange(r.Poles, box), s.evals}, cmp.Or(searchErr, err)
}

// refine follows poles, found on the mesh for goal, through finer meshes until
// they move less than the tolerance.
func (c Converged) refine(ctx context.Context, poles []Pole, reach, goal float64, follow func(system, Pole) (Pole, error)) error {
	worst := math.Inf(1)
	for first := true; len(poles) > 0 && worst > c.tol(); first = false {
		if goal < 2*finestGoal {
			return methods.Inaccurate("rounding errors limit the accuracy to %.1e, which is above tol", worst)
		}
		goal = max(min(goal/refinement, c.tol()/3), finestGoal)
		z, err := newGraded(ctx, c.Thickness, reach, goal)
		if err != nil {
			return err
		}
		worst = 0
		for i, p := range poles {
			if !first && p.Err <= c.tol() {
				continue
			}
			finer, err := follow(z, p)
			if err != nil {
				return err
			}
			poles[i] = Pole{finer.Value, finer.Err + cmplx.Abs(finer.Value-p.Value)}
			worst = max(worst, poles[i].Err)
		}
	}
	return nil
}

// arrange keeps the poles that lie in box and sorts them. A conjugate pair is made
// exact first, so that rounding does not decide its order.
func arrange(poles []Pole, box roots.Box) []Pole {
	for i, p := range poles {
		for j, q := range poles[:i] {
			if imag(p.Value)*imag(q.Value) < 0 && cmplx.Abs(cmplx.Conj(p.Value)-q.Value) <= p.Err+q.Err {
				poles[j] = Pole{cmplx.Conj(p.Value), p.Err}
			}
		}
	}
	poles = slices.DeleteFunc(poles, func(p Pole) bool { return !box.Contains(p.Value) })
	slices.SortFunc(poles, func(p, q Pole) int {
		return cmp.Or(cmp.Compare(real(p.Value), real(q.Value)), cmp.Compare(imag(p.Value), imag(q.Value)))
	})
	return poles
}
