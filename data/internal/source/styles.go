package source

import (
	"maps"
	"strings"

	"example.com/meritbook/internal/lazy"
)

// cellStyle is what a cell's number format says of its value.
type cellStyle struct {
	date bool
	// decimals is how many the format always shows, or −1 if it fixes none.
	decimals int
}

// builtinFormats are those that a workbook uses without listing them, as far as they matter here.
var builtinFormats = map[int]string{
	1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00",
	37: "#,##0", 38: "#,##0", 39: "#,##0.00", 40: "#,##0.00",
}

func isBuiltinDate(id int) bool {
	return id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id == 36 || id >= 50 && id <= 58
}

var (
	formatLiterals = lazy.Regexp(`"[^"]*"|\[[^\]]*\]|[\\_*].`)
	fixedDecimals  = lazy.Regexp(`^[#,]*0(?:\.(0+))?$`)
)

func styleOf(code string) cellStyle {
	code, _, _ = strings.Cut(formatLiterals().ReplaceAllString(strings.ToLower(code), ""), ";")
	onlyDate := strings.ContainsAny(code, "yd") && !strings.ContainsAny(code, "#0")
	style := cellStyle{date: onlyDate || strings.Contains(code, "yy"), decimals: -1}
	if m := fixedDecimals().FindStringSubmatch(strings.TrimSpace(code)); m != nil {
		style.decimals = len(m[1])
	}
	return style
}

func (b *workbook) readStyles(part string) error {
	if part == "" {
		return nil
	}
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var list struct {
		Formats []format `xml:"numFmts>numFmt"`
		Styles  []format `xml:"cellXfs>xf"`
	}
	err := b.unmarshal(part, &list)
	codes := maps.Clone(builtinFormats)
	for _, f := range list.Formats {
		codes[f.ID] = f.Code
	}
	for _, s := range list.Styles {
		code, known := codes[s.ID]
		if !known && isBuiltinDate(s.ID) {
			code = "yy"
		}
		b.styles = append(b.styles, styleOf(code))
	}
	return err
}
