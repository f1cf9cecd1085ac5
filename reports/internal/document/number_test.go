package document

import (
	"math"
	"testing"
)

func TestNumbers(t *testing.T) {
	column := Writer([]float64{0.9162, 0.03739, 1e-9, 0})
	for _, c := range [][2]string{
		{Fixed(-1234567.891, 2), "−1,234,567.89"},
		{Fixed(999.996, 2), "1,000.00"},
		{Fixed(0.00004, 4), "<0.0001"},
		{Fixed(-0.00004, 2), "≈0"},
		{Fixed(0, 2), "0.00"},
		{Percent(0.12345, 1), "12.3%"},
		{Natural(119853), "119,853"},
		{Natural(2007), "2,007"},
		{Writer([]float64{1999, 2007})(2007), "2007"},
		{Natural(0.155140050108), "0.1551"},
		{Natural(0.25), "0.25"},
		{Natural(-3.2e-12), "−3.2 × 10⁻¹²"},
		{column(0.9162), "0.91620"},
		{column(1e-9), "<0.00001"},
		{Exact(0.1 + math.Nextafter(0.2, 1)), "0.30000000000000004"},
		{Exact(math.Copysign(0, -1)), "0"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
