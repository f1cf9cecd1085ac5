package data_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"example.com/meritbook/data"
)

// synthetic writes policies with a note that every so often is quoted over two
// lines, and gives their sums.
func synthetic(rows int) (file string, want [3]float64) {
	random := rand.New(rand.NewPCG(5, 6))
	var b strings.Builder
	b.WriteString("id,claims,exposure,note,brand,region\n")
	for i := range rows {
		claims, hundredths, note := random.IntN(40)/37, 1+random.IntN(100), `17" wheels`
		if i%10 == 0 {
			note = "\"seen,\n\"\"twice\"\"\""
		}
		fmt.Fprintf(&b, "%d,%d,%g,%s,B%d,Region %d\n", i, claims, float64(hundredths)/100, note, random.IntN(11), random.IntN(22))
		want = [3]float64{want[0] + 1, want[1] + float64(claims), want[2] + float64(hundredths)/100}
	}
	return b.String(), want
}

var syntheticOptions = options{Factors: []string{"brand", "region"}}

func TestAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	file, want := synthetic(120_000)
	// Every tenth row takes two lines, so row 60,001 starts on line 66,004.
	faulty := strings.NewReplacer("\n60001,", "\n60001,x", "\n90001,", "\n90001,y").Replace(file)
	var first *data.Claims
	for _, cores := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(cores)
		got, err := data.Env{Stdin: strings.NewReader(file)}.ReadClaims("-", syntheticOptions)
		must(t, err)
		sums(t, got.Portfolio, want)
		if first == nil {
			first = got
		} else if !reflect.DeepEqual(got, first) {
			t.Errorf("%d cores give another result than one", cores)
		}
		_, err = data.Env{Stdin: strings.NewReader(faulty)}.ReadClaims("-", syntheticOptions)
		refused(t, err, `standard input:66004: |"x`, "skip_invalid")
	}
}

// repeated streams a file with its rows so many times over.
func repeated(file []byte, times int) io.Reader {
	parts := []io.Reader{bytes.NewReader(file)}
	for range times - 1 {
		parts = append(parts, bytes.NewReader(file[bytes.IndexByte(file, '\n')+1:]))
	}
	return io.MultiReader(parts...)
}

func TestMemoryFollowsDistinctRows(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	file, _ := synthetic(60_000)
	raw := []byte(file)
	allocated := func(times int) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := data.Env{Stdin: repeated(raw, times)}.ReadClaims("-", syntheticOptions)
		must(t, err)
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if short, long := allocated(1), allocated(10); long > short+short/4 {
		t.Errorf("ten times the rows take %d bytes, against %d", long, short)
	}
}

func benchmarkRead(b *testing.B, file []byte, times int, opt options) {
	b.SetBytes(int64(times * len(file)))
	b.ReportAllocs()
	for b.Loop() {
		_, err := data.Env{Stdin: repeated(file, times)}.ReadClaims("-", opt)
		must(b, err)
	}
}

func BenchmarkQuotedPolicies(b *testing.B) {
	file, _ := synthetic(100_000)
	benchmarkRead(b, []byte(file), 10, syntheticOptions)
}

// BenchmarkFrenchPolicies reduces 5.4 million real rows.
func BenchmarkFrenchPolicies(b *testing.B) {
	packed, err := os.ReadFile(filepath.Join(realFiles(b).Dir, "freMTPL2freq.csv.gz"))
	must(b, err)
	r, err := gzip.NewReader(bytes.NewReader(packed))
	must(b, err)
	file, err := io.ReadAll(r)
	must(b, err)
	benchmarkRead(b, file, 8, options{Factors: []string{"VehBrand", "VehGas", "Area", "Region"}})
}

func BenchmarkCountTable(b *testing.B) {
	for b.Loop() {
		_, err := data.Env{}.ReadClaims("spain", options{})
		must(b, err)
	}
}
