package data_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/data"
)

func namesIn(t *testing.T, dir string) map[string]bool {
	files, err := os.ReadDir(dir)
	must(t, err)
	names := map[string]bool{}
	for _, file := range files {
		names[strings.TrimSuffix(file.Name(), filepath.Ext(file.Name()))] = true
	}
	return names
}

func TestBundledPortfolios(t *testing.T) {
	// The sizes that the sources give.
	policies := map[string]float64{"belgium-1958": 9461, "belgium-1975": 106974, "britain-1968": 421240, "buhlmann": 119853, "germany-1960": 23589, "spain": 149483}
	found := map[string]bool{}
	for _, name := range data.Portfolios() {
		got, err := data.Env{}.ReadClaims(name, options{})
		must(t, err)
		equal(t, got.Portfolio.Policies(), policies[name])
		equal(t, len(got.Warnings), 0)
		found[name] = got.Input.Bundled && got.Input.Path == "" && strings.HasSuffix(got.Input.Credit, ".")
	}
	equal(t, found, namesIn(t, "portfolios"))

	spain, err := data.Env{}.ReadClaims("spain", options{})
	must(t, err)
	equal(t, spain.Portfolio.Factors, []claims.Factor{
		{Name: "age", Levels: []string{"0-35", "36-49", "50+"}}, {Name: "power", Levels: []string{"0-53", "54-75", "76-118", "119+"}}})
}

func TestBundledSystems(t *testing.T) {
	found := map[string]bool{}
	for _, name := range data.Systems() {
		got, err := data.Env{}.ReadSystem(name, data.SystemOptions{})
		must(t, err)
		roundTrip(t, got.System)
		found[name] = got.Input.Bundled && got.Name != "" && strings.HasSuffix(got.Input.Credit, ".")
		switch warnings := strings.Join(got.Warnings, " "); {
		case strings.HasPrefix(name, "germany"):
			holds(t, warnings, got.Name+"|not the real")
		case name == "hungary":
			holds(t, warnings, "Hungary|illustrative")
		case name == "protected-discount":
			holds(t, warnings, "illustrative")
		default:
			equal(t, warnings, "")
		}
	}
	equal(t, found, namesIn(t, "systems"))

	business, err := data.Env{}.ReadSystem("belgium", data.SystemOptions{Entry: "14"})
	must(t, err)
	equal(t, business.Premiums[business.Entry], 100)
}

func TestBundledPrintedValues(t *testing.T) {
	counts := map[string]int{}
	for name := range namesIn(t, "printed") {
		values, in, err := data.Env{}.ReadPrinted(name)
		must(t, err)
		equal(t, strings.HasSuffix(in.Credit, "."), true)
		counts[name] = len(values)
	}
	equal(t, counts, map[string]int{"walhin-paris-1999": 614, "bermudez-denuit-dhaene-2001": 705, "ongayo-2014": 94})
}

func TestPrintedValues(t *testing.T) {
	const header = "table,row,column,printed\n"
	got, _, err := folder(t, header+"2.10,00,a,0.1500\n2.1,00,a,-12\n3,0,a,\"1,407.5\"\n4,0,a,1.25e-3\n").ReadPrinted("f.csv")
	must(t, err)
	equal(t, got, []data.PrintedValue{
		{"2.10", "00", "a", "0.1500", 0.15, 1e-4}, {"2.1", "00", "a", "-12", -12, 1},
		{"3", "0", "a", "1,407.5", 1407.5, 0.1}, {"4", "0", "a", "1.25e-3", 0.00125, 1e-5}})
	for file, want := range map[string]string{
		header + "1,a,b,1\n1,a,b,2\n": "f.csv:3: |repeated|line 2",
		header + "1,a,b,NaN\n":        "f.csv:2: |NaN",
		header + "1,a,b,0,5\n":        "f.csv:2: |5 cells",
		header + "1,,b,1\n":           `f.csv:2: |"row"`,
		"table,row,printed\n1,a,1\n":  `f.csv:1: |"column"`,
	} {
		_, _, err := folder(t, file).ReadPrinted("f.csv")
		refused(t, err, want, "")
	}
}
