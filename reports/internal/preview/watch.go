package preview

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

// Watcher waits for changes to files. It watches their folders, since many
// editors save by renaming a new file over the old one.
type Watcher struct {
	events *fsnotify.Watcher

	mutex    sync.Mutex
	paths    map[string]bool
	patterns map[string][]string // of the names that matter in a folder
}

// NewWatcher starts with nothing to watch.
func NewWatcher() (*Watcher, error) {
	events, err := fsnotify.NewWatcher()
	return &Watcher{events: events, paths: map[string]bool{}, patterns: map[string][]string{}}, err
}

// Close stops watching.
func (w *Watcher) Close() { _ = w.events.Close() }

// Add watches a file, which need not exist yet, the files that fit a pattern, or the notebooks in a folder.
// It may be called from any goroutine.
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
		w.addPattern(path, "*.md")
		return
	}
	if name := filepath.Base(path); strings.ContainsAny(name, "*?[") {
		w.addPattern(filepath.Dir(path), name)
	}
	// If the file's folder is missing too, its creation is the change to wait for.
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		w.paths[path] = true
		if w.events.Add(filepath.Dir(path)) == nil {
			return
		}
	}
}

func (w *Watcher) addPattern(folder, pattern string) {
	if !slices.Contains(w.patterns[folder], pattern) {
		w.patterns[folder] = append(w.patterns[folder], pattern)
	}
}

func (w *Watcher) concerns(e fsnotify.Event) bool {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	name := filepath.Base(e.Name)
	fits := func(pattern string) bool {
		fits, _ := filepath.Match(pattern, name) // nothing fits a malformed pattern
		return fits && !strings.HasPrefix(name, ".")
	}
	return e.Op != fsnotify.Chmod && (w.paths[e.Name] || slices.ContainsFunc(w.patterns[filepath.Dir(e.Name)], fits))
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
