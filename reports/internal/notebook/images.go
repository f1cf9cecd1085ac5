package notebook

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"example.com/meritbook/reports/internal/document"
	"example.com/meritbook/reports/internal/output"
)

const mostImageBytes = 20 << 20

var extensions = map[string]string{
	"image/png":     "png",
	"image/jpeg":    "jpg",
	"image/gif":     "gif",
	"image/webp":    "webp",
	"image/svg+xml": "svg",
}

// load reads a local image, which becomes one of the report's inputs.
func (r *run) load(p picture) error {
	if strings.Contains(p.text, "://") || strings.HasPrefix(p.text, "data:") {
		return r.errorAt(p.offset, "a report holds its images, so save this one beside the notebook and name the file")
	}
	name := p.text
	if unescaped, err := url.PathUnescape(name); err == nil {
		name = unescaped
	}
	if r.session.Opening != nil {
		r.session.Opening(name)
	}
	path := filepath.FromSlash(name)
	if !filepath.IsAbs(path) {
		path = filepath.Join(r.session.Env.Dir, path)
	}
	content, err := ReadAtMost(path, mostImageBytes)
	if err != nil {
		return r.errorAt(p.offset, "image %s: %v", name, err)
	}
	mediaType := http.DetectContentType(content)
	if strings.HasPrefix(mediaType, "text/") && strings.EqualFold(filepath.Ext(name), ".svg") {
		mediaType = "image/svg+xml"
	}
	if extensions[mediaType] == "" {
		return r.errorAt(p.offset, "image %s is not PNG, JPEG, GIF, WebP or SVG", name)
	}
	r.session.AddInput(document.Input{Name: name, SHA256: output.Hash(content), Path: path})
	if mediaType == "image/svg+xml" {
		content = output.WithLF(content)
	}
	*p.image = document.Image{
		File:      output.Hash(content)[:16] + "." + extensions[mediaType],
		MediaType: mediaType,
		Data:      content,
	}
	return nil
}

// ReadAtMost reads a file. Its error does not repeat the path.
func ReadAtMost(path string, limit int64) (content []byte, err error) {
	file, err := os.Open(path)
	if err == nil {
		content, err = io.ReadAll(io.LimitReader(file, limit+1))
		_ = file.Close()
	}
	var named *fs.PathError
	if errors.As(err, &named) {
		return nil, named.Err
	}
	if int64(len(content)) > limit {
		return nil, fmt.Errorf("it is larger than %d MB", limit>>20)
	}
	return content, err
}
