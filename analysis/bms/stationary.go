package bms

import (
	"sync"

	"gonum.org/v1/gonum/floats"
)

// scratch saves each of an average's hundreds of solutions from making a matrix of its own.
var scratch = sync.Pool{New: func() any { return new([]float64) }}

// stationary solves πP = π on the closed set by the method of Grassmann, Taksar
// and Heyman. It never subtracts, so the smallest share keeps its digits. Slopes
// are carried through the same steps, and keep theirs too.
func (d *driver) stationary(withSlope bool) (shares, slopes []float64) {
	shares, slopes = make([]float64, len(d.Classes)), make([]float64, len(d.Classes))
	if d.claimless {
		d.claimlessCycle(shares)
		return shares, slopes
	}
	n := len(d.closed)
	room := scratch.Get().(*[]float64)
	defer scratch.Put(room)
	*room = append((*room)[:0], make([]float64, n*n)...)
	p := *room
	var dp []float64
	if withSlope {
		dp = make([]float64, n*n)
	}
	for i, class := range d.closed {
		c := d.inYear(maxYears).of(class)
		for k, j := range d.Next[class] {
			p[i*n+d.position[j]] += c.p[k]
			if withSlope {
				dp[i*n+d.position[j]] += c.slope[k]
			}
		}
	}
	x, dx := substitute(p, dp, n, eliminate(p, dp, n))
	normalise(x, dx)
	for i, class := range d.closed {
		shares[class] = x[i]
		if withSlope {
			slopes[class] = dx[i]
		}
	}
	return shares, slopes
}

// eliminate censors the states from the last down, and leaves on the diagonal
// each one's chance of moving to an earlier state. If that underflows, the
// earlier states have no share, and the state is returned as the first that has.
func eliminate(p, dp []float64, n int) (first int) {
	for k := n - 1; k > 0; k-- {
		row := p[k*n : k*n+k]
		exit := floats.Sum(row)
		if exit < 1e-150 {
			return k
		}
		p[k*n+k] = exit
		from := 0
		for row[from] == 0 { // most systems move only a few classes down
			from++
		}
		floats.Scale(1/exit, row[from:])
		if dp != nil {
			slope := dp[k*n : k*n+k]
			dp[k*n+k] = floats.Sum(slope)
			floats.AddScaled(slope, -dp[k*n+k], row)
			floats.Scale(1/exit, slope)
			for i := range k {
				floats.AddScaled(dp[i*n:i*n+k], p[i*n+k], slope)
				floats.AddScaled(dp[i*n:i*n+k], dp[i*n+k], row)
			}
		}
		for i := range k {
			if into := p[i*n+k]; into != 0 {
				for j := from; j < k; j++ {
					p[i*n+j] += into * row[j]
				}
			}
		}
	}
	return 0
}

func substitute(p, dp []float64, n, first int) (x, dx []float64) {
	x = make([]float64, n)
	x[first] = 1
	if dp != nil {
		dx = make([]float64, n)
	}
	for k := first + 1; k < n; k++ {
		for i := first; i < k; i++ {
			x[k] += x[i] * p[i*n+k]
			if dp != nil {
				dx[k] += dx[i]*p[i*n+k] + x[i]*dp[i*n+k]
			}
		}
		x[k] /= p[k*n+k]
		if dp != nil {
			dx[k] = (dx[k] - x[k]*dp[k*n+k]) / p[k*n+k]
		}
		if x[k] > 1e100 {
			normalise(x, dx)
		}
	}
	return x, dx
}

// claimlessCycle spreads a driver who never claims over the classes where he ends up.
func (d *driver) claimlessCycle(shares []float64) {
	class := d.Entry
	for range d.Classes {
		class = d.Next[class][0]
	}
	for ; shares[class] == 0; class = d.Next[class][0] {
		shares[class] = 1
	}
	normalise(shares, nil)
}
