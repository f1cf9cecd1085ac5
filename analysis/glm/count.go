package glm

import (
	"math"

	"example.com/meritbook/analysis/internal/numeric"
)

// slopes is a log-probability and its derivatives in η = log μ and in the shape a.
type slopes struct{ value, eta, etaEta, a, aa, etaA float64 }

func (s *slopes) add(weight float64, t slopes) {
	s.value += weight * t.value
	s.eta += weight * t.eta
	s.etaEta += weight * t.etaEta
	s.a += weight * t.a
	s.aa += weight * t.aa
	s.etaA += weight * t.etaA
}

// exactly is the negative binomial log-probability of k claims; an infinite shape gives Poisson's.
func exactly(k int, mu, a float64) slopes {
	n := float64(k)
	if math.IsInf(a, 1) {
		s := slopes{value: -mu, eta: n - mu, etaEta: -mu}
		if k > 0 {
			s.value += n*math.Log(mu) - numeric.LogFactorial(k)
		}
		return s
	}
	stretch, inverse := math.Log1p(mu/a), 1/(a+mu)
	gap := (n - mu) * inverse
	s := slopes{
		value: -a * stretch,
		eta:   a * gap, etaEta: -a * mu * (a + n) * inverse * inverse,
		a: -stretch - gap, aa: (mu/a + gap) * inverse,
		etaA: mu * gap * inverse,
	}
	for j := range k {
		x := a + float64(j)
		s.value += math.Log(x * mu * inverse / float64(j+1))
		s.a += 1 / x
		s.aa -= 1 / (x * x)
	}
	return s
}

// claimFree sums rows without claims, which are most rows, under a finite shape a.
// With q = μ/(a + μ), all their slopes follow from three sums.
type claimFree struct{ stretch, q, qq float64 }

func (c *claimFree) add(weight, muOverA float64) {
	q := muOverA / (1 + muOverA)
	c.stretch += weight * math.Log1p(muOverA)
	c.q += weight * q
	c.qq += weight * q * q
}

func (c claimFree) slopes(a float64, mode curvature) slopes {
	s := slopes{value: -a * c.stretch, eta: -a * c.q, etaEta: -a * c.q, a: c.q - c.stretch, aa: c.qq / a, etaA: -c.qq}
	if mode == observed {
		s.etaEta += a * c.qq
	}
	return s
}

// atLeast is the log-probability of k claims or more: the sum over the tail
// where that is small, and otherwise one minus the sum below it.
func atLeast(k int, mu, a float64) slopes {
	var sum slopes // derivatives of the probability itself, over e^scale
	add := func(j int, sign, scale float64) float64 {
		t := exactly(j, mu, a)
		p := math.Exp(t.value - scale)
		sum.add(sign*p, slopes{1, t.eta, t.etaEta + t.eta*t.eta, t.a, t.aa + t.a*t.a, t.etaA + t.eta*t.a})
		return p
	}
	scale := 0.0
	sum.value = 1
	for j := range k {
		add(j, -1, 0)
	}
	if sum.value < 1e-4 {
		sum, scale = slopes{}, exactly(k, mu, a).value
		for j, p := k, 1.0; p > 1e-17*sum.value && j < k+5000; j++ {
			p = add(j, 1, scale)
		}
	}
	p := sum.value
	eta, shape := sum.eta/p, sum.a/p
	return slopes{
		value: scale + math.Log(p),
		eta:   eta, etaEta: sum.etaEta/p - eta*eta,
		a: shape, aa: sum.aa/p - shape*shape,
		etaA: sum.etaA/p - eta*shape,
	}
}
