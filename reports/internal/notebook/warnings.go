package notebook

import (
	"example.com/meritbook/reports/internal/builtins"
	"example.com/meritbook/reports/internal/document"
)

// caveat is the warnings of the results that a cell or paragraph used.
type caveat struct {
	after    int // this many blocks
	warnings []builtins.Warning
	visible  bool // the last of those blocks shows something of the results
}

func (r *run) noteWarnings(visible bool) {
	if warnings := r.session.TakeWarnings(); warnings != nil {
		r.caveats = append(r.caveats, caveat{len(r.doc.Blocks), warnings, visible})
	}
}

// placeWarnings prints a warning under every table and figure that uses its
// result, and after the first paragraph that does. One that nothing shown
// uses is printed where its cell stands.
func (r *run) placeWarnings() {
	used, printed := map[builtins.Warning]bool{}, map[builtins.Warning]bool{}
	for _, c := range r.caveats {
		for _, w := range c.warnings {
			used[w] = used[w] || c.visible
		}
	}
	var blocks []document.Block
	done := 0
	for _, c := range r.caveats {
		blocks, done = append(blocks, r.doc.Blocks[done:c.after]...), c.after
		var exhibit *document.Exhibit
		if c.visible && c.after > 0 {
			exhibit, _, _ = exhibitOf(r.doc.Blocks[c.after-1])
		}
		for _, w := range c.warnings {
			switch {
			case exhibit != nil && (!w.Once || !printed[w]):
				exhibit.Warnings = append(exhibit.Warnings, w.Text)
			case !printed[w] && (c.visible || !used[w]):
				blocks = append(blocks, &document.Note{Text: w.Text, Warning: true})
			default:
				continue
			}
			printed[w] = true
		}
	}
	r.doc.Blocks = append(blocks, r.doc.Blocks[done:]...)
}
