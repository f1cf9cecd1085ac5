package main

import (
	"fmt"
	"io"
	"strings"
	"sync"
)

// piped reduces the policy file repeated on standard input, which needs no room on disk.
func (b *bench) piped(times int) side {
	return func() (result, error) {
		reader, writer := io.Pipe()
		defer func() { _ = reader.Close() }()
		go func() { writer.CloseWithError(b.repeat(writer, times)) }()
		return b.process(reader, b.binary, "eval", reduction("-"))
	}
}

// synthetic runs code on a file that is made when it is first needed.
func (b *bench) synthetic(code func(file string) string, rows, regions int, everyExposureDiffers bool) side {
	file := fmt.Sprintf("synthetic-%d-%d-%t.csv", rows, regions, everyExposureDiffers)
	made := sync.OnceValue(func() error { return b.synthesise(file, rows, regions, everyExposureDiffers) })
	return after(made, b.command(b.binary, "eval", code(file)))
}

func (b *bench) simulation(replicates int) side {
	return b.command(b.binary, "eval", fmt.Sprintf(
		`simulate_scores(read_system("belgium"), negbin(1.2, 14), [1, 2, 5, 10, 15, 20], before = 15, replicates = %d).years`, replicates))
}

func (b *bench) scaling() error {
	fewTerms, _ := b.joins(2e5)
	manyTerms, _ := b.joins(2e6)
	fmt.Println("\n| Growth | From | To | Times as long |\n|---|--:|--:|--:|")
	for _, job := range []struct {
		name         string
		small, large side
	}{
		{"Rows through a pipe: the file 8 times, and 80 times", b.piped(8), b.piped(80)},
		{"2 million synthetic rows: 100 exposures, and every one different", b.synthetic(reduction, 2e6, 22, false), b.synthetic(reduction, 2e6, 22, true)},
		{"Dated terms joined to their claims: 1 million, and 10 million", fewTerms, manyTerms},
		{"Classes: relativities of 23, and of 230", relativities(23), relativities(230)},
		{"Levels: a synthetic regression with 90 regions, and 900", b.synthetic(regression, 677991, 90, false), b.synthetic(regression, 677991, 900, false)},
		{"Replicates of the Belgian simulation: 50, and 500", b.simulation(50), b.simulation(500)},
	} {
		if !strings.Contains(job.name, b.only) {
			continue
		}
		results, err := b.medians(job.small, job.large)
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %v | %v | %.3g |\n", job.name, results[0], results[1], results[1].seconds/results[0].seconds)
	}
	return nil
}
