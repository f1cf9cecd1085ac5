package builtins

import (
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.starlark.net/starlark"
)

func manual(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile("../../../docs/functions.md")
	if err != nil {
		t.Fatal(err)
	}
	return regexp.MustCompile("(?s)```.*?```").ReplaceAllString(string(text), "")
}

func TestTheManualListsEveryFunctionWithArgumentsThatItTakes(t *testing.T) {
	globals := (&Session{Log: io.Discard}).Globals()
	listed := map[string]bool{}
	for _, call := range regexp.MustCompile("`([a-z_]+)\\(([^`]*)\\)`").FindAllStringSubmatch(manual(t), -1) {
		if listed[call[1]] = true; functions[call[1]] == nil {
			t.Errorf("the manual has %s, which does not exist", call[1])
			continue
		}
		for _, argument := range regexp.MustCompile(`(?:^|, )(\w+)`).FindAllStringSubmatch(call[2], -1) {
			_, err := starlark.Call(&starlark.Thread{}, globals[call[1]], nil, []starlark.Tuple{{starlark.String(argument[1]), starlark.None}})
			if err != nil && strings.Contains(err.Error(), "unexpected keyword") {
				t.Error(err)
			}
		}
	}
	for name := range functions {
		if !listed[name] {
			t.Errorf("the manual lacks %s", name)
		}
	}
}

func TestTheManualListsEveryMember(t *testing.T) {
	listed := map[string][]string{}
	for _, table := range regexp.MustCompile(`(?m)^\| An? (\w+)(?: and an? (\w+))? ha(?:s|ve) \|.*\n((?:\|.*\n)+)`).FindAllStringSubmatch(manual(t), -1) {
		for line := range strings.Lines(table[3]) {
			for _, member := range regexp.MustCompile("`\\.(\\w+)").FindAllStringSubmatch(strings.Split(line, "|")[1], -1) {
				listed[table[1]], listed[table[2]] = append(listed[table[1]], member[1]), append(listed[table[2]], member[1])
			}
		}
	}
	for _, k := range kinds {
		if has, says := slices.Sorted(maps.Keys(k.members)), slices.Sorted(slices.Values(listed[k.name])); !slices.Equal(has, says) {
			t.Errorf("a %s has\n%v, and the manual says\n%v", k.name, has, says)
		}
	}
}
