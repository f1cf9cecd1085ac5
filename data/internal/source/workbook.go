package source

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/sync/errgroup"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
)

// MaxUnpacked is the most bytes that a workbook may hold once unpacked.
const MaxUnpacked = 1 << 30

func (t *Table) openWorkbook(at io.ReaderAt, size int64, packing string, opt Options) error {
	var book *excelize.File
	var sheets, shown []string
	var check errgroup.Group
	t.closers = append(t.closers, check.Wait)
	err := guard("workbook", func() error {
		archive, err := zip.NewReader(at, size)
		if err != nil {
			return err
		}
		if err := checkArchive(archive); err != nil {
			return err
		}
		check.Go(func() error { return guard("workbook", func() error { return checkSheets(archive) }) })
		// Raw values, because a cell's format may round what it shows.
		book, err = excelize.OpenReader(io.NewSectionReader(at, 0, size), excelize.Options{RawCellValue: true, UnzipSizeLimit: MaxUnpacked})
		if err != nil {
			return err
		}
		t.closers = append(t.closers, book.Close)
		sheets = book.GetSheetList()
		for _, sheet := range sheets {
			if visible, err := book.GetSheetVisible(sheet); visible && err == nil {
				shown = append(shown, sheet)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	sheet, err := chooseSheet(book, sheets, shown, opt)
	if err != nil {
		return err
	}
	s := sampler{limit: sampleRows}
	if err := walkSheet(book, sheet, 0, s.add); err != nil {
		return err
	}
	if len(s.rows) == 0 {
		return fault.At(0, "sheet %s is empty", fault.Quote(sheet))
	}
	t.format = func() string {
		return "an xlsx workbook" + packing + ", of which sheet " + fault.Quote(sheet) + " was read"
	}
	t.scan = inOrder(func(_ []int, yield func(*Record) bool) error {
		if err := walkSheet(book, sheet, t.HeaderLine, yield); err != nil {
			return err
		}
		return check.Wait()
	})
	return t.setHeader(s.rows, findHeader(s.rows, opt.Score).index)
}

// checkArchive goes by the declared sizes, which archive/zip holds each part to.
func checkArchive(archive *zip.Reader) error {
	unpacked, isWorkbook := uint64(0), false
	for _, part := range archive.File {
		if unpacked += min(part.UncompressedSize64, MaxUnpacked+1); unpacked > MaxUnpacked {
			return fault.At(0, "the workbook unpacks to more than the limit of %d GiB; save it as CSV", MaxUnpacked>>30)
		}
		isWorkbook = isWorkbook || strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml")
	}
	if !isWorkbook {
		return fault.At(0, "the file is a zip archive but no xlsx workbook; unpack it, or save it as xlsx or CSV")
	}
	return nil
}

// checkSheets finds broken XML, at which excelize ends a sheet without a word.
func checkSheets(archive *zip.Reader) error {
	for _, part := range archive.File {
		if path.Base(path.Dir(part.Name)) != "worksheets" || path.Ext(part.Name) != ".xml" {
			continue
		}
		r, err := part.Open()
		if err != nil {
			return err
		}
		decoder := xml.NewDecoder(r)
		for err == nil {
			_, err = decoder.Token()
		}
		if !errors.Is(err, io.EOF) {
			return errors.Join(err, r.Close())
		}
		if err := r.Close(); err != nil {
			return err
		}
	}
	return nil
}

// chooseSheet takes the sheet that was named, or the only visible one with a fitting header.
func chooseSheet(book *excelize.File, sheets, shown []string, opt Options) (string, error) {
	if len(sheets) == 0 {
		return "", fault.At(0, "the workbook has no sheets")
	}
	if opt.Sheet != "" {
		i := slices.IndexFunc(sheets, func(s string) bool { return strings.EqualFold(notation.Clean(s), notation.Clean(opt.Sheet)) })
		if i < 0 {
			return "", fault.At(0, "there is no sheet %s, only %s", fault.Quote(opt.Sheet), fault.QuoteList(sheets, "and")).
				Settle("say which", "sheet", fault.Any)
		}
		return sheets[i], nil
	}
	if len(shown) == 0 {
		shown = sheets
	}
	if len(shown) == 1 {
		return shown[0], nil
	}
	var filled, fitting []string
	for _, sheet := range shown {
		s := sampler{limit: headerRows}
		if err := walkSheet(book, sheet, 0, s.add); err != nil {
			return "", err
		}
		if len(s.rows) > 0 {
			filled = append(filled, sheet)
		}
		if c := findHeader(s.rows, opt.Score); c.score > 0 && slices.ContainsFunc(s.rows[c.index+1:], hasNumber) {
			fitting = append(fitting, sheet)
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
	return "", fault.At(0, "the table could be on sheet %s", fault.QuoteList(fitting, "or")).Settle("say which", "sheet", fault.Any)
}

// walkSheet yields the rows below the given one that are not blank.
func walkSheet(book *excelize.File, sheet string, after int, yield func(*Record) bool) error {
	return guard("workbook", func() error {
		rows, err := book.Rows(sheet)
		if err != nil {
			return err
		}
		var r Record
		for line := 1; rows.Next(); line++ {
			cells, err := rows.Columns()
			if err != nil {
				return errors.Join(err, rows.Close())
			}
			r.Reset(line)
			r.Append(cells...)
			if line > after && !r.Blank() && !yield(&r) {
				break
			}
		}
		return errors.Join(rows.Error(), rows.Close())
	})
}
