package data_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"example.com/meritbook/data"
)

func piped(file string) data.Env { return data.Env{Stdin: strings.NewReader(file)} }

// failed reports whether there is an error, which must be one for users.
func failed(t *testing.T, err error) bool {
	if f, ok := errors.AsType[*data.Error](err); err != nil && (!ok || f.Cause == "" || f.Line < 0) {
		t.Fatalf("the error is not worded for users: %#v", err)
	}
	return err != nil
}

func checkClaims(t *testing.T, env data.Env, source string, opt options) {
	got, err := env.ReadClaims(source, opt)
	if failed(t, err) {
		return
	}
	if p := got.Portfolio; !(p.Policies() > 0 && p.Exposure() > 0 && p.Claims() >= 0) || math.IsInf(p.Exposure(), 0) {
		t.Fatalf("the portfolio has %v policies, %v years and %v claims", p.Policies(), p.Exposure(), p.Claims())
	}
}

var claimsSeeds = []string{
	cleanFile,
	"Title\n\nclaims\tfrequency\n0\t10,370\n1\t1,407\n2+\t176\nTotal\t11,953\nSource: x\n",
	"zone;0;1;2+;Total\nA;1.000;9;1;1.010\nTotal;1.000;9;1;1.010\n",
	"id,year,days,claims,power\na,2020,365,0,\"x\ny\"\na,2021,10,1,4\n",
	"zone,policies,claims\nA,4000,340\nB,1000,90\n",
	"policy,start,end,claims,premium,ncd\na,15/01/2023,14/01/2024,1,€100,3\na,15JAN2024,2024-06-30,0,(5),4\n",
	"id,NbClaim2001,NbClaim2002,Expo2001,Expo2002\na,0,1,0.5,1\nb,,0,0,1\n",
}

// TestShuffledCells puts awkward values into sound tables, which random bytes seldom do.
func TestShuffledCells(t *testing.T) {
	random, cell := rand.New(rand.NewPCG(7, 8)), regexp.MustCompile(`[^,;\t\n]+`)
	values := []string{"", "0", "1", "2", "-1", "0.5", "1e308", "-1e308", "1e-320", "1.000", "2+", "0+", "NA", "Total", "claims", "policies", "exposure",
		"n", "id", "year", "a: b", "\n", ",", `"`, "9999999999", "9999-12-31", "01/02/2023", "0001-01-01", "yes", "#REF!"}
	for range 1500 {
		file := cell.ReplaceAllStringFunc(claimsSeeds[random.IntN(len(claimsSeeds))], func(old string) string {
			if random.IntN(8) > 0 {
				return old
			}
			return values[random.IntN(len(values))]
		})
		env, opt := folder(t, file), options{SkipInvalid: random.IntN(2) == 0, Totals: random.IntN(4) == 0}
		checkClaims(t, env, "f.csv", opt)
		if s, err := env.Suggest("f.csv", opt); !failed(t, err) {
			checkClaims(t, env, "f.csv", s.Options)
		}
	}
}

// A damaged length must not be believed: no recover can catch running out of memory.
func TestParquetWithHugeLengths(t *testing.T) {
	file := cleanParquet(t)
	var before, after runtime.MemStats
	for at := range len(file) - 5 {
		for _, huge := range []string{"\xfe\xff\xff\xff\x07", "\xfc\xff\xff\xff\x7f"} {
			runtime.ReadMemStats(&before)
			checkClaims(t, piped(file[:at]+huge+file[at+len(huge):]), "-", cleanOptions)
			if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 1<<28 {
				t.Errorf("damage at byte %d of %d takes %d MB", at, len(file), (after.TotalAlloc-before.TotalAlloc)>>20)
			}
		}
	}
}

func FuzzClaims(f *testing.F) {
	for i, file := range claimsSeeds {
		f.Add(file, uint8(0))
		f.Add(file, uint8(3*i+1))
	}
	f.Fuzz(func(t *testing.T, file string, flags uint8) {
		opt := options{Totals: flags&1 != 0, SkipInvalid: flags&2 != 0}
		if flags&4 != 0 {
			opt.Factors = []string{"region"}
		}
		if flags&8 != 0 {
			opt.Bands = map[string][]float64{"power": {3}}
		}
		checkClaims(t, piped(file), "-", opt)
	})
}

func FuzzBinaryFormats(f *testing.F) {
	f.Add(cleanParquet(f))
	f.Add(workbook(f, cleanCells))
	f.Add(gzipped(f, cleanFile))
	f.Fuzz(func(t *testing.T, file string) { checkClaims(t, piped(file), "-", cleanOptions) })
}

func FuzzSuggest(f *testing.F) {
	for _, file := range claimsSeeds {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		env := folder(t, file)
		if s, err := env.Suggest("f.csv", options{SkipInvalid: true}); !failed(t, err) {
			checkClaims(t, env, "f.csv", s.Options)
		}
	})
}

func FuzzSystem(f *testing.F) {
	f.Add(cleanSystem)
	f.Add("Scale\nClass;Premium %;0;1;2+;Entry\n'=a;87,5%;'=a;\"b c\";b c\nb c;100%;'=a;b c;b c;x\n")
	f.Fuzz(func(t *testing.T, file string) {
		s, err := piped(file).ReadSystem("-", data.SystemOptions{})
		if failed(t, err) {
			return
		}
		must(t, s.Validate())
		if data.WriteSystem(new(strings.Builder), s.System) == nil {
			roundTrip(t, s.System)
		}
	})
}

func FuzzPrinted(f *testing.F) {
	f.Add("table,row,column,printed\n1,a,b,-0.150\n1,a,c,1.2e-3\n")
	f.Fuzz(func(t *testing.T, file string) {
		values, _, err := piped(file).ReadPrinted("-")
		if failed(t, err) {
			return
		}
		for _, v := range values {
			if !(v.Unit > 0) || math.IsNaN(v.Value-v.Value) {
				t.Fatalf("%+v is not finite", v)
			}
		}
	})
}
