package export

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
)

const stylesFile = "word/styles.xml"

// CheckReference is an error unless some content is a Word file.
func CheckReference(content []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err == nil {
		_, err = fs.Stat(archive, stylesFile)
	}
	if err != nil {
		return errors.New("it is not a Word file in the format .docx")
	}
	return nil
}

// The paragraph styles that pandoc does not have. A user's reference may define them too.
const (
	tableText     = "Table Text"
	wideTableText = "Wide Table Text"
	exhibitNote   = "Exhibit Note"
)

// paragraphStyle writes a style. Its size is in half points.
func paragraphStyle(name string, size int, spacing string) string {
	const style = `<w:style w:type="paragraph" w:customStyle="1" w:styleId="%s"><w:name w:val="%s"/><w:basedOn w:val="Normal"/><w:qFormat/>` +
		`<w:pPr><w:spacing %s/></w:pPr><w:rPr><w:sz w:val="%d"/></w:rPr></w:style>`
	return fmt.Sprintf(style, bytes.ReplaceAll([]byte(name), []byte(" "), nil), name, spacing, size)
}

// tableStyle has three rules and no vertical ones, as the pages have.
const tableStyle = `<w:style w:type="table" w:default="1" w:styleId="Table"><w:name w:val="Table"/><w:basedOn w:val="TableNormal"/><w:qFormat/>
<w:tblPr><w:tblBorders><w:top w:val="single" w:sz="8"/><w:bottom w:val="single" w:sz="8"/></w:tblBorders>
<w:tblCellMar><w:left w:w="60" w:type="dxa"/><w:right w:w="60" w:type="dxa"/></w:tblCellMar></w:tblPr>
<w:tblStylePr w:type="firstRow"><w:rPr><w:b/></w:rPr><w:tcPr><w:tcBorders><w:top w:val="single" w:sz="8"/><w:bottom w:val="single" w:sz="4"/></w:tcBorders>
<w:vAlign w:val="bottom"/></w:tcPr></w:tblStylePr></w:style>`

// withOurStyles changes pandoc's own reference, whose tables are in the type of the text and so too wide for a page.
func withOurStyles(reference []byte) ([]byte, error) {
	archive, err := zip.NewReader(bytes.NewReader(reference), int64(len(reference)))
	if err != nil {
		return nil, fmt.Errorf("pandoc's reference.docx: %w", err)
	}
	var changed bytes.Buffer
	w := zip.NewWriter(&changed)
	for _, file := range archive.File {
		if file.Name != stylesFile {
			err = errors.Join(err, w.Copy(file))
		}
	}
	styles, errRead := fs.ReadFile(archive, stylesFile)
	const tight = `w:before="20" w:after="20"`
	ours := tableStyle + paragraphStyle(tableText, 18, tight) + paragraphStyle(wideTableText, 14, tight) +
		paragraphStyle(exhibitNote, 18, `w:before="80" w:after="200"`)
	styles = regexp.MustCompile(`(?s)<w:style [^>]*w:styleId="Table".*?</w:style>`).ReplaceAll(styles, nil)
	styles = bytes.Replace(styles, []byte("</w:styles>"), []byte(ours+"</w:styles>"), 1)
	part, errCreate := w.Create(stylesFile)
	if err := errors.Join(err, errRead, errCreate); err != nil {
		return nil, fmt.Errorf("pandoc's reference.docx: %w", err)
	}
	_, err = part.Write(styles)
	err = errors.Join(err, w.Close())
	return changed.Bytes(), err
}
