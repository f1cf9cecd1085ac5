package source

import (
	"bytes"
	"errors"
	"path/filepath"
	"strings"

	"example.com/meritbook/internal/lazy"
)

// magicLength is enough of a file's start to tell its format.
const magicLength = 32

// In advice, FILE stands for the file's name and OUT for that of the CSV file to be made.
const (
	viaR       = `; export it with: Rscript -e 'write.csv(`
	toCSV      = `, "OUT", row.names = FALSE)'`
	rWorkspace = "an R data file" + viaR + `get(load("FILE")[1])` + toCSV
	rObject    = "an R data file" + viaR + `readRDS("FILE")` + toCSV
	sasMagic   = "\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\xc2\xea\x81\x60"
)

var foreign = []struct{ magic, what string }{
	{"RDX2\n", rWorkspace}, {"RDX3\n", rWorkspace}, {"RDA2\n", rWorkspace}, {"RDA3\n", rWorkspace},
	{"X\n\x00\x00\x00", rObject},
	{sasMagic, `a SAS data set; export it in SAS with: proc export data="FILE" outfile="OUT" dbms=csv; run;` +
		` or in R with: write.csv(haven::read_sas("FILE"), "OUT", row.names = FALSE)`},
	{"HEADER RECORD*******LIB", "a SAS transport file" + viaR + `haven::read_xpt("FILE")` + toCSV},
	{"<stata_dta>", "a Stata data set" + viaR + `haven::read_dta("FILE")` + toCSV},
	{"$FL2@(#)", "an SPSS data set" + viaR + `haven::read_sav("FILE")` + toCSV},
	{"ARROW1\x00", "an Arrow or Feather file" + viaR + `arrow::read_feather("FILE")` + toCSV},
	{"PARE\x15", "an encrypted Parquet file; write it again without encryption"},
	{"\xd0\xcf\x11\xe0", `an xls workbook, or one with a password; save it as xlsx without one, ` +
		`or convert it with: soffice --convert-to xlsx "FILE"`},
	{"\x28\xb5\x2f\xfd", "compressed with Zstandard; unpack it, or use gzip"},
	{"\xfd7zXZ", "compressed with xz; unpack it, or use gzip"},
	{"BZh91AY", "compressed with bzip2; unpack it, or use gzip"},
	{"7z\xbc\xaf", "a 7-Zip archive; unpack it"},
	{"\x1f\x8b", "gzipped twice; unpack it"},
	{"%PDF-", "a PDF document; copy its table into a CSV file"},
	{"<?xml", "XML; save its table as CSV or xlsx"},
}

var safeInCommands = lazy.Regexp(`^[\pL\pN_./][\pL\pN_./ -]*$`)

// refuseForeign names a format that is not read, and says how to get a table out of it.
func refuseForeign(start []byte, name string) error {
	for _, f := range foreign {
		if !bytes.HasPrefix(start, []byte(f.magic)) {
			continue
		}
		what, ending := f.what, filepath.Ext(name)
		// R also packs its files with xz and bzip2, and then only their names show what they are.
		if strings.HasPrefix(what, "compressed") {
			switch strings.ToLower(ending) {
			case ".rda", ".rdata":
				what = rWorkspace
			case ".rds":
				what = rObject
			}
		}
		name = filepath.ToSlash(name)
		if safeInCommands().MatchString(name) {
			what = strings.NewReplacer("FILE", name, "OUT", strings.TrimSuffix(name, ending)+".csv").Replace(what)
		}
		return errors.New("the file is " + what)
	}
	return nil
}
