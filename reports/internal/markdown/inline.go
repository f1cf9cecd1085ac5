package markdown

import (
	"strings"

	"example.com/meritbook/reports/internal/document"
)

var special = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "<", "&lt;", "&", "&amp;",
	"|", `\|`, "$", `\$`, "~", `\~`, "#", `\#`, "\n", " ", "\r", " ", "\t", " ",
)

// escape keeps text as text.
func escape(text string) string { return special.Replace(strings.ToValidUTF8(text, "\uFFFD")) }

var inAddress = strings.NewReplacer(" ", "%20", "(", "%28", ")", "%29", "<", "%3C", ">", "%3E", `\`, "%5C", "\n", "%0A")

func link(text, address string) string { return "[" + text + "](" + inAddress.Replace(address) + ")" }

// backticks is a run of at least the given length that the text does not hold.
func backticks(text string, least int) string {
	run := strings.Repeat("`", least)
	for strings.Contains(text, run) {
		run += "`"
	}
	return run
}

var marks = map[document.Style]string{document.Emphasis: "*", document.Strong: "**", document.Struck: "~~"}

func (w *writer) inlines(text []*document.Inline) string {
	var b strings.Builder
	for _, in := range text {
		switch in.Style {
		case document.Plain:
			b.WriteString(escape(in.Text))
		case document.Emphasis, document.Strong, document.Struck:
			if inner := strings.TrimSpace(w.inlines(in.Children)); inner != "" {
				b.WriteString(marks[in.Style] + inner + marks[in.Style])
			}
		case document.Literal:
			run, pad := backticks(in.Text, 1), ""
			if len(run) > 1 {
				pad = " "
			}
			b.WriteString(run + pad + in.Text + pad + run)
		case document.Link:
			b.WriteString(link(w.inlines(in.Children), in.Target))
		case document.Picture:
			path := w.name + "/images/" + in.Image.File
			w.images[path] = in.Image.Data
			b.WriteString("!" + link(escape(in.Text), document.Address(path)))
		case document.Maths:
			b.WriteString("$" + formula(in.Text) + "$")
		case document.DisplayMaths:
			b.WriteString("$$" + formula(in.Text) + "$$")
		case document.Break:
			b.WriteString("\\\n")
		}
	}
	return b.String()
}

// formula puts TeX on one line, with nothing that a reader without maths would take for a tag.
func formula(tex string) string {
	return strings.ReplaceAll(strings.Join(strings.Fields(strings.ReplaceAll(tex, "<", "< ")), " "), "< $", "<$")
}
