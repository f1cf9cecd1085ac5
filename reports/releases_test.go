package reports_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/meritbook/reports"
)

// Each release's notebook and system file must still build, over that release's
// manifest, to the values that it published.
func TestWhatEarlierReleasesStoredStillOpens(t *testing.T) {
	releases := must(filepath.Glob("testdata/releases/*"))
	if _, err := os.Stat("testdata/releases/" + reports.Version); err != nil {
		t.Error("this release has no fixtures")
	}
	for _, release := range releases {
		rebuild := func(params map[string]string) string {
			folder := t.TempDir()
			check(t, os.CopyFS(folder, os.DirFS(release)))
			o := reports.Options{Notebooks: []string{filepath.Join(folder, "motor.md")}, Out: filepath.Join(folder, "published"), Params: params}
			return must(reports.Build(o))[0].Changes
		}
		if changes := rebuild(nil); changes != "" && (!strings.Contains(changes, "values moved: 0") || strings.Contains(changes, "inputs:")) {
			t.Errorf("%s: %s", release, changes)
		}
		if changes := rebuild(map[string]string{"stay": "9"}); !strings.Contains(changes, "parameter stay changed") || !strings.Contains(changes, "row gold, Share") {
			t.Errorf("%s: its manifest and values were not read: %q", release, changes)
		}
	}
}
