package data_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/data"
)

const cleanSystem = "class,premium,0,1+,entry\n00,87.5,00,0,\n0,100,00,19.0,yes\n19.0,150,0,19.0,\n"

func TestSystemForms(t *testing.T) {
	want := &bms.System{Classes: []string{"00", "0", "19.0"}, Premiums: []float64{87.5, 100, 150}, Next: [][]int{{0, 1}, {0, 2}, {1, 2}}, Entry: 1}
	for name, file := range map[string]string{
		"clean":       cleanSystem,
		"spreadsheet": "\ufeffOur scale;;;\r\nClass;Premium (%);0 claims;1 or more;Entry\r\n00;87,5 %;00;0\r\n0;100 %;00;19.0;X\r\n19.0;150 %;0;19.0\r\n;;;\r\n",
		"reordered":   "entry\t≥1\t0\tpremium\tclass\nno\t0\t00\t87.5\t'00\nyes\t19.0\t00\t100\t0\nno\t19.0\t0\t150\t19.0\n",
		"xlsx":        workbook(t, [][]any{{"class", "premium", 0, "1+", "entry"}, {"00", 87.5, "00", 0}, {0, 100, "00", "19.0", true}, {"19.0", 150, 0, "19.0", false}}),
	} {
		t.Run(name, func(t *testing.T) {
			got, err := folder(t, file).ReadSystem("f.csv", data.SystemOptions{})
			must(t, err)
			equal(t, got.System, want)
			equal(t, got.Name, "f")
			equal(t, len(got.Warnings), 0)
		})
	}
}

func TestSystemAssumptionsAreStated(t *testing.T) {
	got, err := folder(t, "class,premium,0,1,remark\nA,1,A,B,best\nB,2,A,B\nSource: our tariff\n").ReadSystem("f.csv", data.SystemOptions{Entry: "B"})
	must(t, err)
	equal(t, got.Entry, 1)
	holds(t, strings.Join(got.Warnings, " "), `1+|"remark"|line 4`)
}

func TestFaultySystems(t *testing.T) {
	const header = "class,premium,0,1+,entry\n"
	var many strings.Builder
	for i := range bms.MaxStates + 1 {
		fmt.Fprintf(&many, "%d,1,0,0,\n", i)
	}
	for _, c := range []struct{ file, entry, error, option string }{
		{header + "A,50,A,B,\nB,100,A,Z9,yes\n", "", "f.csv:3: |Z9", ""},
		{header + "00,50,00,0,yes\n", "", `f.csv:2: |it is not "00"`, ""},
		{header + "A,50,A,A,\n", "", "f.csv:1: |no entry class", "entry"},
		{header + "A,50,A,A,yes\nB,60,A,A,yes\n", "", "f.csv:3: |second entry class|line 2", "entry"},
		{header + "A,50,A,A,maybe\n", "", "f.csv:2: |maybe", ""},
		{header + "A,50,A,A,yes\n", "Q", `"Q"`, "entry"},
		{header + "A,50,A,A,yes\nA,60,A,A,\n", "", "f.csv:3: |repeated|line 2", ""},
		{header + "A,0,A,A,yes\n", "", "f.csv:2: |above 0", ""},
		{header + "A,NaN,A,A,yes\n", "", "f.csv:2: |NaN", ""},
		{header + "A,50%,A,A,yes\nB,1.2,A,A,\n", "", "f.csv:3: |per cent", ""},
		{header + "A,50,A,,yes\n", "", `f.csv:2: |no rule|"1+"`, ""},
		{header + "A,50,A,A,yes\nB\n", "", "f.csv:3: |no premium", ""},
		{header + "A,50,5,A,A,yes\n", "", "f.csv:2: |6 cells", ""},
		{header + ",50,A,A,yes\n", "", "f.csv:2: |empty", ""},
		{header, "", "no classes", ""},
		{header + many.String(), "0", "f.csv:5002: |5000 classes", ""},
		{"class,premium,0,1,3+,entry\nA,1,A,A,A,yes\n", "", "f.csv:1: |gap|2 claims", ""},
		{"class,premium,0,1+,2,entry\nA,1,A,A,A,yes\n", "", `f.csv:1: |"1+" is open`, ""},
		{"class,premium,0,1,1+,entry\nA,1,A,A,A,yes\n", "", "f.csv:1: |both", ""},
		{"class,premium,0,entry\nA,1,A,yes\n", "", "f.csv:1: |columns of rules", ""},
		{"class,0,1+,entry\nA,A,A,yes\n", "", `f.csv:1: |"premium"`, ""},
		{"class;premium;0;1+;entry\nA;1.250;A;A;yes\n", "", "f.csv:2: |1.250", "decimal"},
	} {
		_, err := folder(t, c.file).ReadSystem("f.csv", data.SystemOptions{Entry: c.entry})
		refused(t, err, c.error, c.option)
	}
}

func roundTrip(t testing.TB, s *bms.System) string {
	t.Helper()
	var file strings.Builder
	must(t, data.WriteSystem(&file, s))
	got, err := data.Env{Stdin: strings.NewReader(file.String())}.ReadSystem("-", data.SystemOptions{})
	must(t, err)
	equal(t, got.System, s)
	return file.String()
}

func TestWrittenSystemsReadBack(t *testing.T) {
	names := []string{"00", "0", "-1", "+1", "=1+1", "@x", "-x", "'a", `="a"`, "a,b", "a;b;c;d;e;f;g;h", `"`, "a\nb", "\t=x", " a", "a  b", "e\u0301",
		"class", "Total", "# x", "---", "Source: x", "yes", "NA", "1,5"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		n, rules := 1+random.IntN(6), 2+random.IntN(3)
		s := &bms.System{Entry: random.IntN(n)}
		for _, i := range random.Perm(len(names))[:n] {
			next := make([]int, rules)
			for k := range next {
				next[k] = random.IntN(n)
			}
			premium := []float64{1.125, 100, 1e-9, 1e21, random.ExpFloat64()}[random.IntN(5)]
			s.Classes, s.Premiums, s.Next = append(s.Classes, names[i]), append(s.Premiums, premium), append(s.Next, next)
		}
		roundTrip(t, s)
	}
}

func TestWrittenNamesAreNoFormulas(t *testing.T) {
	s := &bms.System{Classes: []string{"=A1", "-1"}, Premiums: []float64{50, 100.5}, Next: [][]int{{0, 1}, {0, 1}}, Entry: 1}
	equal(t, roundTrip(t, s), "class,premium,0,1+,entry\n'=A1,50,'=A1,-1,\n-1,100.5,'=A1,-1,yes\n")
	s.Classes[0] = "A "
	holds(t, fmt.Sprint(data.WriteSystem(new(strings.Builder), s)), "cannot be written")
}
