package data

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/source"
)

// read opens a source as a table, hands it to use, and names the source in any error.
func (e Env) read(name string, s shelf, opt source.Options, use func(*source.Table) error) (Input, error) {
	in := Input{Name: name}
	var progress func(done, total int64)
	if e.Progress != nil {
		progress = func(done, total int64) { e.Progress(name, done, total) }
	}
	var raw *source.Bytes
	if entry, ok := s.entries[name]; ok {
		content, err := bundledFiles.ReadFile(s.folder + "/" + name + ".csv")
		if err != nil {
			return in, inFile(name, err)
		}
		in.Bundled, in.Credit = true, entry.credit
		raw = source.New(bytes.NewReader(content), e.Hash, nil)
	} else if name == "-" {
		if e.Stdin == nil {
			return in, inFile(name, errors.New("it is not available here; name a file"))
		}
		raw = source.New(e.Stdin, e.Hash, progress)
	} else {
		if in.Path = name; !filepath.IsAbs(name) {
			in.Path = filepath.Join(e.Dir, name)
		}
		file, info, err := openFile(in, s)
		if err != nil {
			return in, inFile(name, err)
		}
		defer func() { _ = file.Close() }() // it was only read
		if raw = source.New(file, e.Hash, progress); info.Mode().IsRegular() {
			raw.At, raw.Size = file, info.Size()
		}
	}
	t, err := source.Open(raw, opt)
	if err != nil {
		return in, inFile(name, err)
	}
	defer t.Close()
	if err = use(t); err == nil {
		in.SHA256, err = raw.Finish()
	}
	if err != nil {
		return in, inFile(name, err)
	}
	return in, nil
}

func openFile(in Input, s shelf) (*os.File, fs.FileInfo, error) {
	info, err := os.Stat(in.Path)
	switch {
	case in.Name == "" || errors.Is(err, fs.ErrNotExist):
		return nil, nil, s.missing(in.Name)
	case err != nil:
		return nil, nil, source.Unreadable(err)
	case info.IsDir():
		return nil, nil, errors.New("it is a folder, not a file")
	}
	file, err := os.Open(in.Path)
	if err != nil {
		return nil, nil, source.Unreadable(err)
	}
	return file, info, nil
}

// missing words the error for a source that is neither a file nor on the shelf.
func (s shelf) missing(name string) error {
	names := s.names()
	nearest := fault.Nearest(stem(name), names)
	var longer []string
	for _, n := range names {
		if strings.HasPrefix(n, strings.ToLower(stem(name))+"-") {
			longer = append(longer, n)
		}
	}
	switch {
	case nearest != "" && (longer == nil || strings.EqualFold(nearest, stem(name))):
		return fmt.Errorf("there is no such file; did you mean the bundled %q?", nearest)
	case longer != nil:
		return fmt.Errorf("there is no such file; did you mean the bundled %s?", fault.QuoteList(longer, "or"))
	case strings.ContainsAny(name, `./\`):
		return errors.New("there is no such file")
	}
	return fmt.Errorf("there is no such file, and the bundled names are %s", fault.List(names, "and"))
}

// stem is a file's name without its folder and endings.
func stem(name string) string {
	name = strings.TrimSuffix(filepath.Base(name), ".gz")
	if short := strings.TrimSuffix(name, filepath.Ext(name)); short != "" {
		return short
	}
	return name
}
