package data

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/source"
	"example.com/meritbook/internal/wording"
)

// opened is one file as a table.
type opened struct {
	*source.Table
	input Input
	raw   *source.Bytes
	file  *os.File
}

// open opens a file, standard input or bundled data. Errors name it.
func (e Env) open(name string, s shelf, opt source.Options) (*opened, error) {
	o := &opened{input: Input{Name: name}}
	err := o.openBytes(e, s)
	if err == nil {
		opt.Name = name
		o.Table, err = source.Open(o.raw, opt)
	}
	if err != nil {
		o.close()
		return nil, fault.InFile(name, err)
	}
	return o, nil
}

func (o *opened) openBytes(e Env, s shelf) error {
	name := o.input.Name
	var progress func(done, total int64)
	if e.Progress != nil {
		progress = func(done, total int64) { e.Progress(name, done, total) }
	}
	if entry, ok := s.entries[name]; ok {
		content, err := bundledFiles.ReadFile(cmp.Or(entry.file, s.folder+"/"+name+".csv"))
		o.input.Bundled, o.input.Credit = true, entry.credit
		o.raw = source.New(bytes.NewReader(content), e.Hash, nil)
		return err
	}
	if name == "-" {
		if e.Stdin == nil {
			return errors.New("it is not available here; name a file")
		}
		o.raw = source.New(e.Stdin, e.Hash, progress)
		return nil
	}
	o.input.Path = source.Beside(e.Dir, name)
	file, info, err := openFile(o.input, s)
	if err != nil {
		return err
	}
	o.file, o.raw = file, source.New(file, e.Hash, progress)
	if info.Mode().IsRegular() {
		o.raw.At, o.raw.Size = file, info.Size()
	}
	return nil
}

// finish ends a read that went well.
func (o *opened) finish() (err error) {
	o.input.SHA256, err = o.raw.Finish()
	return fault.InFile(o.input.Name, err)
}

func (o *opened) close() {
	if o.Table != nil {
		o.Close()
	}
	if o.file != nil {
		_ = o.file.Close() // it was only read
	}
}

// read opens one file as a table, hands it to use, and names it in any error.
func (e Env) read(name string, s shelf, opt source.Options, use func(*source.Table) error) (Input, error) {
	o, err := e.open(name, s, opt)
	if err != nil {
		return Input{Name: name}, inFile(name, err)
	}
	defer o.close()
	if err = use(o.Table); err == nil {
		err = o.finish()
	}
	if err != nil {
		return o.input, inFile(name, err)
	}
	return o.input, nil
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
	nearest := wording.Nearest(stem(name), names)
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
	case strings.ContainsAny(name, `./\`) || len(names) < 2:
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
