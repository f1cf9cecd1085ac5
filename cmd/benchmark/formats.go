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

// formats sets Parquet beside the same rows as text, and beside itself on one core.
func (b *bench) formats() table {
	text := after(b.repeated, b.eval(reduction("repeated.csv")))
	groups, groupsOnOneCore := b.parquet("groups.parquet", 1<<20)
	whole, wholeOnOneCore := b.parquet("whole.parquet", 1<<40)
	return table{"| The file repeated 8 times | First | Second | Second's time over first's |", []job{
		{"Parquet in groups of a million rows, and CSV", groups, text, exactly},
		{"Parquet in one row group, and CSV", whole, text, exactly},
		{"Parquet in groups of a million rows: all cores, and one", groups, groupsOnOneCore, exactly},
		{"Parquet in one row group: all cores, and one", whole, wholeOnOneCore, exactly},
	}}
}

// parquet reduces a Parquet file that is made when it is first needed.
func (b *bench) parquet(file string, groupRows int64) (allCores, oneCore side) {
	made := sync.OnceValue(func() error {
		return b.save(file, func(w io.Writer) error { return b.writeParquet(w, groupRows) })
	})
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
	const file = "policies.xlsx"
	made := sync.OnceValue(func() error {
		return b.save(file, func(w io.Writer) error { return b.writeWorkbook(w, 200_000) })
	})
	code := fmt.Sprintf("p = read_claims(%q, factors = %s)\n[p.policies, p.claims, p.exposure]", file, textFactors)
	return after(made, b.eval(code)), after(made, b.script("workbook.R", file))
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
