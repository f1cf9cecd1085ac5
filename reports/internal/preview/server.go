// Package preview serves an output folder on loopback, and tells open pages when to reload.
package preview

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"mime"
	"net"
	"net/http"
	"path"
	"slices"
	"strings"
	"sync"

	"example.com/meritbook/reports/internal/changes"
	"example.com/meritbook/reports/internal/output"
	"example.com/meritbook/templates"
)

// Server is the handler for one output folder.
type Server struct {
	folder string

	mutex   sync.Mutex
	state   state
	changed chan struct{} // closed when state is replaced
}

type state struct {
	Version string `json:"version"`
	Error   string `json:"error"`
}

// NewServer serves the folder.
func NewServer(folder string) *Server { return &Server{folder: folder, changed: make(chan struct{})} }

// Built reloads pages that show another version of the output.
func (s *Server) Built(version string) { s.update(func(st *state) { *st = state{Version: version} }) }

// Failed shows an error over every open page.
func (s *Server) Failed(err error) { s.update(func(st *state) { st.Error = err.Error() }) }

func (s *Server) update(change func(*state)) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	change(&s.state)
	close(s.changed)
	s.changed = make(chan struct{})
}

func (s *Server) current() (state, <-chan struct{}) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.state, s.changed
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	// Another site can point its own name at 127.0.0.1, but its pages then send that name.
	host, _, err := net.SplitHostPort(r.Host)
	if err != nil {
		host = r.Host
	}
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	switch {
	case !slices.Contains([]string{"127.0.0.1", "localhost"}, strings.ToLower(host)):
		http.Error(w, "the preview answers only to 127.0.0.1 and localhost", http.StatusForbidden)
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		http.Error(w, "the preview only reads", http.StatusMethodNotAllowed)
	case r.URL.Path == "/.preview/events":
		s.serveEvents(w, r)
	default:
		s.serveFile(w, r)
	}
}

func (s *Server) serveEvents(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/event-stream")
	for {
		now, changed := s.current()
		encoded, _ := json.Marshal(now) // two strings
		_, err := fmt.Fprintf(w, "data: %s\n\n", encoded)
		if err != nil || http.NewResponseController(w).Flush() != nil {
			return
		}
		select {
		case <-changed:
		case <-r.Context().Done():
			return
		}
	}
}

const placeholder = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">` +
	`<title>meritbook preview</title><body><p>This page has not been built.</p></body>`

func (s *Server) serveFile(w http.ResponseWriter, r *http.Request) {
	name := strings.TrimPrefix(r.URL.Path, "/")
	if name == "" {
		name = "index.html"
	}
	now, _ := s.current() // before the file, so that a page is never newer in name than in content
	content, status := s.read(name), http.StatusOK
	if path.Ext(name) != ".html" && content == nil {
		http.NotFound(w, r)
		return
	}
	if path.Ext(name) == ".html" {
		if content == nil {
			content, status = []byte(placeholder), http.StatusNotFound
		}
		script, _ := fs.ReadFile(templates.Files, "preview.js") // embedded
		end := bytes.LastIndex(content, []byte("</body>"))
		if end < 0 {
			end = len(content)
		}
		element := fmt.Appendf(nil, `<script data-version="%s">%s</script>`, now.Version, script)
		content = slices.Concat(content[:end], element, content[end:])
	}
	mediaType := mime.TypeByExtension(path.Ext(name))
	if mediaType == "" || path.Ext(name) == ".md" {
		mediaType = "text/plain; charset=utf-8"
	}
	w.Header().Set("Content-Type", mediaType)
	w.WriteHeader(status)
	_, _ = w.Write(content)
}

// read gives only what a build wrote, since the folder may hold the user's other files too.
func (s *Server) read(name string) []byte {
	folder, err := output.Open(s.folder)
	if err != nil {
		return nil
	}
	defer folder.Close()
	manifests, _ := folder.Manifests(nil)
	lists := func(m *output.Manifest) bool {
		beside := []string{"index.html", "index.md", changes.PagePath(m.Name), m.Name + "/manifest.json"}
		return m.Outputs[name] != "" || slices.Contains(beside, name)
	}
	if slices.ContainsFunc(manifests, lists) {
		return folder.Read(name)
	}
	return nil
}
