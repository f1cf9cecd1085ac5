package notebook

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"example.com/meritbook/reports/internal/document"
)

// anchors holds what each anchor is called in a reference.
type anchors map[string]string

// fresh claims the name, or the first free one like it.
func (a anchors) fresh(name, title string) string {
	id := name
	for n := 2; ; n++ {
		if _, taken := a[id]; !taken {
			a[id] = title
			return id
		}
		id = fmt.Sprint(name, "-", n)
	}
}

// resolve numbers tables and figures, gives everything an anchor, and fills in references.
func (r *run) resolve() error {
	known := anchors{}
	for _, id := range document.PageAnchors {
		known[id] = ""
	}
	if err := r.number(known); err != nil {
		return err
	}
	if err := r.anchorHeadings(known); err != nil {
		return err
	}
	for _, l := range r.links {
		title, found := known[l.text]
		switch {
		case !found && r.labels[l.text]:
			return r.errorAt(l.offset, "%s is not in this report: it stands under a condition that does not hold",
				l.text)
		case !found:
			return r.errorAt(l.offset, "nothing has the label %s%s",
				l.text, nameHint(l.text, slices.Collect(maps.Keys(known))))
		case l.inline != nil:
			l.inline.Children = document.Words(title)
		}
	}
	if cover := r.doc.Cover; cover != "" && (!r.labels[cover] || !strings.HasPrefix(cover, "fig-")) {
		return r.errorAt(r.keyOffset("cover"), "no figure has the label %s", cover)
	}
	return nil
}

// number counts the tables, and the figures, that have a label or a caption.
// Where the author has numbered some of a kind, the others take letters.
func (r *run) number(known anchors) error {
	given, counts := map[string]bool{}, map[string]int{}
	for _, b := range r.doc.Blocks {
		if e, _, word := exhibitOf(b); e != nil && r.cells[e].number.text != "" {
			number := r.cells[e].number
			e.Name = word + " " + number.text
			if given[e.Name] {
				return r.errorAt(number.offset, "there is a %s already", e.Name)
			}
			given[e.Name], given[word] = true, true
		}
	}
	for _, b := range r.doc.Blocks {
		e, _, word := exhibitOf(b)
		for e != nil && e.Name == "" && (e.ID != "" || e.Caption != nil) {
			counts[word]++
			e.Name = word + " " + ordinal(counts[word], given[word])
			if given[e.Name] {
				e.Name = ""
			}
		}
		if e != nil && e.ID != "" && known.fresh(e.ID, strings.Replace(e.Name, " ", "\u00a0", 1)) != e.ID {
			return r.errorAt(r.cells[e].label.offset, "the label %s is used twice", e.ID)
		}
	}
	for _, b := range r.doc.Blocks {
		if e, prefix, word := exhibitOf(b); e != nil {
			counts[prefix]++
			if e.ID == "" {
				e.ID = known.fresh(fmt.Sprint(strings.ToLower(word), "-", counts[prefix]), e.Name)
			}
		}
	}
	return nil
}

func ordinal(n int, letters bool) string {
	if !letters {
		return strconv.Itoa(n)
	}
	name := ""
	for ; n > 0; n = (n - 1) / 26 {
		name = string(rune('A'+(n-1)%26)) + name
	}
	return name
}

// anchorHeadings also moves all headings down a level if one would rival the title.
func (r *run) anchorHeadings(known anchors) error {
	headings := document.All[*document.Heading](r.doc)
	demote := slices.ContainsFunc(headings, func(h *document.Heading) bool { return h.Level == 1 })
	for _, h := range headings {
		if h.ID != "" && known.fresh(h.ID, document.PlainText(h.Text)) != h.ID {
			return r.errorAt(r.lastOffsetOf("#"+h.ID), "the label %s is used twice", h.ID)
		}
	}
	for _, h := range headings {
		if demote {
			h.Level = min(6, h.Level+1)
		}
		if title := document.PlainText(h.Text); h.ID == "" {
			words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool {
				return !unicode.IsLetter(r) && !unicode.IsDigit(r)
			})
			if len(words) == 0 {
				words = []string{"section"}
			}
			h.ID = known.fresh(strings.Join(words, "-"), title)
		}
	}
	return nil
}
