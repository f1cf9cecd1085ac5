package data_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/data"
)

type options = data.ClaimsOptions

// folder makes an Env that holds the one file f.csv, whatever its format.
func folder(t testing.TB, content string) data.Env {
	t.Helper()
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "f.csv"), []byte(content), 0o600))
	return data.Env{Dir: dir}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t testing.TB, content string, opt options) *data.Claims {
	t.Helper()
	c, err := folder(t, content).ReadClaims("f.csv", opt)
	must(t, err)
	return c
}

func equal[T any](t testing.TB, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

// sums checks the policies, claims and years of a portfolio.
func sums(t testing.TB, p *claims.Portfolio, want [3]float64) {
	t.Helper()
	if p.Policies() != want[0] || p.Claims() != want[1] || math.Abs(p.Exposure()-want[2]) > 1e-9*want[2] {
		t.Errorf("policies, claims and years are %v, %v and %v; want %v", p.Policies(), p.Claims(), p.Exposure(), want)
	}
}

// holds checks that text has each of the parts, which are separated by |.
func holds(t testing.TB, text, parts string) {
	t.Helper()
	for part := range strings.SplitSeq(parts, "|") {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from: %s", part, text)
		}
	}
}

// refused checks that err is a data.Error with the given parts and option.
func refused(t testing.TB, err error, parts, option string) {
	t.Helper()
	f, ok := errors.AsType[*data.Error](err)
	if !ok {
		t.Fatalf("got %v, want a data.Error with %s", err, parts)
	}
	holds(t, f.Error(), parts)
	if f.Option != option {
		t.Errorf("the option is %q, want %q: %v", f.Option, option, f)
	}
	if option != "" {
		holds(t, f.Cause, option+"=|(--"+strings.ReplaceAll(option, "_", "-")+")")
	}
}

func gzipped(t testing.TB, content string) string {
	t.Helper()
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, err := w.Write([]byte(content))
	must(t, errors.Join(err, w.Close()))
	return b.String()
}

// realFiles is the folder of the policy files that cannot be bundled.
func realFiles(t testing.TB) data.Env {
	t.Helper()
	dir := os.Getenv("MERITBOOK_TEST_DATA")
	if dir == "" {
		const reason = "MERITBOOK_TEST_DATA does not name the folder of real policy files"
		if os.Getenv("CI") != "" {
			t.Fatal(reason)
		}
		t.Skip(reason)
	}
	return data.Env{Dir: dir}
}
