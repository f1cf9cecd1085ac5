package reports_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// need skips for want of something, except in CI.
func need(t *testing.T, present bool, what string) {
	t.Helper()
	if !present && os.Getenv("CI") != "" {
		t.Fatal("needs " + what)
	} else if !present {
		t.Skip("needs " + what)
	}
}

func write(t testing.TB, path, content string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	check(t, os.WriteFile(path, []byte(content), 0o666))
}

func read(path string) string { return string(must(os.ReadFile(path))) }

// tree gives every file under a folder by its path.
func tree(folder string) map[string]string {
	files := map[string]string{}
	must(0, fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path] = read(filepath.Join(folder, path))
		}
		return err
	}))
	return files
}

func sameTrees(t *testing.T, a, b map[string]string) {
	t.Helper()
	for path := range a {
		if a[path] != b[path] {
			t.Errorf("%s differs", path)
		}
	}
	if len(a) != len(b) || len(a) == 0 {
		t.Errorf("%d files against %d", len(a), len(b))
	}
}
