package notation

import (
	"errors"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		text := strconv.FormatFloat(random.ExpFloat64()*float64(random.IntN(1000)), 'f', random.IntN(18), 64)
		want, _ := strconv.ParseFloat(text, 64)
		for _, mark := range []byte(".,") {
			got, err := Numbers{Mark: mark}.Parse([]byte(strings.Replace(text, ".", string(mark), 1)))
			if got != want || err != nil {
				t.Fatalf("%s with %c gives %v, %v", text, mark, got, err)
			}
		}
	}
}

func TestSpellings(t *testing.T) {
	for text, want := range map[string]float64{
		"1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5, "1\u202f234": 1234, "1'234.5": 1234.5,
		"1,03,704": 103704, "1,234,567": 1234567,
		"0,125": 0.125, "1234,567": 1234.567, ",5": 0.5, "−2": -2, "+2": 2, "2,5E-01": 0.25, "０．５": 0.5,
	} {
		if got, err := (Numbers{}).Parse([]byte(text)); got != want || err != nil {
			t.Errorf("%s gives %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{
		"", ".", "NaN", "inf", "-Inf", "0x10", "1_000", "1e999",
		"1,2,3", "1 2", "12.03.2020", "1,234 567,890.5", "5%",
	} {
		for _, mark := range []byte{0, '.', ','} {
			if got, err := (Numbers{Mark: mark}).Parse([]byte(text)); !errors.Is(err, ErrSyntax) {
				t.Errorf("%q with mark %q gives %v, %v", text, mark, got, err)
			}
		}
	}
	if _, err := (Numbers{}).Parse([]byte("1.234")); !errors.Is(err, ErrAmbiguous) {
		t.Errorf("1.234 gives %v", err)
	}
}
