package reports

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"example.com/meritbook/reports/internal/document"
	"example.com/meritbook/reports/internal/notebook"
	"example.com/meritbook/reports/internal/output"
)

// sectionNames lists the sections that a notebook can include as meritbook:NAME.
func sectionNames() []string {
	var names []string
	for _, s := range bundledIn("sections") {
		names = append(names, s.name)
	}
	return names
}

// opener finds what a notebook includes. A path starts from the file in which the include stands.
func (j job) opener(s source) notebook.Opener {
	return func(name string, from notebook.File) (notebook.File, error) {
		if section, ok := strings.CutPrefix(name, document.BundledSection); ok {
			if !slices.Contains(sectionNames(), section) {
				return notebook.File{}, fmt.Errorf("there is no such section; the bundled ones are %s",
					document.Listing(sectionNames()))
			}
			content, err := bundled.ReadFile("sections/" + section + ".md")
			return notebook.File{
				Name:    name,
				Content: content,
				Input:   document.Input{Name: name, SHA256: output.Hash(content)},
			}, err
		}
		path := beside(filepath.Dir(from.Input.Path), filepath.FromSlash(name))
		j.opening(path)
		content, err := notebook.ReadAtMost(path, notebook.MaxSize)
		recorded, errRel := filepath.Rel(s.dir(), path)
		if errRel != nil {
			recorded = path
		}
		input := document.Input{Name: filepath.ToSlash(recorded), SHA256: output.Hash(content), Path: path}
		return notebook.File{Name: path, Content: content, Input: input}, err
	}
}
