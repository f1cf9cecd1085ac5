package preview

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

// Watcher waits for changes to files. It watches their folders, since many
// editors save by renaming a new file over the old one.
type Watcher struct {
	events *fsnotify.Watcher

	mutex sync.Mutex
	paths map[string]bool
}

// NewWatcher starts with nothing to watch.
func NewWatcher() (*Watcher, error) {
	events, err := fsnotify.NewWatcher()
	return &Watcher{events: events, paths: map[string]bool{}}, err
}

// Close stops watching.
func (w *Watcher) Close() { _ = w.events.Close() }

// Add watches a file, which need not exist yet, or the notebooks in a folder. It may be called from any goroutine.
func (w *Watcher) Add(path string) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return
	}
	w.add(absolute)
	if target, err := filepath.EvalSymlinks(absolute); err == nil {
		w.add(target)
	}
}

func (w *Watcher) add(path string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if info, err := os.Stat(path); err == nil && info.IsDir() && w.events.Add(path) == nil {
		w.paths[filepath.Join(path, "*.md")] = true
		return
	}
	// If the file's folder is missing too, its creation is the change to wait for.
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		if w.paths[path] = true; w.events.Add(filepath.Dir(path)) == nil {
			return
		}
	}
}

func (w *Watcher) concerns(e fsnotify.Event) bool {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	folder, name := filepath.Split(e.Name)
	return e.Op != fsnotify.Chmod && (w.paths[e.Name] || filepath.Ext(name) == ".md" && !strings.HasPrefix(name, ".") && w.paths[filepath.Join(folder, "*.md")])
}

// Wait returns true once something has changed and then been left alone for a moment, and false when the context ends.
func (w *Watcher) Wait(ctx context.Context) bool {
	const settle = 60 * time.Millisecond
	var settled <-chan time.Time
	for {
		select {
		case e := <-w.events.Events:
			if w.concerns(e) {
				settled = time.After(settle)
			}
		case err := <-w.events.Errors:
			if errors.Is(err, fsnotify.ErrEventOverflow) { // any file may have changed
				settled = time.After(settle)
			}
		case <-settled:
			return true
		case <-ctx.Done():
			return false
		}
	}
}
