package source

import (
	"encoding/xml"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
)

// maxUnpacked is the most bytes that a workbook may hold once unpacked.
const maxUnpacked = 1 << 30

// workbook is what the sheets of an xlsx file share.
//
// The parts are read here and not by excelize, whose stream of rows shows no
// formulas, formats or merged cells, and which holds a sheet whole to give them.
type workbook struct {
	archive *zip.Reader
	sheets  []sheet
	texts   []string
	styles  []cellStyle
	dates   notation.Dates
	stale   bool // it asks to be calculated when it is opened, so its formulas' values mean nothing
}

type sheet struct {
	name, part string
	hidden     bool
}

func (t *Table) openWorkbook(at io.ReaderAt, size int64, packing string, opt Options) error {
	book := new(workbook)
	if err := guard("workbook", func() error { return book.open(at, size) }); err != nil {
		return err
	}
	chosen, err := book.chooseSheet(opt)
	if err != nil {
		return err
	}
	merges, err := book.mergesOf(chosen)
	if err != nil {
		return err
	}
	s := sampler{limit: sampleRows}
	if err := (&sheetWalk{workbook: book, merges: merges}).walk(chosen, s.add); err != nil {
		return err
	}
	if len(s.rows) == 0 {
		return fault.At(0, "sheet %s is empty", fault.Quote(chosen.name))
	}
	if err := t.setHeader(s.rows, findHeader(s.rows, opt.Score).index); err != nil {
		return err
	}
	t.Dates = book.dates
	t.format = func() string {
		return "an xlsx workbook" + packing + ", of which sheet " + fault.Quote(chosen.name) + " was read"
	}
	header := t.Header
	t.scan = inOrder(func(uses []Use, yield func(*Record) bool) error {
		w := &sheetWalk{workbook: book, merges: merges, after: t.HeaderLine, header: header, uses: uses}
		err := w.walk(chosen, yield)
		if w.hidden.Count > 0 {
			t.notes.Warn("%s hidden or filtered out in the workbook, first row %d; "+
				"hidden rows are read like the others.",
				fault.Count(w.hidden.Count, "row is", "rows are"), w.hidden.First)
		}
		return err
	})
	return nil
}

func (b *workbook) open(at io.ReaderAt, size int64) (err error) {
	b.archive, err = zip.NewReader(at, size)
	if err != nil {
		return err
	}
	main, err := checkArchive(b.archive)
	if err != nil {
		return err
	}
	var index struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := b.unmarshal(main, &index); err != nil {
		return err
	}
	b.stale = index.Calculation.OnLoad
	b.dates.Epoch = notation.Epoch1900
	if index.Properties.From1904 {
		b.dates.Epoch = notation.Epoch1904
	}
	parts, err := b.relatives(main)
	if err != nil {
		return err
	}
	for _, s := range index.Sheets {
		b.sheets = append(b.sheets, sheet{s.Name, parts[s.ID], s.State != "" && s.State != "visible"})
	}
	return errors.Join(b.readTexts(parts["sharedStrings"]), b.readStyles(parts["styles"]))
}

// checkArchive finds the main part. It goes by the declared sizes, which archive/zip holds each part to.
func checkArchive(archive *zip.Reader) (main string, err error) {
	unpacked := uint64(0)
	for _, part := range archive.File {
		unpacked += min(part.UncompressedSize64, maxUnpacked+1)
		if unpacked > maxUnpacked {
			return "", fault.At(0, "the workbook unpacks to more than the limit of %d GiB; save it as CSV",
				maxUnpacked>>30)
		}
		if strings.HasSuffix(partName(part.Name), "workbook.xml") {
			main = partName(part.Name)
		}
	}
	if main == "" {
		return "", fault.At(0, "the file is a zip archive but no xlsx workbook; unpack it, or save it as xlsx or CSV")
	}
	return main, nil
}

func partName(name string) string {
	return strings.TrimPrefix(strings.ToLower(strings.ReplaceAll(name, `\`, "/")), "/")
}

// readPart hands a part's bytes to use.
func (b *workbook) readPart(name string, use func(io.Reader) error) error {
	i := slices.IndexFunc(b.archive.File, func(f *zip.File) bool { return partName(f.Name) == partName(name) })
	if i < 0 {
		return errors.New("a part of it is missing")
	}
	r, err := b.archive.File[i].Open()
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }() // it was only read
	return use(r)
}

func (b *workbook) unmarshal(part string, into any) error {
	return b.readPart(part, func(r io.Reader) error { return xml.NewDecoder(r).Decode(into) })
}

// relatives lists the parts that a part refers to, both by id and by kind.
func (b *workbook) relatives(part string) (map[string]string, error) {
	var list struct {
		Links []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	folder, name := path.Split(part)
	err := b.unmarshal(folder+"_rels/"+name+".rels", &list)
	parts := map[string]string{}
	for _, link := range list.Links {
		if !path.IsAbs(link.Target) {
			link.Target = path.Join(folder, link.Target)
		}
		parts[link.ID] = link.Target
		parts[path.Base(link.Type)] = link.Target
	}
	return parts, err
}

// chooseSheet takes the sheet that was named, or the only visible one with a fitting header.
func (b *workbook) chooseSheet(opt Options) (sheet, error) {
	if len(b.sheets) == 0 {
		return sheet{}, fault.At(0, "the workbook has no sheets")
	}
	if opt.Sheet != "" {
		return b.namedSheet(opt.Sheet)
	}
	shown := slices.DeleteFunc(slices.Clone(b.sheets), func(s sheet) bool { return s.hidden })
	if len(shown) == 0 {
		shown = b.sheets
	}
	if len(shown) == 1 {
		return shown[0], nil
	}
	var filled, fitting []sheet
	for _, candidate := range shown {
		s := sampler{limit: headerRows}
		if err := (&sheetWalk{workbook: b}).walk(candidate, s.add); err != nil {
			return sheet{}, err
		}
		if len(s.rows) > 0 {
			filled = append(filled, candidate)
		}
		c := findHeader(s.rows, opt.Score)
		if c.score > 0 && slices.ContainsFunc(s.rows[c.index+1:], hasValue) {
			fitting = append(fitting, candidate)
		}
	}
	if len(fitting) == 0 {
		fitting = filled
	}
	switch len(fitting) {
	case 0:
		return shown[0], nil
	case 1:
		return fitting[0], nil
	}
	return sheet{}, fault.At(0, "the table could be on sheet %s", sheetNames(fitting, "or")).
		Settle("say which", "sheet", fault.Any)
}

func (b *workbook) namedSheet(name string) (sheet, error) {
	for _, s := range b.sheets {
		if strings.EqualFold(notation.Clean(s.name), notation.Clean(name)) {
			return s, nil
		}
	}
	return sheet{}, fault.At(0, "there is no sheet %s, only %s", fault.Quote(name), sheetNames(b.sheets, "and")).
		Settle("say which", "sheet", fault.Any)
}

func sheetNames(sheets []sheet, conjunction string) string {
	var names []string
	for _, s := range sheets {
		names = append(names, s.name)
	}
	return fault.QuoteList(names, conjunction)
}
