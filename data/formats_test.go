package data_test

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/data"
)

const cleanFile = "region,power,exposure,claims\nRhône,3,0.1,0\nNord,10,1,2\nRhône,3,0.1,0\n,2,0.875,1\n"

var (
	cleanOptions   = options{Factors: []string{"region", "power"}}
	cleanPortfolio = &claims.Portfolio{
		Factors: []claims.Factor{
			{Name: "region", Levels: []string{"Nord", "Rhône", "(missing)"}},
			{Name: "power", Levels: []string{"2", "3", "10"}},
		},
		Cells: [][]int{{0, 2}, {1, 1}, {2, 0}},
		Rows: []claims.Row{
			{Cell: 0, Exposure: 1, Claims: 2, Weight: 1},
			{Cell: 1, Exposure: 0.1, Weight: 2},
			{Cell: 2, Exposure: 0.875, Claims: 1, Weight: 1},
		},
	}
	cleanCells = [][]any{
		{"Motor book"}, {}, {"region", "power", "exposure", "claims"},
		{"Rhône", 3, 0.1, 0}, {"Nord", 10.0, 1, 2}, {"Rhône", "3", "0.1", 0}, {nil, 2, 0.875, 1},
	}
)

func encoded(t testing.TB, e encoding.Encoding, text string) string {
	t.Helper()
	raw, err := e.NewEncoder().String(text)
	must(t, err)
	return raw
}

// workbook has sheets S1, S2… whose numbers are shown without decimals.
func workbook(t testing.TB, sheets ...[][]any) string {
	t.Helper()
	book := excelize.NewFile()
	rounded, err := book.NewStyle(&excelize.Style{NumFmt: 1})
	must(t, err)
	for i, rows := range sheets {
		name := fmt.Sprint("S", i+1)
		_, err := book.NewSheet(name)
		must(t, err)
		for n, row := range rows {
			must(t, book.SetSheetRow(name, fmt.Sprint("A", n+1), &row))
		}
		must(t, book.SetCellStyle(name, "A1", "D9", rounded))
	}
	raw, err := book.WriteToBuffer()
	must(t, errors.Join(err, book.Close()))
	return raw.String()
}

func parquetFile[T any](t testing.TB, rows ...T) string {
	t.Helper()
	var b bytes.Buffer
	must(t, parquet.Write(&b, rows, parquet.MaxRowsPerRowGroup(3)))
	return b.String()
}

func cleanParquet(t testing.TB) string {
	type row struct {
		Tags     []string `parquet:"tags,list"`
		Region   *string  `parquet:"region,dict,snappy"`
		Power    int64    `parquet:"power,decimal(2:10)"`
		Exposure float32  `parquet:"exposure"`
		Claims   float64  `parquet:"claims"`
	}
	return parquetFile(t,
		row{[]string{"a", "b"}, new("Rhône"), 300, 0.1, 0},
		row{nil, new("Nord"), 1000, 1, 2},
		row{nil, new("Rhône"), 300, 0.1, 0},
		row{nil, nil, 200, 0.875, 1})
}

func cleanForms(t testing.TB) map[string]string {
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanFile) }
	ruled := strings.Replace(swap(",", " | ", "\n", " |\n|"), "\n", "\n|---|---|---|---|\n", 1)
	return map[string]string{
		"clean":               cleanFile,
		"no last line break":  strings.TrimSpace(cleanFile),
		"Windows":             "\ufeff" + swap("\n", "\r\n") + "\x1a",
		"old Mac":             swap("\n", "\r"),
		"decimal commas":      "sep=;\n" + swap(",", ";", ".", ","),
		"tabs":                swap(",", "\t"),
		"Markdown":            "```\n|" + ruled + "\n```\n",
		"all quoted":          `"` + strings.TrimSuffix(swap(",", `","`, "\n", "\"\r\n\""), `"`),
		"spaces":              swap(",", " ,\u00a0", "\n", " \n"),
		"blank rows":          swap("\n", "\n\n,,,\n"),
		"trailing separators": swap("\n", ",\n"),
		"title":               "Claims, by policy\nExposure\n\n" + cleanFile,
		"comments":            swap("\nNord", "\n# checked\nNord"),
		"upper case header":   swap("region", "REGION", "claims", "Claim_Count"),
		"padded numbers":      swap(",3,", ",3.0,", ",2\n", ",2.00\n", "0.875", "8.75E-01"),
		"kept as text":        swap(",3,", `,="3",`, "0.875", "'0.875"),
		"quoted line break":   swap("Nord", "\"Nord\r\n\""),
		"Windows-1252":        encoded(t, charmap.Windows1252, cleanFile),
		"two encodings":       strings.Replace(cleanFile, "ô", "\xf4", 1),
		"UTF-16":              encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), swap(",", "\t")),
		"UTF-16, no mark":     encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), cleanFile),
		"gzip":                gzipped(t, cleanFile),
		"two gzip members":    gzipped(t, cleanFile[:40]) + gzipped(t, cleanFile[40:]),
		"xlsx":                workbook(t, [][]any{{"Notes on claims"}, {"Claims"}}, cleanCells),
		"gzipped xlsx":        gzipped(t, workbook(t, cleanCells)),
		"Parquet":             cleanParquet(t),
	}
}

func TestEveryFormGivesTheCleanPortfolio(t *testing.T) {
	for name, file := range cleanForms(t) {
		t.Run(name, func(t *testing.T) {
			for _, source := range []string{"f.csv", "-"} {
				env := folder(t, file)
				var done int64
				env.Stdin, env.Hash = strings.NewReader(file), true
				env.Progress = func(_ string, n, _ int64) { done = n }
				got, err := env.ReadClaims(source, cleanOptions)
				must(t, err)
				equal(t, got.Portfolio, cleanPortfolio)
				equal(t, got.Input.SHA256, fmt.Sprintf("%x", sha256.Sum256([]byte(file))))
				equal(t, done, int64(len(file)))
			}
		})
	}
}

func TestAlignedColumns(t *testing.T) {
	got := read(t, "Table 2\n claims   policies\n      0        900\n      1         90\n", options{})
	equal(t, got.Portfolio.Counts(), []float64{900, 90})
}

func TestCodePage(t *testing.T) {
	file := encoded(t, charmap.Windows1250, "claims,town\n0,Łódź\n")
	opt := options{Factors: []string{"town"}}
	holds(t, strings.Join(read(t, file, opt).Warnings, " "), "guessed|--encoding")
	opt.Encoding = "windows-1250"
	got := read(t, file, opt)
	equal(t, got.Portfolio.Factors[0].Levels, []string{"Łódź"})
	equal(t, len(got.Warnings), 0)
}

func TestThousandsKeptAsTextInAWorkbook(t *testing.T) {
	file := workbook(t, [][]any{{"claims", "policies"}, {0, "1.000"}, {1, 1}})
	holds(t, strings.Join(read(t, file, options{}).Warnings, " "), `1.000|decimal=","`)
	equal(t, read(t, file, options{Decimal: ","}).Portfolio.Counts(), []float64{1000, 1})
}

func TestSheets(t *testing.T) {
	env := folder(t, workbook(t, [][]any{{"claims"}, {1}}, [][]any{{"claims"}, {2}, {}, {"#REF!"}}))
	_, err := env.ReadClaims("f.csv", options{})
	refused(t, err, `"S1" or "S2"`, "sheet")
	_, err = env.ReadClaims("f.csv", options{Sheet: "S3"})
	refused(t, err, `no sheet "S3"`, "sheet")
	_, err = env.ReadClaims("f.csv", options{Sheet: "S2"})
	refused(t, err, "f.csv:4: |#REF!", "skip_invalid")
	got, err := env.ReadClaims("f.csv", options{Sheet: "s1"})
	must(t, err)
	equal(t, got.Portfolio.Claims(), 1)
}

// rezipped copies an archive through edit, which may change a part or its header.
func rezipped(t testing.TB, archive string, edit func(*zip.Writer, string, []byte) error) string {
	t.Helper()
	r, err := zip.NewReader(strings.NewReader(archive), int64(len(archive)))
	must(t, err)
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for _, part := range r.File {
		content, err := part.Open()
		must(t, err)
		raw, err := io.ReadAll(content)
		must(t, err)
		must(t, edit(w, part.Name, raw))
	}
	must(t, w.Close())
	return b.String()
}

func TestDamagedFiles(t *testing.T) {
	book, long := workbook(t, cleanCells), gzipped(t, "claims\n"+strings.Repeat("0\n1\n", 1<<19))
	type row struct {
		Claims *int32 `parquet:"claims"`
	}
	for name, c := range map[string]struct{ file, error, option string }{
		"short gzip":    {gzipped(t, cleanFile)[:40], "gzip", ""},
		"long gzip":     {long[:len(long)-4], "gzip|cut short", ""},
		"short Parquet": {cleanParquet(t)[:300], "Parquet", ""},
		"null claims":   {parquetFile(t, row{new(int32(0))}, row{}), `f.csv:2: |"claims" is empty`, "skip_invalid"},
		"short xlsx":    {book[:len(book)/2], "workbook", ""},
		"broken sheet": {rezipped(t, book, func(w *zip.Writer, name string, raw []byte) error {
			part, err := w.Create(name)
			if err == nil {
				_, err = part.Write(bytes.Replace(raw, []byte(`<row r="6"`), []byte(`<<row r="6"`), 1))
			}
			return err
		}), "workbook is damaged", ""},
		"huge workbook": {rezipped(t, book, func(w *zip.Writer, name string, _ []byte) error {
			_, err := w.CreateRaw(&zip.FileHeader{Name: name, UncompressedSize64: 1 << 29})
			return err
		}), "1 GiB", ""},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := folder(t, c.file).ReadClaims("f.csv", options{})
			refused(t, err, c.error, c.option)
		})
	}
}

func TestSources(t *testing.T) {
	env := folder(t, cleanFile)
	for source, want := range map[string]string{
		"buhlman":      `buhlman: there is no such file; did you mean the bundled "buhlmann"?`,
		"spain.csv":    `spain.csv: there is no such file; did you mean the bundled "spain"?`,
		"belgium":      `belgium: there is no such file; did you mean the bundled "belgium-1958" or "belgium-1975"?`,
		"a/motor.xlsx": "a/motor.xlsx: there is no such file",
		"b-*.csv":      "b-*.csv: no file fits the pattern",
		"-":            "standard input: it is not available here; name a file",
	} {
		_, err := env.ReadClaims(source, options{})
		equal(t, fmt.Sprint(err), want)
	}
	if _, err := env.ReadClaims("f.csv/x", options{}); err == nil || strings.Contains(err.Error(), env.Dir) {
		t.Errorf("want an error without the folder, got %v", err)
	}
	got, err := env.ReadClaims("f.csv", options{})
	must(t, err)
	in := got.Input
	if in.Name != "f.csv" || !strings.HasPrefix(in.Path, env.Dir) || in.Bundled || in.SHA256 != "" {
		t.Errorf("the input is %+v", in)
	}
	_, err = data.Env{}.ReadClaims(got.Input.Path, options{})
	must(t, err)
}
