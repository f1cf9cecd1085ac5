package main

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"
)

// loadPolicies puts the file into the folder as plain text, so that both sides read the same bytes.
func (b *bench) loadPolicies(file string) error {
	if file == "" {
		return b.synthesise("policies.csv", 677991, 22, false)
	}
	source, err := os.Open(file)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	var text io.Reader = source
	if strings.HasSuffix(file, ".gz") {
		if text, err = gzip.NewReader(source); err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
	}
	return b.save("policies.csv", func(w io.Writer) error {
		_, err := io.Copy(w, text)
		return err
	})
}

func (b *bench) save(name string, write func(io.Writer) error) error {
	file, err := os.Create(filepath.Join(b.folder, name))
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(file, 1<<20)
	return errors.Join(write(buffered), buffered.Flush(), file.Close())
}

// repeat writes the policy file's header once and its rows several times, without holding them.
func (b *bench) repeat(w io.Writer, times int) error {
	file, err := os.Open(filepath.Join(b.folder, "policies.csv"))
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	start := make([]byte, 4096)
	n, _ := file.Read(start)
	header := int64(bytes.IndexByte(start[:n], '\n') + 1)
	for i := 0; i < times && err == nil; i++ {
		if _, err = file.Seek(header*int64(min(i, 1)), io.SeekStart); err == nil {
			_, err = io.Copy(w, file)
		}
	}
	return err
}

// synthesise writes policies in the layout of freMTPL2freq, with negative binomial claims.
func (b *bench) synthesise(name string, rows, regions int, everyExposureDiffers bool) error {
	r := rand.New(rand.NewPCG(1, 2))
	skewed := func(levels int) int { return int(float64(levels) * math.Pow(r.Float64(), 2)) }
	return b.save(name, func(w io.Writer) error {
		_, err := io.WriteString(w, "IDpol,ClaimNb,Exposure,VehPower,VehAge,DrivAge,BonusMalus,VehBrand,VehGas,Area,Density,Region\n")
		for id := 1; id <= rows && err == nil; id++ {
			exposure := min(1, float64(1+r.IntN(130))/100)
			if everyExposureDiffers {
				exposure = float64(id) / float64(rows)
			}
			age, brand, area, region := 18+r.IntN(65), skewed(11), skewed(6), skewed(regions)
			frequency := 0.07 * math.Exp(0.06*float64(area+brand%3-region%4)+float64(50-age)/100) * distuv.Gamma{Alpha: 0.7, Beta: 0.7, Src: r}.Rand()
			_, err = fmt.Fprintf(w, "%d,%.0f,%.9g,%d,%d,%d,%d,B%d,%s,%c,%d,Region-%d\n", id, distuv.Poisson{Lambda: exposure * frequency, Src: r}.Rand(), exposure,
				4+r.IntN(9), r.IntN(20), age, 50+skewed(60), brand+1, []string{"Regular", "Diesel"}[r.IntN(2)], 'A'+area, skewed(27000), region+1)
		}
		return err
	})
}
