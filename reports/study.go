package reports

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/meritbook/data"
	"example.com/meritbook/reports/internal/builtins"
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
	read, suggestion, err := data.Env{Hash: true, Progress: o.Progress}.Survey(s.Claims, s.Read)
	if err != nil {
		return "", nil, err
	}
	j := newJob(o)
	j.survey = surveyFrom(src.dir(), s.Claims, read, suggestion.Options)
	suggestion.Options = j.survey.Options
	src.content = studyNotebook(name, j.survey.Source, relativeTo(src.dir(), cmp.Or(s.System, "italy"), data.Systems()), suggestion)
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

// surveyFrom names a read's files as a notebook in the folder must.
func surveyFrom(folder, source string, read *data.Claims, opt data.ClaimsOptions) *builtins.Survey {
	bundledNames := append(data.Portfolios(), data.SimulatedPolicies, data.SimulatedClaims)
	source = relativeTo(folder, source, bundledNames)
	if opt.Register.Source != "" {
		opt.Register.Source = relativeTo(folder, opt.Register.Source, bundledNames)
	}
	read.Input.Name = source
	for i, in := range read.Inputs {
		if !in.Bundled {
			read.Inputs[i].Name = relativeTo(folder, in.Name, bundledNames)
		}
	}
	return &builtins.Survey{Source: source, Options: opt, Claims: read}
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
	read, choices := cmp.Or(readingOptions(s.Options), " {}"), ""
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

// readingOptions writes the arguments of read_claims as the lines of a YAML mapping two levels deep.
func readingOptions(o data.ClaimsOptions) string {
	forms := map[string]data.Form{}
	for _, option := range data.Options() {
		forms[option.Name] = option.Form
	}
	var own, register []string
	settings := o.Settings()
	for len(settings) > 0 {
		n := 1
		for n < len(settings) && settings[n].Name == settings[0].Name {
			n++
		}
		value := yamlValue(forms[settings[0].Name], settings[:n])
		if name, ok := strings.CutPrefix(settings[0].Name, "register_"); ok {
			register = append(register, name+": "+value)
		} else {
			own = append(own, "\n    "+name+": "+value)
		}
		settings = settings[n:]
	}
	if n := len(register); n > 0 { // the source is last among the options, and reads best first
		own = append(own, "\n    register: {"+strings.Join(append(register[n-1:], register[:n-1]...), ", ")+"}")
	}
	return strings.Join(own, "")
}

// yamlValue writes the settings of one option.
func yamlValue(form data.Form, settings []data.Setting) string {
	var columns []string
	for _, s := range settings {
		switch {
		case len(s.Values) == 0:
			return "false"
		case form == data.FormSwitch:
			return s.Values[0]
		case form == data.FormCuts:
			columns = append(columns, quoted(s.Values[0])+": ["+strings.Join(s.Values[1:], ", ")+"]")
		case form == data.FormValues:
			columns = append(columns, quoted(s.Values[0])+": "+quotedList(s.Values[1:]))
		case form == data.FormList || len(s.Values) > 1:
			return quotedList(s.Values)
		default:
			return quoted(s.Values[0])
		}
	}
	return "{" + strings.Join(columns, ", ") + "}"
}
