package chart

import (
	"bytes"
	"crypto/sha512"
	"encoding/base64"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"image/color"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"example.com/meritbook/reports/internal/document"
)

var layouts = []Layout{Wide, Narrow}

func must(out []byte, err error) []byte {
	if err != nil {
		panic(err)
	}
	return out
}

// svgTexts parses an SVG and gives its texts. Any element that figures do not use is an error.
func svgTexts(svg []byte) ([]string, error) {
	var texts []string
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts, nil
		} else if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "g", "path", "text", "tspan"}, token.Name.Local) {
				return nil, fmt.Errorf("element %s", token.Name.Local)
			}
		case xml.CharData:
			texts = append(texts, string(token))
		}
	}
}

func TestEChartsIntegrity(t *testing.T) {
	path := os.Getenv("MERITBOOK_TEST_ECHARTS")
	if path == "" {
		const reason = "MERITBOOK_TEST_ECHARTS does not name npm's echarts.common.min.js"
		if os.Getenv("CI") != "" {
			t.Fatal(reason)
		}
		t.Skip(reason)
	}
	script, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	sum := sha512.Sum384(script)
	if got := "sha384-" + base64.StdEncoding.EncodeToString(sum[:]); got != EChartsIntegrity {
		t.Errorf("%s hashes to %s, but pages ask for %s", path, got, EChartsIntegrity)
	}
}

func TestSVGCanBeInlined(t *testing.T) {
	unwanted := regexp.MustCompile(` id=|<style|<\?|[" MLHVC-]\d+\.\d{3}[^<>]*>`)
	for name, c := range gallery() {
		for _, l := range layouts {
			svg := must(SVG(c, l))
			arranged := arrange(c, l)
			width, height := int(arranged.width), int(arranged.height)
			opening := fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %[1]d %[2]d" width="%[1]d" height="%[2]d"`, width, height)
			if !bytes.HasPrefix(svg, []byte(opening)) {
				t.Errorf("%s opens with %.120s", name, svg)
			}
			if found := unwanted.Find(svg); found != nil {
				t.Errorf("%s holds %.40s", name, found)
			}
			if l == Narrow && width != 340 || l == Wide && (width > 980 || len(c.Panels) < 2 && width != 700) {
				t.Errorf("%s is %d px wide in layout %d", name, width, l)
			}
		}
	}
}

func TestLabelsStayText(t *testing.T) {
	texts, err := svgTexts(must(SVG(hostileChart(), Wide)))
	if err != nil {
		t.Fatal(err)
	}
	encoded := must(Options(hostileChart(), Wide))
	if bytes.ContainsAny(encoded, "<>&") {
		t.Error("the options could end a script element")
	}
	var decoded struct{ Legend []struct{ Name string } }
	if err := json.Unmarshal(encoded, &decoded); err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{hostile[0], "{a}", "{b|c}", "a & b", "tab bell \ufffd", hostile[5]} {
		if !slices.Contains(texts, want) || decoded.Legend[i].Name != want {
			t.Errorf("%q is not in both the SVG and the options", want)
		}
	}
}

func TestOptionsCarryTheValues(t *testing.T) {
	c := single(document.Panel{Series: []document.Series{{
		X: []float64{1, 2, 3}, Y: []float64{1.0 / 3, math.NaN(), 12345678},
		Low: []float64{0.25, 1, math.NaN()}, High: []float64{0.5, 2, 3},
	}}})
	want := `"data":[[1,0.333333,0.25,0.5],[2,null,1,2],[3,12345678,null,null]]`
	if got := must(Options(c, Wide)); !bytes.Contains(got, []byte(want)) {
		t.Errorf("no %s in %s", want, got)
	}
	if got := must(Options(denmark(), Wide)); got != nil {
		t.Errorf("a diagram has options: %s", got)
	}
}

func TestSameBytesFromSeveralGoroutines(t *testing.T) {
	for name, c := range gallery() {
		var results [3][]byte
		var group sync.WaitGroup
		for i := range results {
			group.Go(func() {
				results[i] = slices.Concat(must(SVG(c, Wide)), must(Options(c, Narrow)), must(PDF(c)), []byte(Describe(c)))
			})
		}
		group.Wait()
		if !bytes.Equal(results[0], results[1]) || !bytes.Equal(results[0], results[2]) {
			t.Errorf("%s came out differently", name)
		}
	}
}

// checkPicture compares a picture of one bar, at the given pixels to each of ours, with where the layout put things.
func checkPicture(t *testing.T, c *document.Chart, file []byte, zoom float64) {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	f := arrange(c, Wide)
	if size := picture.Bounds().Size(); math.Abs(float64(size.X)-zoom*f.width) > 1 || math.Abs(float64(size.Y)-zoom*f.height) > 1 {
		t.Errorf("the picture is %v for a figure of %g by %g", size, f.width, f.height)
	}
	at := func(x, y float64) color.Color { return color.NRGBAModel.Convert(picture.At(int(zoom*x), int(zoom*y))) }
	bar, _ := f.panels[0].bar(f.panels[0].series[0], 0)
	if got := at(bar.centre().x, bar.top+5); got != palette[0] {
		t.Errorf("the bar is %v", got)
	}
	if got := at(bar.centre().x, bar.top-5); got != white {
		t.Errorf("above the bar is %v", got)
	}
	title, inked := f.titles[0].bounds(), 0
	for x := title.left; x < title.right; x++ {
		if at(x, title.centre().y) != white {
			inked++
		}
	}
	if inked < 5 {
		t.Error("the Greek title is not drawn")
	}
}

func oneBar() *document.Chart {
	return single(document.Panel{Title: "λμσ", X: document.Axis{Categories: []string{"a"}}, Y: document.Axis{Max: new(4.0)},
		Series: []document.Series{{Mark: document.Bars, X: []float64{0}, Y: []float64{1.2}}}})
}

func TestPNG(t *testing.T) {
	file := must(PNG(oneBar()))
	checkPicture(t, oneBar(), file, 300.0/96)
	if !bytes.Contains(file, []byte("pHYs\x00\x00\x2e\x23\x00\x00\x2e\x23\x01")) { // 11,811 dots a metre
		t.Error("the file does not state 300 dpi")
	}
}

func TestPDFIndexesItsObjects(t *testing.T) {
	file := must(PDF(fits()))
	offsets := regexp.MustCompile(`(\d{10}) 00000 n `).FindAllSubmatch(file, -1)
	if len(offsets) != 4 || bytes.Contains(file, []byte("CreationDate")) {
		t.Fatalf("%d objects, or a date", len(offsets))
	}
	for i, match := range offsets {
		offset, _ := strconv.Atoi(string(match[1]))
		if !bytes.HasPrefix(file[offset:], fmt.Appendf(nil, "%d 0 obj", i+1)) {
			t.Errorf("object %d is not at %d", i+1, offset)
		}
	}
}

func TestPDFAsPopplerDrawsIt(t *testing.T) {
	if _, err := exec.LookPath("pdftoppm"); err != nil {
		t.Skip("pdftoppm, from Poppler, is not on PATH")
	}
	var complaints strings.Builder
	command := exec.CommandContext(t.Context(), "pdftoppm", "-png", "-r", "192", "-")
	command.Stdin, command.Stderr = bytes.NewReader(must(PDF(oneBar()))), &complaints
	file, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatal(err, complaints.String())
	}
	checkPicture(t, oneBar(), file, 2)
}

func TestDescribe(t *testing.T) {
	charts := gallery()
	charts["empty"] = single(document.Panel{})
	for name, want := range map[string]string{
		"gaps": "Line chart of Relativity by Class, from 1 to 29. It has 2 series: Bayes and In force. " +
			"Values run from 0.3 at 1 (In force) to 2.46 at 29 (Bayes). For reference, a line marks 1 (Portfolio mean).",
		"denmark": "Diagram of 5 states: 00, 10, 11, 21 and 31. It has 15 arrows, for 0 claims, 1 claim and 2+ claims. The entry is 11.",
		"empty":   "Chart. It has no values.",
	} {
		if got := Describe(charts[name]); got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

// BenchmarkPage does what a page needs of one figure.
func BenchmarkPage(b *testing.B) {
	charts := gallery()
	for _, name := range []string{"curves", "bars29", "ordered", "frontier", "steps23"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Describe(charts[name])
				for _, l := range layouts {
					must(SVG(charts[name], l))
					must(Options(charts[name], l))
				}
			}
		})
	}
}

func BenchmarkExport(b *testing.B) {
	for name, export := range map[string]func(*document.Chart) ([]byte, error){"png": PNG, "pdf": PDF} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				must(export(fits()))
			}
		})
	}
}
