package tex

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// manualExamples gives the code in the tables of the manual's section on the subset.
func manualExamples(t testing.TB) []string {
	t.Helper()
	page, err := os.ReadFile("../../../docs/maths.md")
	if err != nil {
		t.Fatal(err)
	}
	subset, _, _ := strings.Cut(string(page), "\n## Errors")
	code := regexp.MustCompile("`([^`]+)`")
	var examples []string
	for line := range strings.Lines(subset) {
		if strings.HasPrefix(line, "|") {
			for _, match := range code.FindAllStringSubmatch(line, -1) {
				examples = append(examples, match[1])
			}
		}
	}
	return examples
}

func TestManualShowsEveryCommandInUse(t *testing.T) {
	examples := manualExamples(t)
	shown := map[string]bool{`\|`: true} // a Markdown table cannot hold it
	for _, example := range examples {
		render(t, example, true)
		for p := (parser{source: example}); p.peek() != ""; {
			shown[p.next().text] = true
		}
	}
	for _, name := range commandNames() {
		if !shown[name] {
			t.Errorf("docs/maths.md does not show %s", name)
		}
	}
	for name := range environments {
		if !slices.ContainsFunc(examples, func(e string) bool { return strings.Contains(e, `\begin{`+name+`}`) }) {
			t.Errorf("docs/maths.md does not show the environment %s", name)
		}
	}
}
