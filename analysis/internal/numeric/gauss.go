package numeric

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// GaussPoints is the most points of a rule from Gauss.
const GaussPoints = 8

// Gauss replaces points with weights above 0 by their own Gauss rule: a few rising points,
// with positive weights, that have the same first 15 moments. It is Golub and Welsch's method.
func Gauss(points, weights []float64) (nodes, masses []float64) {
	if len(points) <= GaussPoints {
		return points, weights
	}
	low, high, mass := floats.Min(points), floats.Max(points), floats.Sum(weights)
	if low == high {
		return []float64{low}, []float64{mass}
	}
	n := len(points)
	room := spareRoom.Get().(*[]float64)
	defer spareRoom.Put(room)
	*room = slices.Grow((*room)[:0], (GaussPoints+2)*n)
	scaled, start := (*room)[:n], (*room)[n:2*n]
	for i, x := range points {
		scaled[i] = (x - low) / (high - low)
		start[i] = math.Sqrt(weights[i] / mass)
	}
	roots, firsts := lanczos(scaled, start).eigen()
	if roots == nil {
		return points, weights
	}
	order := make([]int, len(roots))
	floats.Argsort(roots, order)
	masses = make([]float64, len(roots))
	for j, root := range roots {
		roots[j] = low + min(1, max(0, root))*(high-low)
		masses[j] = mass * firsts[order[j]] * firsts[order[j]]
	}
	return roots, masses
}

// spareRoom saves each of a rule's dozens of bins from making vectors of its own.
var spareRoom = sync.Pool{New: func() any { return new([]float64) }}

// tridiagonal is a symmetric matrix. beside[i] joins rows i and i+1, and the last is 0.
type tridiagonal struct{ diagonal, beside []float64 }

// lanczos reduces diag(x) from a unit vector, and makes each new vector orthogonal to all before it.
// The basis is that vector, with room after it for GaussPoints more.
func lanczos(x, basis []float64) tridiagonal {
	n := len(x)
	t := tridiagonal{make([]float64, 0, GaussPoints), make([]float64, 0, GaussPoints)}
	for k := 0; ; k++ {
		v := basis[k*n:]
		next := floats.MulTo(basis[len(basis):][:n], x, v)
		t.diagonal = append(t.diagonal, floats.Dot(next, v))
		floats.AddScaled(next, -t.diagonal[k], v)
		if k > 0 {
			floats.AddScaled(next, -t.beside[k-1], basis[(k-1)*n:k*n])
		}
		for earlier := range slices.Chunk(basis, n) { // what rounding has left
			floats.AddScaled(next, -floats.Dot(next, earlier), earlier)
		}
		norm := math.Sqrt(floats.Dot(next, next))
		if k+1 == GaussPoints || norm < 1e-12 {
			t.beside = append(t.beside, 0)
			return t
		}
		floats.Scale(1/norm, next)
		t.beside = append(t.beside, norm)
		basis = basis[:len(basis)+n]
	}
}

// eigen uses up a matrix of norm at most 1. It gives the eigenvalues and the first entry of each eigenvector, or nil
// if they do not converge. LAPACK would work out whole vectors, at several times the cost.
func (t tridiagonal) eigen() (values, firsts []float64) {
	firsts = make([]float64, len(t.diagonal))
	firsts[0] = 1
	for top, sweeps := 0, 0; top < len(firsts); {
		end := top
		for math.Abs(t.beside[end]) > 1e-16*(math.Abs(t.diagonal[end])+math.Abs(t.diagonal[top])) {
			end++
		}
		switch {
		case end == top:
			top++
		case sweeps == 30*len(firsts):
			return nil, nil
		default:
			t.sweep(top, end, firsts)
			sweeps++
		}
	}
	return t.diagonal, firsts
}

// sweep takes one QL step on rows top to end, with Wilkinson's shift, and applies its rotations to the row.
func (t tridiagonal) sweep(top, end int, row []float64) {
	d, e := t.diagonal, t.beside
	half := (d[top+1] - d[top]) / 2
	shift := d[top] - e[top]*e[top]/(half+math.Copysign(math.Sqrt(half*half+e[top]*e[top]), half))
	sin, cos, moved, pivot := 1.0, 1.0, 0.0, d[end]-shift
	for i := end - 1; i >= top; i-- {
		bulge, kept := sin*e[i], cos*e[i]
		e[i+1] = math.Sqrt(bulge*bulge + pivot*pivot)
		sin, cos = bulge/e[i+1], pivot/e[i+1]
		below := d[i+1] - moved
		turn := (d[i]-below)*sin + 2*cos*kept
		moved = sin * turn
		d[i+1] = below + moved
		pivot = cos*turn - kept
		row[i], row[i+1] = cos*row[i]-sin*row[i+1], sin*row[i]+cos*row[i+1]
	}
	d[top] -= moved
	e[top], e[end] = pivot, 0
}
