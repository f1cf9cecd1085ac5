package mixed

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"

	"example.com/meritbook/analysis/internal/numeric"
)

// atoms takes Λ − δ as what it is for each a: a tempered stable variable below
// 1, a gamma at 1, and a Poisson sum of gammas above.
func (l hofmann) atoms() Rule {
	bare := hofmann{p: l.p, c: l.c, a: l.a}
	width := math.Sqrt(l.c * l.a / l.p)
	var atoms Rule
	switch {
	case l.a == 0:
		atoms = poisson(l.p).atoms()
	case math.Abs(l.a-1) < 1e-6:
		atoms = negBin{l.p / (l.c * l.a), 1 / (l.c * l.a)}.atoms()
	case l.a < 1:
		atoms = discretise(bare, min(width, l.a), 2*fineStep, l.temperedStable())
	default:
		// The sum of n gammas is a peak of relative width 1/√(na). The step must
		// resolve those that carry weight and have not yet run together.
		peaks := min(2*l.p/(l.c*(l.a-1))+40, 1.5*l.a)
		atoms = discretise(bare, width, min(fineStep, 0.7/math.Sqrt(peaks*l.a)), l.gammaSum)
	}
	for i := range atoms {
		atoms[i].Frequency += l.delta
	}
	return atoms
}

// temperedStable gives the log-density of log Λ by Zolotarev's integral
// ∫ z e^(−z) dφ over (0, π), in which z rises with φ. The integrand is positive
// and has one peak, so it is cut into pieces at fixed values of z.
func (l hofmann) temperedStable() func(float64) float64 {
	alpha := 1 - l.a
	mass := l.p / (l.c * alpha)
	// logA is Zolotarev's function at φ = π/(1 + e^(−u)), a scale that resolves both ends.
	logA := func(u float64) (value, jacobian float64) {
		phi, rest := math.Pi/(1+math.Exp(-u)), math.Pi/(1+math.Exp(u))
		sine, sineAlpha := math.Sin(min(phi, rest)), math.Sin(min(alpha*phi, rest+l.a*phi))
		sineA := math.Sin(min(l.a*phi, rest+alpha*phi))
		return math.Log(sineAlpha/sine)/l.a + math.Log(sineA/sineAlpha), phi * rest / math.Pi
	}
	const reach, points = 60, 14
	var nodes, weights [points]float64
	quad.Legendre{}.FixedLocations(nodes[:], weights[:], 0, 1)
	lowest, _ := logA(-reach)
	return func(lambda float64) float64 {
		shift := (math.Log(mass) - alpha*math.Log(lambda/l.c)) / l.a
		z0 := math.Exp(lowest + shift)
		if z0-mass > 200 {
			return math.Inf(-1)
		}
		// Each piece is integrated in φ where that is small, and otherwise in u.
		sum, from := 0.0, float64(-reach)
		for _, rise := range []float64{1e-15, 1e-10, 1e-6, 1e-3, 0.1, 1, 6, 40} {
			target := math.Log(z0+rise) - shift
			to := numeric.Root(func(u float64) float64 { v, _ := logA(u); return v - target }, from, reach, 0.02*l.a)
			for from < to {
				end := min(to, max(from+2, -3))
				for i, t := range nodes {
					u, scale := from+t*(end-from), end-from
					if end <= -3 {
						x := math.Exp(from) + t*(math.Exp(end)-math.Exp(from))
						u, scale = math.Log(x), (math.Exp(end)-math.Exp(from))/x
					}
					v, jacobian := logA(u)
					sum += weights[i] * scale * jacobian * math.Exp(v+shift-math.Exp(v+shift)+z0)
				}
				from = end
			}
		}
		return math.Log(sum*alpha/(l.a*math.Pi)) + mass - z0 - lambda/l.c
	}
}

// gammaSum gives the log-density of log Λ as a series over the number of gamma
// terms, summed outwards from its largest.
func (l hofmann) gammaSum(lambda float64) float64 {
	shape, x := l.a-1, lambda/l.c
	count := l.p / (l.c * shape)
	term := func(n float64) float64 {
		return logGammaDensity(n, count) - math.Log(n) + logGammaDensity(n*shape, x)
	}
	centre := max(1, math.Round(math.Exp((math.Log(count)+shape*math.Log(x/shape))/l.a)))
	// A wide peak is a smooth function of n, and every few terms sum it as well as all.
	stride := max(1, math.Floor(math.Sqrt(centre/l.a)/2))
	peak := max(term(centre), term(centre+stride), term(max(1, centre-stride)))
	if peak < -700 {
		return math.Inf(-1)
	}
	sum := math.Exp(term(centre) - peak)
	for _, direction := range [2]float64{stride, -stride} {
		for n, t := centre+direction, 1.0; n >= 1 && t > 1e-17; n += direction {
			t = math.Exp(term(n) - peak)
			sum += t
		}
	}
	return peak + math.Log(sum*stride)
}
