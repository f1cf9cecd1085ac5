package reports

import (
	"bytes"
	"cmp"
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
	// System is a file or a bundled system; without one, the study proposes its own.
	System string
	// Notebook is the file to write; the default is named after the claims, in the working folder.
	Notebook string
	// Connection, unless empty, names the environment variable that leads to a warehouse.
	// Claims and the register are then tables there.
	Connection string
}

// Study writes a notebook for a claims file, and builds it with the given
// options, whose Notebooks it ignores. It never replaces a notebook, and if it
// fails it leaves no file of its own behind.
func Study(s StudyOptions, o Options) (notebook string, built []Built, err error) {
	name := regexp.MustCompile(`(?i)(\.(csv|tsv|txt|xlsx|parquet|gz))+$`).ReplaceAllString(filepath.Base(s.Claims), "")
	switch {
	case s.Connection != "":
		// Only the table's own name is taken, since an error may show it, and a slip may put a connection string here.
		name = regexp.MustCompile(`[\pL\pN_]*$`).FindString(strings.TrimSuffix(s.Claims, `"`))
		name = cmp.Or(name, "claims")
	case s.Claims == "-":
		name = "claims"
	}
	notebook = cmp.Or(s.Notebook, portable(name)+".md")
	src := source{name: stem(notebook), file: notebook, path: notebook}
	if _, err := os.Lstat(notebook); err == nil {
		return "", nil, fmt.Errorf("%s exists, and is never replaced: "+
			"build it again with meritbook build, or name another with --notebook", notebook)
	}
	if filepath.Ext(notebook) != ".md" {
		return "", nil, fmt.Errorf("%s: a notebook's name ends in .md", notebook)
	}
	if err := errors.Join(checkName(src), os.MkdirAll(src.dir(), 0o777)); err != nil {
		return "", nil, err
	}
	var made []string
	defer func() {
		for i := 0; err != nil && i < len(made); i++ {
			_ = os.Remove(made[i]) // or it would be in the way of the next try
		}
	}()
	if s.Claims == "-" && s.Connection == "" {
		// A study must be repeatable, and standard input is not.
		s.Claims = filepath.Join(src.dir(), src.name+".data")
		if err := create(s.Claims, cmp.Or[io.Reader](o.Stdin, strings.NewReader(""))); err != nil {
			return "", nil, err
		}
		made = append(made, s.Claims)
		o.say("saved standard input as %s", s.Claims)
	}
	survey, suggestion, err := s.survey(o.Console, src.dir())
	if err != nil {
		return "", nil, err
	}
	for _, reason := range factorReasons(suggestion) {
		o.say("%s", reason)
	}
	if s.System != "" {
		s.System = relativeTo(src.dir(), s.System, data.Systems())
	}
	j := newJob(o)
	j.survey = survey
	suggestion.Options = j.survey.Options
	src.content = studyNotebook(name, survey, s.System, suggestion)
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
	made = append(made, notebook)
	if built, err = j.publish(b); err != nil {
		return "", nil, err
	}
	return notebook, built, nil
}

// survey reads the claims, for a notebook in the folder.
func (s StudyOptions) survey(c Console, folder string) (*builtins.Survey, *data.Suggestion, error) {
	env := c.env("")
	env.Hash = true
	if s.Connection != "" {
		read, suggestion, err := env.SurveyTable(s.Connection, s.Claims, s.Read)
		if err != nil {
			return nil, nil, err
		}
		survey := &builtins.Survey{Connection: s.Connection, Source: s.Claims, Options: suggestion.Options}
		survey.Claims = read
		return survey, suggestion, nil
	}
	read, suggestion, err := env.Survey(s.Claims, s.Read)
	if err != nil {
		return nil, nil, err
	}
	return surveyFrom(folder, s.Claims, read, suggestion.Options), suggestion, nil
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
