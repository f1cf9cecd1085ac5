package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"sync"

	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"
)

// The files that are made of policies.csv.
const (
	parquetInGroups = "groups.parquet"
	parquetWhole    = "whole.parquet"
	workbookFile    = "policies.xlsx"
)

// formats sets Parquet beside the same rows as text, and beside itself on one core.
func (b *bench) formats() table {
	text := after(b.repeated, b.eval(reduction("repeated.csv")))
	groups, groupsOnOneCore := b.parquet(parquetInGroups)
	whole, wholeOnOneCore := b.parquet(parquetWhole)
	return table{"| The file repeated 8 times | First | Second | Second's time over first's |", []job{
		{"Parquet in groups of a million rows, and CSV", groups, text, exactly},
		{"Parquet in one row group, and CSV", whole, text, exactly},
		{"Parquet in groups of a million rows: all cores, and one", groups, groupsOnOneCore, exactly},
		{"Parquet in one row group: all cores, and one", whole, wholeOnOneCore, exactly},
	}}
}

// converted makes one of the files when it is first called. That takes a process of its own,
// since the memory that it leaves behind would count towards the peak of every later side.
func (b *bench) converted(file string) (made func() error) {
	return sync.OnceValue(func() error {
		self, err := os.Executable()
		if err == nil {
			_, err = timed(b.command(self, "-convert", file))
		}
		return err
	})
}

// convert writes the policies in the format that a file's name stands for.
func (b *bench) convert(file string) error {
	write := map[string]func(io.Writer) error{
		parquetInGroups: func(w io.Writer) error { return b.writeParquet(w, 1<<20) },
		parquetWhole:    func(w io.Writer) error { return b.writeParquet(w, 1<<40) },
		workbookFile:    func(w io.Writer) error { return b.writeWorkbook(w, 200_000) },
	}[file]
	if write == nil {
		return fmt.Errorf("there is no way to make %s", file)
	}
	return b.save(file, write)
}

// parquet reduces a Parquet file.
func (b *bench) parquet(file string) (allCores, oneCore side) {
	made := b.converted(file)
	return after(made, b.eval(reduction(file))), after(made, b.eval(reduction(file), "GOMAXPROCS=1"))
}

// writeParquet writes the repeated policies as Arrow would:
// with dictionaries of up to 1 MiB, snappy, and room for nulls.
func (b *bench) writeParquet(w io.Writer, groupRows int64) error {
	header, policies, err := b.policyCells()
	if err != nil {
		return err
	}
	fields := parquet.Group{}
	for i, name := range header {
		kind := parquet.String()
		if _, isNumber := policies[0][i].(float64); isNumber {
			kind = parquet.Leaf(parquet.DoubleType)
		}
		fields[name] = parquet.Optional(parquet.Encoded(kind, &parquet.RLEDictionary))
	}
	schema := parquet.NewSchema("policies", fields)
	writer := parquet.NewWriter(w, schema, parquet.Compression(&parquet.Snappy),
		parquet.DictionaryMaxBytes(1<<20), parquet.MaxRowsPerRowGroup(groupRows))
	var places []int
	for _, name := range header {
		leaf, _ := schema.Lookup(name) // the schema is made of these names
		places = append(places, leaf.ColumnIndex)
	}
	for batch := range slices.Chunk(slices.Repeat(policies, repeats), 1024) {
		rows := make([]parquet.Row, len(batch))
		for n, cells := range batch {
			rows[n] = make(parquet.Row, len(cells))
			for i, cell := range cells {
				rows[n][places[i]] = parquet.ValueOf(cell).Level(0, 1, places[i])
			}
		}
		if _, err := writer.WriteRows(rows); err != nil {
			return err
		}
	}
	return writer.Close()
}

// workbooks gives both sides of the reading of the first 200,000 policies from a workbook.
func (b *bench) workbooks() (ours, their side) {
	made := b.converted(workbookFile)
	code := fmt.Sprintf(`p = read_claims(%q, factors = %s)
[p.policies, p.claims, p.exposure]`, workbookFile, textFactors)
	return after(made, b.eval(code)), after(made, b.script("workbook.R", workbookFile))
}

// writeWorkbook keeps the texts in a shared list, as Excel does and excelize's stream does not.
func (b *bench) writeWorkbook(w io.Writer, most int) error {
	header, policies, err := b.policyCells()
	if err != nil {
		return err
	}
	book := excelize.NewFile()
	err = book.SetSheetRow("Sheet1", "A1", &header)
	for i := 0; i < min(most, len(policies)) && err == nil; i++ {
		err = book.SetSheetRow("Sheet1", fmt.Sprint("A", i+2), &policies[i])
	}
	return errors.Join(err, book.Write(w), book.Close())
}

// policyCells reads the policy file into numbers and texts.
func (b *bench) policyCells() (header []string, policies [][]any, err error) {
	file, err := os.Open(filepath.Join(b.folder, "policies.csv"))
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, nil, err
	}
	if len(rows) < 2 {
		return nil, nil, errors.New("the policy file has no rows")
	}
	for _, row := range rows[1:] {
		cells := make([]any, len(row))
		for i, text := range row {
			cells[i] = text
			if x, err := strconv.ParseFloat(text, 64); err == nil {
				cells[i] = x
			}
		}
		policies = append(policies, cells)
	}
	return rows[0], policies, nil
}
