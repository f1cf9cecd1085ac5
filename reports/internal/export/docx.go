package export

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"example.com/meritbook/reports/internal/document"
)

// Pandoc is the program that writes Word files.
type Pandoc struct {
	path string
	// api is the version of its document tree, which it must be told.
	api []int
	// reference is a Word file that has the styles.
	reference []byte
}

// FindPandoc finds it on PATH. The reference is the user's own Word file of styles, or nil for ours.
func FindPandoc(ctx context.Context, reference []byte) (*Pandoc, error) {
	path, err := exec.LookPath("pandoc")
	if err != nil {
		return nil, errors.New("a Word report needs pandoc, and PATH has none; install it, or add its folder to PATH (RStudio and Quarto each have one)")
	}
	p := &Pandoc{path: path}
	empty, _, err := p.run(ctx, nil, "--from=markdown", "--to=json")
	if err != nil {
		return nil, err
	}
	var tree pandocTree
	if json.Unmarshal(empty, &tree) != nil || slices.Compare(tree.API, []int{1, 22}) < 0 {
		return nil, fmt.Errorf("a Word report needs pandoc 2.11 or later, and %s is not that", path)
	}
	p.api = tree.API
	plain, _, err := p.run(ctx, nil, "--print-default-data-file=reference.docx")
	if err == nil {
		p.reference, err = restyled(reference, plain)
	}
	return p, err
}

// DOCX writes a document for Word. Its figures need their PNG. The warnings are pandoc's, of what it could not convert.
func (p *Pandoc) DOCX(ctx context.Context, d *document.Document, exhibits map[string]*Exhibit) (docx []byte, warnings string, err error) {
	tree, err := json.Marshal(treeOf(d, exhibits, p.api))
	if err != nil {
		return nil, "", err
	}
	folder, err := os.MkdirTemp("", "meritbook-docx-")
	if err != nil {
		return nil, "", err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	reference := filepath.Join(folder, "reference.docx")
	if err := os.WriteFile(reference, p.reference, 0o600); err != nil {
		return nil, "", err
	}
	return p.run(ctx, tree, "--from=json", "--to=docx", "--reference-doc="+reference, "--output=-")
}

func (p *Pandoc) run(ctx context.Context, input []byte, args ...string) (output []byte, said string, err error) {
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(ctx, p.path, args...)
	command.Stdin, command.Stdout, command.Stderr = bytes.NewReader(input), &stdout, &stderr
	command.WaitDelay = 5 * time.Second
	// With a fixed date, 1 January 2000, the same report has the same bytes.
	command.Env = append(os.Environ(), "SOURCE_DATE_EPOCH=946684800")
	err = command.Run()
	said = strings.Join(strings.Fields(stderr.String()), " ")
	if cause := context.Cause(ctx); cause != nil {
		return nil, "", cause
	}
	if err != nil {
		return nil, "", fmt.Errorf("pandoc failed (%w): %.400s", err, said)
	}
	return stdout.Bytes(), said, nil
}
