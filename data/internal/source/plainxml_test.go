package source

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// decoderOnly leaves every element to encoding/xml.
type decoderOnly struct{ element }

func (decoderOnly) match(*plainXML) bool { return false }

// storedIn gives the rows and the shared texts of a part.
func storedIn(part string, through func(element) element) (found []any, err error) {
	var row storedRow
	err = eachElement(strings.NewReader(part), "row", through(&row), func() bool {
		found = append(found, storedRow{row.line, row.hidden, append([]storedCell(nil), row.cells...)})
		return true
	})
	if err != nil {
		return nil, err
	}
	var text richText
	err = eachElement(strings.NewReader(part), "si", through(&text), func() bool {
		found = append(found, text.String())
		return true
	})
	return found, err
}

// checkAgainstDecoder reports whether the decoder takes the part.
func checkAgainstDecoder(t *testing.T, part string) bool {
	t.Helper()
	got, err := storedIn(part, func(e element) element { return e })
	want, refused := storedIn(part, func(e element) element { return decoderOnly{e} })
	if refused == nil && (err != nil || !reflect.DeepEqual(got, want)) {
		t.Fatalf("%.500s\ngives %.500s, %v\nwant %.500s", part, fmt.Sprint(got), err, fmt.Sprint(want))
	}
	return refused == nil
}

var (
	plainRows = []string{
		`<row r="2" spans="1:2" x14ac:dyDescent="0.25"><c r="A2" s="1" t="s"><v>0</v></c><c r="AB2" s="2"/></row>`,
		`<row r="3" hidden="1" />`,
		`<row><c><v>1.5E-3</v></c><c t="str"><f>A1&amp;""</f><v></v></c><c><f t="shared" si="0"/></c></row>`,
		`<row><c t="inlineStr"><is><t xml:space="preserve"> Rhône_x000D_</t></is></c><c></c></row>`,
	}
	otherElements = []string{
		`<row r='4'><c r = "B4"><v>1&#48;</v></c></row>`,
		"<row>\n <c\tt=\"str\"><v>a\r\nb</v></c>\n</row>",
		`<x:row><x:c><x:v>7</x:v></x:c></x:row>`,
		`<!-- <row><c><v>9</v></c></row> -->`,
		`<row><c><v><![CDATA[</v></c></row>]]></v></c><col/><extLst><c/></extLst></row>`,
		`<row xmlns:r="5"><c r="&#65;1"><v/></c><c><is><r><t>a</t></r><rPh><t>b</t></rPh></is></c></row>`,
		`<rowBreaks/>`,
		`<si><t>a</t></si><si><t>R&amp;D</t></si><si><t/></si><si><t>b</t><rPh><t>c</t></rPh></si><si><t>d</t></si>`,
		`<si><r><t>a</t></r><r><t>b</t></r></si><si><t>c</t></si>`,
	}
)

func TestUsualRowsNeedNoDecoder(t *testing.T) {
	for _, row := range plainRows {
		p := plainXML{row}
		if !new(storedRow).match(&p) || p.rest != "" {
			t.Errorf("%s is not matched at %s", row, p.rest)
		}
	}
}

// The part is long enough for the ends of windows to fall within elements.
func TestPlainAndOtherElementsMix(t *testing.T) {
	long := `<row><c t="str"><v>` + strings.Repeat("é", 5*leastWindow) + `</v></c></row>`
	all := slices.Concat(plainRows, otherElements)
	var part strings.Builder
	for i := range 10_000 {
		part.WriteString(all[i%len(all)] + all[i/len(all)%len(all)])
		if i%4000 == 0 {
			part.WriteString(long)
		}
	}
	if !checkAgainstDecoder(t, "<sheetData>"+part.String()+"</sheetData>") {
		t.Error("the decoder refuses the part")
	}
}

func TestBrokenRowsAreRefused(t *testing.T) {
	whole := "<sheetData><row/>" + plainRows[0] + "</sheetData>"
	parts := []string{
		strings.Replace(whole, "AB2", "2AB", 1),
		strings.Replace(whole, "</v>", "", 1),
		strings.Replace(whole, ">0<", ">\xff<", 1),
	}
	for end := 1; end < len(whole); end++ {
		parts = append(parts, whole[:end])
	}
	for _, part := range parts {
		if _, err := storedIn(part, func(e element) element { return e }); err == nil {
			t.Errorf("%q passes", part)
		}
	}
}

func FuzzPlainXML(f *testing.F) {
	for _, text := range slices.Concat(plainRows, otherElements) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { checkAgainstDecoder(t, "<a><row/>"+text+"<si/>"+text+"</a>") })
}
