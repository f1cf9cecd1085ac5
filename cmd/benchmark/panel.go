package main

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"
)

const frenchPanel = "fremotor2freq9907b.csv"

// panelBeside finds the French panel in the folder of the policy file, or gives "".
func panelBeside(policies string) string {
	if policies == "" {
		return ""
	}
	for _, name := range []string{frenchPanel, frenchPanel + ".gz"} {
		panel := filepath.Join(filepath.Dir(policies), name)
		if _, err := os.Stat(panel); err == nil {
			return panel
		}
	}
	return ""
}

// study writes and builds a study of the panel, from nothing.
func (b *bench) study() side {
	made := sync.OnceValue(func() error {
		if b.panel == "" {
			return b.save("panel.csv", writePanel)
		}
		return b.load("panel.csv", b.panel)
	})
	return after(made, func() (result, error) {
		folder, err := os.MkdirTemp(b.folder, "study-")
		if err != nil {
			return result{}, err
		}
		command := b.command(b.binary, "study", filepath.Join("..", "panel.csv"))
		command.Dir = folder
		return timed(command)
	})
}

// writePanel makes a panel of the French one's layout and size: 72,749 drivers, for five of nine years on average.
func writePanel(w io.Writer) error {
	r := rand.New(rand.NewPCG(5, 6))
	_, err := io.WriteString(w, "IDpol,Year,NbClaim,Expo,Usage,VehType,VehPower\n")
	for driver := 0; driver < 72749 && err == nil; driver++ {
		usage, kind, power := skewed(r, 18), skewed(r, 15), skewed(r, 8)
		risk := distuv.Gamma{Alpha: 1.5, Beta: 1.5, Src: r}.Rand()
		frequency := 0.12 * math.Exp(0.1*float64(usage%4+power-kind%3)) * risk
		years := 1 + r.IntN(9)
		first := 1999 + r.IntN(10-years)
		for year := first; year < first+years && err == nil; year++ {
			exposure := 1.0
			if r.IntN(10) == 0 {
				exposure = float64(1+r.IntN(365)) / 366
			}
			claims := distuv.Poisson{Lambda: exposure * frequency, Src: r}.Rand()
			_, err = fmt.Fprintf(w, "PN%d,%d,%.0f,%.9g,Usage%d,VehType%d,VehPower%d\n",
				driver, year, claims, exposure, usage+1, kind+1, power+1)
		}
	}
	return err
}
