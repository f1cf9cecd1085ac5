package wording_test

import (
	"math"
	"testing"

	"example.com/meritbook/internal/wording"
)

func TestGrouped(t *testing.T) {
	for number, want := range map[string]string{
		"": "", "999": "999", "1000": "1,000", "-123456": "-123,456", "1234567.89012": "1,234,567.89012", "NaN": "NaN",
	} {
		if got := wording.Grouped(number); got != want {
			t.Errorf("%q: got %q, want %q", number, got, want)
		}
	}
}

func TestSprintfGroupsNumbersAndLeavesText(t *testing.T) {
	got := wording.Sprintf("%s: %d, %.0f%%, %.2f, %.1f", "2024", 12345, 1999.6, -1234.5, math.NaN())
	if want := "2024: 12,345, 2,000%, -1,234.50, NaN"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAtMostLeavesItsArgument(t *testing.T) {
	items := []string{"a", "b", "c", "d"}
	if got := wording.List(wording.AtMost(2, items), "or"); got != "a, b or 2 more" || items[2] != "c" {
		t.Errorf("got %q, and the items are now %q", got, items)
	}
}

func TestNearest(t *testing.T) {
	names := []string{"Gamma", "N", "age", "cot", "exposure", "gamma"}
	for misspelt, want := range map[string]string{
		"EXPOSURE": "exposure", "exposre": "exposure", "aeg": "age", "gama": "gamma", "Gama": "Gamma", "n": "N",
		"foo": "", "x": "", "premium": "", "": "",
	} {
		if got := wording.Nearest(misspelt, names); got != want {
			t.Errorf("%q: got %q, want %q", misspelt, got, want)
		}
	}
}
