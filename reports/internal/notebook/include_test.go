package notebook

import (
	"os"
	"strings"
	"testing"
)

var parts = map[string]string{
	"plain.md":        "«y = x + 1»\nplain ¬= y¬",
	"section.md":      "---\nneeds: [x]\n---\n## Own\n«y = x + 1»\nown ¬= y¬",
	"refused.md":      "---\nneeds: []\n---\n## Fit\nhalf @tbl-a\n«fit(claim_counts([5]), 'negbin')»",
	"declined.md":     "---\nneeds: []\n---\n«leave_out('no panel')»",
	"broken.md":       "---\nneeds: []\n---\n\n«1 // 0»",
	"meritbook:wrong": "---\nneeds: []\n---\n## Ours\n«1 // 0»",
	"syntax.md":       "text\n\n«x = = 1»",
	"open.md":         "::: if True\nnever closed",
	"titled.md":       "---\ntitle: x\n---\n",
	"a.md":            "{{< include b.md >}}",
	"b.md":            "\n{{< include a.md >}}",
	"with space.md":   "- two",
}

func fileOf(name, text string) File {
	return File{Name: name, Content: []byte(strings.NewReplacer("\u00b4", "`", "¬", "`", "«", "```{starlark}\n", "»", "\n```").Replace(text))}
}

func openPart(name string, _ File) (File, error) {
	if text, ok := parts[name]; ok {
		return fileOf(name, text), nil
	}
	return File{}, os.ErrNotExist
}

func TestIncludes(t *testing.T) {
	for _, c := range [][2]string{
		{"«x = 1»\n{{< include plain.md >}}\nafter ¬= y¬", "plain 2\n\nafter 2"},
		{"«x, y = 1, 7»\n{{< include section.md >}}\nafter ¬= y¬", "own 2\n\nafter 7"},
		{"{{< include refused.md >}}\nafter", "## Fit\n\nLeft out: the portfolio has no claims, so there is no frequency to fit.\n\nafter"},
		{"{{< include declined.md >}}", "Left out: no panel."},
		{"{{< include meritbook:wrong >}}\nafter", "could not be computed: meritbook:wrong:6:3: floored division by zero"},
		{"::: if False\n{{< include broken.md >}}\n:::\nfine", "fine"},
		{"- one\n{{< include \"with space.md\" >}}", "- one\n- two"},
		{"```\n{{< include a.md >}}\n```", "{{< include a.md >}}"},
	} {
		if got, err := render(t, c[0]); err != nil || !strings.Contains(got, c[1]) {
			t.Errorf("%q gave %q, %v", c[0], got, err)
		}
	}
}

func TestErrorsPointIntoTheIncludedFile(t *testing.T) {
	for text, want := range map[string]string{
		"{{< include broken.md >}}":    "broken.md:6:3: floored division by zero (from n.md:1)\n    1 // 0",
		"{{< include syntax.md >}}":    "syntax.md:4:",
		"{{< include open.md >}}\n:::": "open.md:1:1: this block is never closed",
		"{{< include titled.md >}}":    "titled.md:2:1: front matter: unknown field",
		"\n{{< include section.md >}}": "n.md:2:1: undefined: x; this section needs it",
		"{{< include a.md >}}":         "b.md:2:1: the includes go in a circle: a.md → b.md → a.md",
		"{{< include gone.md >}}":      "n.md:1:1: include gone.md: file does not exist",
		"{{< include a.md >}} more":    "n.md:1:1: an include is alone on its line",
		"> {{< include a.md >}}":       "n.md:1:3: an include cannot stand inside",
	} {
		if _, err := render(t, text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q gave %v", text, err)
		}
	}
}
