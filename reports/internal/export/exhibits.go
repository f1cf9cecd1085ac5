package export

import (
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"example.com/meritbook/reports/internal/chart"
	"example.com/meritbook/reports/internal/document"
)

// Exhibit is the files of one table or figure. A table has only CSV.
type Exhibit struct {
	CSV            []byte
	SVG, NarrowSVG []byte
	PNG, PDF       []byte
	// Options and NarrowOptions draw the interactive twin. A diagram has none.
	Options, NarrowOptions []byte
}

// Wanted says which of the optional forms to make.
type Wanted struct{ PNG, PDF, Interactive bool }

// Exhibits draws a document's figures on all cores, and gives every table's and figure's files by its ID.
func Exhibits(d *document.Document, wanted Wanted) (map[string]*Exhibit, error) {
	all := map[string]*Exhibit{}
	for _, t := range document.All[*document.Table](d) {
		all[t.ID] = &Exhibit{CSV: CSV(t)}
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, f := range document.All[*document.Figure](d) {
		e, c := &Exhibit{CSV: CSV(f.Data)}, &f.Chart
		all[f.ID] = e
		draw := func(into *[]byte, wanted bool, render func() ([]byte, error)) {
			if !wanted {
				return
			}
			group.Go(func() (err error) {
				if *into, err = render(); err != nil {
					return fmt.Errorf("figure %s: %w", f.ID, err)
				}
				return nil
			})
		}
		draw(&e.SVG, true, func() ([]byte, error) { return chart.SVG(c, chart.Wide) })
		draw(&e.NarrowSVG, true, func() ([]byte, error) { return chart.SVG(c, chart.Narrow) })
		draw(&e.Options, wanted.Interactive, func() ([]byte, error) { return chart.Options(c, chart.Wide) })
		draw(&e.NarrowOptions, wanted.Interactive, func() ([]byte, error) { return chart.Options(c, chart.Narrow) })
		draw(&e.PNG, wanted.PNG, func() ([]byte, error) { return chart.PNG(c) })
		draw(&e.PDF, wanted.PDF, func() ([]byte, error) { return chart.PDF(c) })
	}
	return all, group.Wait()
}
