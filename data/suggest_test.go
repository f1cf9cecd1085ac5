package data_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/meritbook/data"
)

func TestSuggestLeavesOutWhatIsNoFactor(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var file strings.Builder
	file.WriteString("serial,expo,nclaims,flag,x1,x2,NCD,book,town,half,age,fuel,street,gross_premium\n")
	for i := range 4000 {
		years, town, claims := float64(1+random.IntN(365))/365, random.IntN(4), 0
		if random.Float64() < years*[]float64{0.05, 0.3, 0.1, 0.5}[town] {
			claims = 1
		}
		fmt.Fprintf(&file, "%d,%.4f,%d,%t,%.2f,%.5f,%d,motor,t%d,h%d,%d,f%d,s%d,%d\n", 7*i, years, claims, claims > 0, float64(claims)*random.Float64()*900,
			math.Log(years), random.IntN(5), town, town/2, 20+i%50, random.IntN(2), random.IntN(90), 100+random.IntN(300))
	}
	env := folder(t, file.String())
	got, err := env.Suggest("f.csv", options{})
	must(t, err)
	equal(t, got.Options, options{Claims: "nclaims", Exposure: "expo", Factors: []string{"town", "age", "fuel"}, Bands: map[string][]float64{"age": {30, 40, 50, 60}}})
	holds(t, strings.Join(got.Reasons, " "), "serial is left out: nearly every row|flag is left out: it gives the claims away|x1 is left out: it gives the claims away|"+
		"x2 is left out: it is a function|NCD is left out: it is an existing bonus|book is left out: it has one value|half is left out: town determines it|"+
		"street is left out: it has more than 25|gross_premium is left out: a premium")

	given := options{Bands: map[string][]float64{"AGE": {25}}}
	got, err = env.Suggest("f.csv", given)
	must(t, err)
	equal(t, got.Options.Factors, []string{"town", "AGE", "fuel"})
	equal(t, got.Options.Bands, map[string][]float64{"AGE": {25}})
}

func TestSuggestCompletesOptions(t *testing.T) {
	for _, c := range []struct {
		file        string
		given, want options
	}{
		{"zone,policies,claims\nA,4000,340\nB,1000,90\n", options{}, options{Claims: "claims", Exposure: "policies", Totals: true, Factors: []string{"zone"}}},
		{"zone,exposure,claims\nA,100,10\nB,200,30\n", options{}, options{Claims: "claims", Exposure: "exposure", Totals: true, Factors: []string{"zone"}}},
		{"zone,0,1,2\nA,90,9,1\nB,45,5,1\n", options{}, options{Factors: []string{"zone"}}},
		{"id,year,days,claims\na,1,365,0\na,2,100,1\n", options{}, options{Claims: "claims", Exposure: "days", ExposureUnit: "days", Policy: "id", Year: "year"}},
		{"a,b,k\nx,y,0\nz,y,1\n", options{Factors: []string{"B"}}, options{Claims: "k", Factors: []string{"B"}}},
	} {
		env := folder(t, c.file)
		got, err := env.Suggest("f.csv", c.given)
		must(t, err)
		equal(t, got.Options, c.want)
		_, err = env.ReadClaims("f.csv", got.Options)
		must(t, err)
	}
}

func TestSuggestNeverSkipsRows(t *testing.T) {
	got, err := folder(t, "exposure,claims\n1,0\n0,1\n").Suggest("f.csv", options{})
	must(t, err)
	equal(t, got.Options, options{Claims: "claims", Exposure: "exposure"})
	_, err = data.Env{Stdin: strings.NewReader(cleanFile)}.Suggest("-", options{})
	refused(t, err, "standard input: |only once", "")
}
