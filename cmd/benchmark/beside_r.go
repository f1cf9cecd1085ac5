package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/analysis/mixed"
)

func regression(file string) string {
	return `F = ["DrivAge", "VehBrand", "VehGas", "Area", "Region"]
r = regress(read_claims("` + file + `", factors = F, bands = {"DrivAge": [25, 35, 50, 70]}), F, family = "negbin")
[r.loglik, r.shape]`
}

// reduction reads each row as a policy of its own, as R's side does, though the file repeats its keys.
func reduction(file string) string {
	return `p = read_claims("` + file + `", policy = False, factors = ["VehBrand", "VehGas", "Area", "Region"])
[p.rows, p.policies, p.claims, p.exposure]`
}

const france = `read_system("france").over(negbin(1.2, 16)).relativities()`

func (b *bench) besideR() error {
	if err := b.save("repeated.csv", func(w io.Writer) error { return b.repeat(w, 8) }); err != nil {
		return err
	}
	knit := b.page("page.html", b.command("Rscript", "-e", `rmarkdown::render("page.Rmd", quiet = TRUE)`))
	regress := b.command(b.binary, "eval", regression("policies.csv"))
	join, rollingJoin := b.joins(1e6)
	fmt.Println("| Job | meritbook | R | R's time over ours |\n|---|--:|--:|--:|")
	for _, job := range []struct {
		name        string
		ours, their side
		tolerance   float64 // relative; below 0 for jobs that differ
	}{
		{"A page with one fit, table and figure", b.page("out/page.html", b.fresh("page.md")), knit, 0},
		{"All five papers, beside R's one page", b.fresh(), knit, -1},
		// glm.nb stops its search for the shape at 1e-4.
		{"Read and regress", regress, b.command("Rscript", "regress.R", "policies.csv", "plain"), 1e-4},
		{"Read and regress, R grouping its rows first", regress, b.command("Rscript", "regress.R", "policies.csv", "grouped"), 1e-4},
		{"Reduce the file repeated 8 times", b.command(b.binary, "eval", reduction("repeated.csv")), b.command("Rscript", "reduce.R", "repeated.csv"), 1e-9},
		{"Join 5 million dated terms to 500,000 claims", join, rollingJoin, 1e-9},
		{"France's stationary relativities, beside R's one page", b.command(b.binary, "eval", france), knit, -1},
		{"Relativities of 23 classes", relativities(23), selfTimed(b.command("Rscript", "relativities.R", "plain")), 1e-6},
		{"Relativities of 23 classes, R caching its solves", relativities(23), selfTimed(b.command("Rscript", "relativities.R", "cached")), 1e-6},
	} {
		if !strings.Contains(job.name, b.only) {
			continue
		}
		results, err := b.medians(job.ours, job.their)
		if err != nil {
			return err
		}
		ours, their := results[0], results[1]
		if job.tolerance >= 0 && !agree(ours.answer, their.answer, job.tolerance) {
			return fmt.Errorf("%s: meritbook answers %v and R %v", job.name, ours.answer, their.answer)
		}
		fmt.Printf("| %s | %v | %v | %.3g |\n", job.name, ours, their, their.seconds/ours.seconds)
	}
	return nil
}

// fresh builds into an empty folder.
func (b *bench) fresh(notebooks ...string) side {
	return func() (result, error) {
		if err := os.RemoveAll(filepath.Join(b.folder, "out")); err != nil {
			return result{}, err
		}
		return b.process(nil, b.binary, append([]string{"build"}, notebooks...)...)
	}
}

var pageAnswer = regexp.MustCompile(`The answer is ([\d.]+);`)

// page takes the answer from the page that a side writes.
func (b *bench) page(file string, s side) side {
	return func() (result, error) {
		r, err := s()
		if err != nil {
			return r, err
		}
		html, err := os.ReadFile(filepath.Join(b.folder, file))
		if match := pageAnswer.FindSubmatch(html); match != nil {
			r.answer = numbersIn(string(match[1]))
		}
		return r, err
	}
}

// selfTimed takes the seconds from the first number that a side prints.
func selfTimed(s side) side {
	return func() (result, error) {
		r, err := s()
		if err != nil || len(r.answer) == 0 {
			return r, err
		}
		return result{seconds: r.answer[0], answer: r.answer[1:]}, nil
	}
}

// relativities times the library in this process, from the law and the rules on.
func relativities(classes int) side {
	solve := func() ([]float64, error) {
		law, _ := mixed.NegBin(1.2, 12)
		system, _ := bms.Steps(slices.Repeat([]float64{1}, classes), 11, 5, 1)
		drivers, err := mixed.Unsegmented(law)
		if err != nil {
			return nil, err
		}
		average, err := system.Over(drivers, bms.Conditions{})
		if err != nil {
			return nil, err
		}
		return average.Relativities(bms.Quadratic, 0, bms.Free)
	}
	return func() (r result, err error) {
		start, n := time.Now(), 0.0
		for ; err == nil && time.Since(start) < 300*time.Millisecond; n++ {
			r.answer, err = solve()
		}
		r.seconds = time.Since(start).Seconds() / n
		return r, err
	}
}
