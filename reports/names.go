package reports

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// checkName refuses a name that is not a file of its own in the output folder.
func checkName(s source) error {
	name := strings.ToLower(s.name)
	isTaken := name == "index" || name == "readme" || strings.HasPrefix(name, ".")
	isPath := name == "" || strings.TrimRight(name, ". ") != name || strings.ContainsAny(name, `\:`)
	if isTaken || isPath || strings.ContainsFunc(name, unicode.IsControl) || !utf8.ValidString(s.name) {
		return fmt.Errorf("%s: a report cannot be named %q; rename the notebook", s.file, s.name)
	}
	return nil
}

// portable changes a name that Windows forbids: one with certain signs, or that of a device before any dot.
func portable(name string) string {
	name = regexp.MustCompile(`[<>"|?*]`).ReplaceAllString(name, "_")
	device := regexp.MustCompile(`(?i)^(con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[0-9¹²³]) *(\.|$)`)
	return device.ReplaceAllString(name, "${1}_$2")
}

// nameReports gives each report a name that every system can hold. One that is
// published under another keeps it, so that links to it and its record of changes hold.
func (j job) nameReports(sources []source) error {
	files := map[string]string{} // by the name of their report, in lower case
	for i := range sources {
		s := &sources[i]
		name := portable(s.name)
		if _, err := os.Stat(filepath.Join(j.out(), s.name, "manifest.json")); err == nil && name != s.name {
			j.say("%s: warning: Windows cannot hold the files of a report named %q; rename the notebook, and delete them", s.file, s.name)
		} else if name != s.name {
			j.say("%s: warning: its report is named %q, since Windows forbids %q", s.file, name, s.name)
			s.name = name
		}
		key := strings.ToLower(s.name)
		if other, taken := files[key]; taken {
			return fmt.Errorf("%s and %s would both be the report %s; rename one", other, s.file, s.name)
		}
		files[key] = s.file
	}
	return nil
}
