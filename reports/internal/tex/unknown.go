package tex

import (
	"maps"
	"slices"
	"strings"

	"example.com/meritbook/internal/wording"
)

// advice answers TeX that is misplaced, or that the subset spells another way.
var advice = map[string]string{
	`%`:         `% would start a TeX comment; write \% for a percent sign`,
	`#`:         `# has no meaning here; write \# for a number sign`,
	`\`:         `the formula ends with a backslash`,
	`\limits`:   `\limits must follow an operator such as \sum`,
	`\nolimits`: `\nolimits must follow an operator such as \sum`,
	`\over`:     `\over is not supported; write \frac{a}{b}`,
	`\choose`:   `\choose is not supported; write \binom{n}{k}`,
	`\rm`:       `\rm is not supported; write \mathrm{…}`,
	`\bf`:       `\bf is not supported; write \mathbf{…}`,
	`\it`:       `\it is not supported; write \mathit{…}`,
	`\cal`:      `\cal is not supported; write \mathcal{…}`,
	`\E`:        `unknown TeX command \E; write \mathbb{E} or \operatorname{E}`,
	`\Var`:      `unknown TeX command \Var; write \operatorname{Var}`,
	`\Cov`:      `unknown TeX command \Cov; write \operatorname{Cov}`,
}

func unknown(t token) error {
	if cause, ok := advice[t.text]; ok {
		return errorAt(t.offset, "%s", cause)
	}
	if t.text[0] != '\\' {
		return errorAt(t.offset, `unknown symbol %s (%U); put it in \text{…}`, t.text, []rune(t.text)[0])
	}
	return errorAt(t.offset, "unknown TeX command %s%s", t.text, suggestion(t.text, commandNames()))
}

// commandNames gives every command of the subset, sorted.
func commandNames() []string {
	names := []string{`\limits`, `\nolimits`}
	names = slices.AppendSeq(names, maps.Keys(commands))
	names = slices.AppendSeq(names, maps.Keys(symbols))
	names = slices.AppendSeq(names, maps.Keys(functions))
	names = slices.AppendSeq(names, maps.Keys(spaces))
	names = slices.AppendSeq(names, maps.Keys(terminators))
	slices.Sort(names)
	return slices.DeleteFunc(names, func(name string) bool { return !strings.HasPrefix(name, `\`) })
}

// suggestion gives "; did you mean …?" if a known name is close. The backslash of a command is no likeness.
func suggestion(name string, known []string) string {
	word := strings.TrimPrefix(name, `\`)
	if len(word) < 2 {
		return ""
	}
	words := make([]string, len(known))
	for i, other := range known {
		words[i] = strings.TrimPrefix(other, `\`)
	}
	nearest := wording.Nearest(word, words)
	if nearest == "" {
		return ""
	}
	return "; did you mean " + known[slices.Index(words, nearest)] + "?"
}
