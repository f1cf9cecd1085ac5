package markdown

import (
	"strings"

	"example.com/meritbook/reports/internal/document"
	"example.com/meritbook/reports/internal/tex"
)

// dollar is how GitHub is told that the sign starts no formula. It looks for those after escapes are gone.
const dollar = "<span>$</span>"

var special = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "<", "&lt;", "&", "&amp;",
	"|", `\|`, "$", dollar, "~", `\~`, "#", `\#`, "\n", " ", "\r", " ", "\t", " ",
)

// escape keeps text as text.
func escape(text string) string { return special.Replace(strings.ToValidUTF8(text, "\uFFFD")) }

var inAddress = strings.NewReplacer(" ", "%20", "(", "%28", ")", "%29", "<", "%3C", ">", "%3E", `\`, "%5C", "\n", "%0A")

func link(text, address string) string { return "[" + text + "](" + inAddress.Replace(address) + ")" }

func image(description, address string) string {
	return "!" + link(strings.ReplaceAll(escape(description), dollar, "$"), address)
}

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
			b.WriteString(code(in.Text))
		case document.Link:
			b.WriteString(link(w.inlines(in.Children), in.Target))
		case document.Picture:
			path := w.name + "/images/" + in.Image.File
			w.images[path] = in.Image.Data
			b.WriteString(image(in.Text, document.Address(path)))
		case document.Maths:
			b.WriteString("$" + code(tex.Portable(in.Text)) + "$")
		case document.DisplayMaths: // where no block can stand
			b.WriteString("$" + code(`\displaystyle `+tex.Portable(in.Text)) + "$")
		case document.Break:
			b.WriteString("\\\n")
		}
	}
	return b.String()
}

// code makes a span of a text, in which nothing is markup.
func code(text string) string {
	run := backticks(text, 1)
	if len(run) > 1 {
		text = " " + text + " "
	}
	return run + text + run
}
