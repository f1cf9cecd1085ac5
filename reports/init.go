package reports

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"example.com/meritbook/reports/internal/html"
	"example.com/meritbook/templates"
)

// Init copies the bundled notebooks and the page templates into a folder, and
// lists what it wrote. If any of the files exists, it writes nothing.
func Init(folder string) ([]string, error) {
	files := map[string][]byte{}
	for _, s := range bundledIn("*") {
		files[filepath.Join(folder, s.file)] = s.content
	}
	for _, name := range html.ThemeFiles {
		files[filepath.Join(folder, "templates", name)], _ = fs.ReadFile(templates.Files, name) // embedded
	}
	paths := slices.Sorted(maps.Keys(files))
	for _, path := range paths {
		if _, err := os.Lstat(path); err == nil {
			return nil, fmt.Errorf("%s exists, so nothing was written; choose another folder", path)
		}
	}
	if err := os.MkdirAll(filepath.Join(folder, "templates"), 0o777); err != nil {
		return nil, err
	}
	for _, path := range paths {
		if err := create(path, bytes.NewReader(files[path])); err != nil {
			return nil, err
		}
	}
	return paths, nil
}
