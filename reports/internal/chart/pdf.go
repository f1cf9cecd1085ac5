package chart

import (
	"bytes"
	"compress/zlib"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"

	"example.com/meritbook/reports/internal/document"
)

// PDF draws the wide chart as one page of vectors. Text is drawn as outlines, so the file needs no fonts.
func PDF(c *document.Chart) ([]byte, error) {
	const points = float64(pointsPerInch) / pixelsPerInch
	f := arrange(c, Wide)
	page := &pdfCanvas{out: fmt.Appendf(nil, "%g 0 0 %g 0 %g cm 1 j\n", points, -points, f.height*points)}
	if err := (&painter{canvas: page}).figure(f); err != nil {
		return nil, fmt.Errorf("drawing a PDF: %w", err)
	}
	var content bytes.Buffer
	compressor := zlib.NewWriter(&content)
	_, err := compressor.Write(page.out)
	if err = errors.Join(err, compressor.Close()); err != nil {
		return nil, fmt.Errorf("compressing a PDF: %w", err)
	}
	var states []byte
	for _, alpha := range page.alphas {
		states = fmt.Appendf(states, "/A%d<</ca %.3f/CA %.3[2]f>>", alpha, float64(alpha)/255)
	}
	return pdfFile(
		"<</Type/Catalog/Pages 2 0 R>>",
		"<</Type/Pages/Kids[3 0 R]/Count 1>>",
		fmt.Sprintf("<</Type/Page/Parent 2 0 R/MediaBox[0 0 %g %g]/Resources<</ExtGState<<%s>>>>/Contents 4 0 R>>",
			f.width*points, f.height*points, states),
		fmt.Sprintf("<</Length %d/Filter/FlateDecode>>\nstream\n%s\nendstream", content.Len(), content.Bytes()),
	), nil
}

// pdfFile numbers the objects from 1, the catalogue, and indexes them.
func pdfFile(objects ...string) []byte {
	file := []byte("%PDF-1.4\n%\xe2\xe3\xcf\xd3\n")
	index := fmt.Appendf(nil, "xref\n0 %d\n0000000000 65535 f \n", len(objects)+1)
	for i, object := range objects {
		index = fmt.Appendf(index, "%010d 00000 n \n", len(file))
		file = fmt.Appendf(file, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Appendf(file, "%strailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n",
		index, len(objects)+1, len(file))
}

// pdfCanvas writes a page's content. It stands in for vgpdf, which stamps each file with the time.
type pdfCanvas struct {
	pen
	out    []byte
	alphas []uint8 // each needs a graphics state among the page's resources
}

func (p *pdfCanvas) Fill(path vg.Path) {
	p.setPaint("rg")
	p.trace(path)
	p.out = append(p.out, "f\n"...)
}

func (p *pdfCanvas) Stroke(path vg.Path) {
	p.setPaint("RG")
	p.operate("w", p.width)
	p.out = append(appendLengths(append(p.out, '['), p.dash...), "] 0 d\n"...)
	p.trace(path)
	p.out = append(p.out, "S\n"...)
}

func (p *pdfCanvas) setPaint(operator string) {
	c := p.colour
	if !slices.Contains(p.alphas, c.A) {
		p.alphas = append(p.alphas, c.A)
	}
	p.out = fmt.Appendf(p.out, "/A%d gs %.3f %.3f %.3f %s\n",
		c.A, float64(c.R)/255, float64(c.G)/255, float64(c.B)/255, operator)
}

func (p *pdfCanvas) operate(operator string, operands ...vg.Length) {
	p.out = append(append(append(appendLengths(p.out, operands...), ' '), operator...), '\n')
}

func (p *pdfCanvas) curve(a, b, to vg.Point) { p.operate("c", a.X, a.Y, b.X, b.Y, to.X, to.Y) }

func (p *pdfCanvas) trace(path vg.Path) {
	for _, c := range path {
		switch c.Type {
		case vg.MoveComp:
			p.operate("m", c.Pos.X, c.Pos.Y)
		case vg.LineComp:
			p.operate("l", c.Pos.X, c.Pos.Y)
		case vg.CurveComp:
			p.curve(c.Control[0], c.Control[1], c.Pos)
		case vg.ArcComp:
			from := vg.Point{X: c.Radius}
			for range 4 {
				to := vg.Point{X: -from.Y, Y: from.X}
				p.curve(c.Pos.Add(from).Add(to.Scale(kappa)), c.Pos.Add(to).Add(from.Scale(kappa)), c.Pos.Add(to))
				from = to
			}
		default:
			p.operate("h")
		}
	}
}
