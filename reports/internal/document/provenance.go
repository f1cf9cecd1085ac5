package document

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// BundledSection starts the name of a section that comes with the program.
const BundledSection = "meritbook:"

// shortened cuts what only the manifest needs in full.
func shortened(text string) string {
	const longest = 240
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return text
}

// Provenance is the closing section: what the report was made from, and by what.
// Folders and parameters are left to the manifest, since a page is sent to others.
func (d *Document) Provenance(versions string) []Block {
	literal := func(text string) *Inline { return &Inline{Style: Literal, Text: text} }
	list := &List{}
	add := func(words ...*Inline) { list.Items = append(list.Items, []Block{&Paragraph{Text: words}}) }
	for _, in := range d.Inputs {
		if strings.HasPrefix(in.Name, BundledSection) { // the version stands for it
			continue
		}
		credit := ""
		if in.Credit != "" {
			credit = " " + in.Credit
		}
		name := &Inline{Style: Strong, Children: Words(filepath.Base(in.Name))}
		hash := literal(in.SHA256[:min(16, len(in.SHA256))] + "…")
		add(name, &Inline{Text: ", SHA-256 "}, hash, &Inline{Text: "." + credit})
	}
	seeds := map[string][]string{}
	for _, s := range d.Seeds {
		seeds[s.Name] = append(seeds[s.Name], s.JSON)
	}
	for _, function := range slices.Sorted(maps.Keys(seeds)) {
		listed := shortened(strings.Join(seeds[function], ", "))
		add(&Inline{Text: "Seeds of "}, literal(function), &Inline{Text: ": " + listed})
	}
	return []Block{
		&Heading{Level: 2, ID: "inputs-and-versions", Text: Words("Inputs and versions")},
		list,
		&Paragraph{Text: Words(versions)},
	}
}
