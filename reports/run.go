package reports

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"example.com/meritbook/reports/internal/builtins"
	"example.com/meritbook/reports/internal/document"
	"example.com/meritbook/reports/internal/html"
	"example.com/meritbook/reports/internal/ledger"
	"example.com/meritbook/reports/internal/notebook"
	"example.com/meritbook/reports/internal/output"
)

// computed is a notebook that has run.
type computed struct {
	doc    *document.Document
	ledger *ledger.Ledger
	theme  html.Theme
}

// job is one build's options, and who hears of each path before it is read.
type job struct {
	Options
	opening func(path string)
	// published, if set, is the folder to verify. Another browser or pandoc writes other
	// bytes, so their files are taken from it: one is current if the page built with it is.
	published *output.Folder
	// survey, if set, is a read that the notebook need not make again.
	survey *builtins.Survey
}

func newJob(o Options) job { return job{Options: o, opening: func(string) {}} }

func (c Console) session(dir string) *builtins.Session {
	return &builtins.Session{Env: c.env(dir), Progress: c.Progress, Log: c.log()}
}

// Eval runs Starlark code, with paths relative to the working folder, and gives
// its last expression as JSON. Warnings go to the console's log.
func Eval(code string, c Console) (string, error) {
	session := c.session("")
	result, err := notebook.Eval(session, code)
	for _, w := range session.TakeWarnings() {
		c.say("warning: %s", w.Text)
	}
	return result, err
}

// runAll runs the notebooks side by side, and hands each result to then as it is ready.
func (j job) runAll(sources []source, then func(i int, c computed) error) error {
	notebooks, err := j.parse(sources)
	if err != nil {
		return err
	}
	if len(sources) > 1 {
		j.Stdin = nil // only one could have it
	}
	errs := make([]error, len(sources))
	var running sync.WaitGroup
	for i, s := range sources {
		running.Go(func() {
			var c computed
			c, errs[i] = j.run(s, notebooks[i])
			if errs[i] == nil {
				errs[i] = then(i, c)
			}
		})
	}
	running.Wait()
	return errors.Join(errs...)
}

func (j job) parse(sources []source) ([]*notebook.Notebook, error) {
	notebooks := make([]*notebook.Notebook, len(sources))
	var declared []string
	for i, s := range sources {
		file := notebook.File{Name: s.file, Content: s.content, Input: document.Input{Path: s.path}}
		n, err := notebook.Parse(file, j.opener(s))
		if err != nil {
			return nil, err
		}
		for _, name := range n.Params() {
			if text, given := j.Params[name]; given {
				if err := n.Set(name, text); err != nil {
					return nil, err
				}
			}
		}
		notebooks[i], declared = n, append(declared, n.Params()...)
	}
	slices.Sort(declared)
	for _, name := range slices.Sorted(maps.Keys(j.Params)) {
		if declared == nil {
			return nil, fmt.Errorf("parameter %q is not declared: no front matter has params", name)
		} else if !slices.Contains(declared, name) {
			return nil, fmt.Errorf("parameter %q is not declared; the front matter has %s",
				name, strings.Join(slices.Compact(declared), ", "))
		}
	}
	return notebooks, nil
}

func (j job) run(s source, n *notebook.Notebook) (c computed, err error) {
	session := j.session(s.dir())
	session.Env.Hash = true
	session.Survey = j.survey
	session.Opening = func(name string) { j.openingData(beside(s.dir(), name)) }
	session.AddInput(document.Input{Name: filepath.Base(s.file), SHA256: output.Hash(s.content), Path: s.path})
	if c.theme, err = readTheme(n.Templates(), session); err != nil {
		return c, fmt.Errorf("%s: templates: %w", s.file, err)
	}
	c.ledger = &session.Ledger
	c.doc, err = n.Run(s.name, session)
	return c, err
}

// openingData tells of a file or, for a folder, of all that it and its subfolders may come to hold.
func (j job) openingData(path string) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		j.opening(path)
		return
	}
	_ = filepath.WalkDir(path, func(folder string, entry fs.DirEntry, err error) error { // the read reports any error
		if err == nil && entry.IsDir() {
			j.opening(filepath.Join(folder, "*"))
		}
		return nil
	})
}

func beside(dir, name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(dir, name)
}

// readTheme reads an author's templates, which are inputs like any other.
func readTheme(folder string, session *builtins.Session) (html.Theme, error) {
	if folder == "" {
		return nil, nil
	}
	theme := html.Theme{}
	for _, file := range html.ThemeFiles {
		name := filepath.ToSlash(filepath.Join(folder, file))
		session.Opening(name)
		path := beside(session.Env.Dir, name)
		content, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return nil, err
		}
		theme[file] = output.WithLF(content)
		session.AddInput(document.Input{Name: name, SHA256: output.Hash(content), Path: path})
	}
	if len(theme) == 0 {
		return nil, fmt.Errorf("%s has none of %s", folder, strings.Join(html.ThemeFiles, ", "))
	}
	return theme, nil
}
