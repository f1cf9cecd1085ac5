package reports

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"example.com/meritbook/reports/internal/changes"
	"example.com/meritbook/reports/internal/document"
	"example.com/meritbook/reports/internal/export"
	"example.com/meritbook/reports/internal/html"
	"example.com/meritbook/reports/internal/ledger"
	"example.com/meritbook/reports/internal/markdown"
	"example.com/meritbook/reports/internal/output"
)

// renderer turns documents into files.
type renderer struct {
	job
	wanted  export.Wanted
	library []byte // ECharts, to inline
	browser string
}

// newRenderer finds out what is missing before any notebook runs.
func newRenderer(j job) (r renderer, err error) {
	o := j.Options
	r = renderer{job: j, wanted: export.Wanted{
		PNG: slices.Contains(o.Figures, "png"), PDF: slices.Contains(o.Figures, "pdf"), Interactive: o.ECharts != "none",
	}}
	for _, format := range o.Figures {
		if format != "png" && format != "pdf" {
			return r, fmt.Errorf("figures come as png and pdf, beside SVG, and not as %q", format)
		}
	}
	if o.ECharts != "" && r.wanted.Interactive {
		if r.library, err = os.ReadFile(o.ECharts); err != nil {
			return r, fmt.Errorf("ECharts: %w", err)
		}
		if !bytes.Contains(r.library, []byte("echarts")) {
			return r, fmt.Errorf("%s is not ECharts; the file is dist/echarts.common.min.js of the npm package echarts@5.6.0", o.ECharts)
		}
	}
	if o.PDF && j.printed == nil {
		r.browser, err = export.Browser()
	}
	return r, err
}

func (r renderer) render(c computed) (output.Report, error) {
	d, files := c.doc, output.Files{}
	if r.library != nil {
		d.Inputs = append(d.Inputs, document.Input{Name: filepath.Base(r.ECharts), SHA256: output.Hash(r.library), Path: r.ECharts})
	}
	if r.NoSource {
		d.Blocks = slices.DeleteFunc(d.Blocks, func(b document.Block) bool { _, is := b.(*document.Source); return is })
	}
	d.Blocks = append(d.Blocks, d.Provenance("Made by meritbook "+Version+". The same inputs give the same report.")...)
	exhibits, err := export.Exhibits(d, r.wanted)
	if err != nil {
		return output.Report{}, fmt.Errorf("%s: %w", d.Name, err)
	}
	for id, e := range exhibits {
		files[d.Name+"/tables/"+id+".csv"] = e.CSV
		for extension, content := range map[string][]byte{".svg": e.SVG, ".png": e.PNG, ".pdf": e.PDF} {
			if content != nil {
				files[d.Name+"/figures/"+id+extension] = content
			}
		}
	}
	if len(c.ledger.Entries()) > 0 {
		files[d.Name+"/ledger.csv"] = export.CSV(c.ledger.Table())
	}
	text, images := markdown.Render(d)
	files[d.Name+".md"] = text
	for path, content := range images {
		files[path] = content
	}
	write := func(path string, wanted bool, make func() ([]byte, error)) {
		if wanted && err == nil {
			files[path], err = make()
		}
	}
	write(d.Name+".html", true, func() ([]byte, error) {
		return html.Render(d, html.Options{Theme: c.theme, Exhibits: exhibits, ECharts: r.library})
	})
	write(changes.ValuesPath(d.Name), true, func() ([]byte, error) { return output.JSON(changes.Collect(d)) })
	write(d.Name+".xlsx", r.XLSX, func() ([]byte, error) { return export.Workbook(d) })
	write(d.Name+".pdf", r.PDF, func() ([]byte, error) { return r.print(c, exhibits) })
	if err != nil {
		return output.Report{}, fmt.Errorf("%s: %w", d.Name, err)
	}
	return output.NewReport(r.manifest(c), files)
}

// print gives the browser a page without scripts.
func (r renderer) print(c computed, exhibits map[string]*export.Exhibit) ([]byte, error) {
	if r.printed != nil {
		return r.printed(c.doc.Name)
	}
	static := map[string]*export.Exhibit{}
	for id, e := range exhibits {
		static[id] = &export.Exhibit{SVG: e.SVG}
	}
	page, err := html.Render(c.doc, html.Options{Theme: c.theme, Exhibits: static})
	if err != nil {
		return nil, err
	}
	return export.PDF(r.context(), r.browser, page)
}

func (r renderer) manifest(c computed) *output.Manifest {
	d := c.doc
	m := &output.Manifest{
		Version: Version, Name: d.Name, Title: d.Title, Description: d.Description, Summary: document.PlainText(d.Summary), Order: d.Order,
		Values: tallyOf(c.ledger.Values), Statements: tallyOf(c.ledger.Statements),
		Parameters: map[string]json.RawMessage{}, Seeds: []output.Seed{},
	}
	if figures := document.All[*document.Figure](d); len(figures) > 0 {
		f := figures[max(0, slices.IndexFunc(figures, func(f *document.Figure) bool { return f.ID == d.Cover }))]
		m.Cover = &output.Cover{File: d.Name + "/figures/" + f.ID + ".svg", Caption: document.PlainText(f.Caption)}
	}
	for _, p := range d.Params {
		m.Parameters[p.Name] = json.RawMessage(p.JSON)
	}
	for _, s := range d.Seeds {
		m.Seeds = append(m.Seeds, output.Seed{Function: s.Name, Seed: json.RawMessage(s.JSON)})
	}
	for _, in := range d.Inputs {
		m.Inputs = append(m.Inputs, output.Input{Name: in.Name, SHA256: in.SHA256})
	}
	return m
}

func tallyOf(entries []*ledger.Entry) *ledger.Tally {
	if len(entries) == 0 {
		return nil
	}
	t := ledger.Count(entries)
	return &t
}

func renderIndex(folder *output.Folder, reports []output.Report) (output.Files, error) {
	manifests, err := folder.Manifests(reports)
	if err != nil {
		return nil, err
	}
	index := output.Index(manifests)
	page, err := html.Index(index)
	return output.Files{"index.html": page, "index.md": markdown.Index(index)}, err
}

func renderChanges(c *changes.Changes) ([]byte, error) {
	d := c.Document()
	exhibits, err := export.Exhibits(d, export.Wanted{})
	if err != nil {
		return nil, err
	}
	return html.Render(d, html.Options{Exhibits: exhibits})
}
