package reports

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/meritbook/data"
)

// StudyOptions says what to study.
type StudyOptions struct {
	// Claims is a file, a bundled portfolio, or "-", which is first saved beside the notebook.
	Claims string
	Read   data.ClaimsOptions
	// System is a file or a bundled system; the default is Italy's.
	System string
	// Notebook is the file to write; the default is named after the claims, in the working folder.
	Notebook string
}

// Study writes a notebook for a claims file, and builds it with the given
// options, whose Notebooks it ignores. It never replaces a notebook, and writes
// none unless the notebook runs.
func Study(s StudyOptions, o Options) (notebook string, built []Built, err error) {
	name := regexp.MustCompile(`(?i)(\.(csv|tsv|txt|xlsx|parquet|gz))+$`).ReplaceAllString(filepath.Base(s.Claims), "")
	if s.Claims == "-" {
		name = "claims"
	}
	notebook = cmp.Or(s.Notebook, name+".md")
	src := source{name: stem(notebook), file: notebook, path: notebook}
	if _, err := os.Lstat(notebook); err == nil {
		return "", nil, fmt.Errorf("%s exists, and is never replaced: build it again with meritbook build, or name another with --notebook", notebook)
	}
	if filepath.Ext(notebook) != ".md" {
		return "", nil, fmt.Errorf("%s: a notebook's name ends in .md", notebook)
	}
	if err := errors.Join(checkName(src), os.MkdirAll(src.dir(), 0o777)); err != nil {
		return "", nil, err
	}
	if s.Claims == "-" {
		// A study must be repeatable, and standard input is not.
		s.Claims = filepath.Join(src.dir(), src.name+".data")
		if err := create(s.Claims, cmp.Or[io.Reader](o.Stdin, strings.NewReader(""))); err != nil {
			return "", nil, err
		}
		o.say("saved standard input as %s", s.Claims)
	}
	suggestion, err := data.Env{Progress: o.Progress}.Suggest(s.Claims, s.Read)
	if err != nil {
		return "", nil, err
	}
	src.content = studyNotebook(name, relativeTo(src.dir(), s.Claims, data.Portfolios()), relativeTo(src.dir(), cmp.Or(s.System, "italy"), data.Systems()), suggestion)
	j := newJob(o)
	b, err := j.prepare([]source{src})
	var inData *data.Error
	if errors.As(err, &inData) {
		return "", nil, inData // the notebook's own position would name a file that does not exist
	} else if err != nil {
		return "", nil, err
	}
	if err := create(notebook, bytes.NewReader(src.content)); err != nil {
		return "", nil, err
	}
	built, err = j.publish(b)
	return notebook, built, err
}

// create writes a new file whole, or not at all.
func create(path string, content io.Reader) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists, and is never replaced", path)
	} else if err != nil {
		return err
	}
	_, err = io.Copy(file, content)
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(path)
	}
	return err
}

// relativeTo names a source as a notebook in the folder must.
func relativeTo(folder, source string, bundledNames []string) string {
	if slices.Contains(bundledNames, source) {
		return source
	}
	from, _ := filepath.Abs(folder)
	to, _ := filepath.Abs(source)
	if relative, err := filepath.Rel(from, to); err == nil && (filepath.IsLocal(relative) || !filepath.IsAbs(source)) {
		to = relative
	}
	if slices.Contains(bundledNames, to) {
		to = "./" + to
	}
	return filepath.ToSlash(to)
}

// quoted writes a value as JSON, which is also YAML, so that a user's text stays text.
func quoted[T any](v T) string {
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(v) // strings, and numbers that the reader has checked
	return strings.TrimSpace(b.String())
}

func quotedList[T any](items []T) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = quoted(item)
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

// studyNotebook is the starter, with this file's title and parameters in its front matter.
func studyNotebook(name, claims, system string, s *data.Suggestion) []byte {
	o := s.Options
	var read, choices string
	for _, option := range [][2]string{
		{"claims", o.Claims}, {"exposure", o.Exposure}, {"exposure_unit", o.ExposureUnit}, {"policies", o.Policies}, {"policy", o.Policy},
		{"year", o.Year}, {"sheet", o.Sheet}, {"encoding", o.Encoding}, {"decimal", o.Decimal},
	} {
		if option[1] != "" {
			read += fmt.Sprintf("\n    %s: %s", option[0], quoted(option[1]))
		}
	}
	read += fmt.Sprintf("\n    totals: %t\n    skip_invalid: %t\n    factors: %s", o.Totals, o.SkipInvalid, quotedList(o.Factors))
	if len(o.Bands) > 0 {
		read += "\n    bands:"
	}
	for _, factor := range slices.Sorted(maps.Keys(o.Bands)) {
		read += fmt.Sprintf("\n      %s: %s", quoted(factor), quotedList(o.Bands[factor]))
	}
	for _, reason := range s.Reasons {
		choices += "\n    - " + quoted(reason)
	}
	starter, _ := bundled.ReadFile("starters/study.md")
	values := map[string]string{
		"title": " " + quoted("Claims study: "+name), "  claims": " " + quoted(claims), "  system": " " + quoted(system), "  read": read, "  choices": cmp.Or(choices, " []"),
	}
	lines := strings.Split(string(starter), "\n")
	for i := 1; lines[i] != "---"; i++ {
		if key, _, _ := strings.Cut(lines[i], ":"); values[key] != "" {
			lines[i] = key + ":" + values[key]
		}
	}
	return []byte(strings.Join(lines, "\n"))
}
