package source

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"

	"example.com/meritbook/internal/lazy"
)

// A merge is a cell that reaches down over several rows.
type merge struct{ column, top, bottom int }

var mergedRange = lazy.Regexp(`^(?:\w+:)?mergeCell\s[^>]*ref\s*=\s*["'](\w+):(\w+)`)

// mergesOf lists a sheet's merges by their top row. They stand after its rows, so
// they take a pass of their own, which searches the bytes and parses no XML.
func (b *workbook) mergesOf(s sheet) (merges []merge, err error) {
	err = guard("workbook", func() error {
		return b.readPart(s.part, func(part io.Reader) error {
			buffer := make([]byte, 64<<10)
			for kept := 0; ; {
				n, err := fillBuffer(part, buffer, kept)
				if errors.Is(err, io.EOF) {
					merges = appendMerges(merges, buffer[:n])
					return nil
				}
				if err != nil {
					return err
				}
				whole := bytes.LastIndexByte(buffer, '<') // the last tag may be cut
				if whole <= 0 {
					whole = n
				}
				merges = appendMerges(merges, buffer[:whole])
				kept = copy(buffer, buffer[whole:])
			}
		})
	})
	slices.SortFunc(merges, func(a, b merge) int { return a.top - b.top })
	return merges, err
}

func appendMerges(merges []merge, tags []byte) []merge {
	if !bytes.Contains(tags, []byte("mergeCell")) {
		return merges
	}
	for tag := range bytes.SplitSeq(tags, []byte("<")) {
		m, ok := mergeIn(tag)
		if ok {
			merges = append(merges, m)
		}
	}
	return merges
}

func mergeIn(tag []byte) (merge, bool) {
	corners := mergedRange().FindSubmatch(tag)
	if corners == nil {
		return merge{}, false
	}
	column, top, errTop := excelize.CellNameToCoordinates(string(corners[1]))
	_, bottom, errBottom := excelize.CellNameToCoordinates(string(corners[2]))
	return merge{column - 1, top, bottom}, errTop == nil && errBottom == nil && bottom > top
}
