package source

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"

	"example.com/meritbook/data/internal/notation"
)

// A merge is a cell that reaches down over several rows.
type merge struct{ column, top, bottom int }

var mergedRange = notation.Pattern(`^(?:\w+:)?mergeCell\s[^>]*ref\s*=\s*["'](\w+):(\w+)`)

// mergesOf lists a sheet's merges by their top row. They stand after its rows, so
// they take a pass of their own, which searches the bytes and parses no XML.
func (b *workbook) mergesOf(s sheet) (merges []merge, err error) {
	err = guard("workbook", func() error {
		return b.readPart(s.part, func(part io.Reader) error {
			r := bufio.NewReaderSize(part, 64<<10)
			for {
				tag, err := r.ReadSlice('<')
				if m, ok := mergeIn(tag); ok {
					merges = append(merges, m)
				}
				if errors.Is(err, io.EOF) {
					return nil
				}
				if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
					return err
				}
			}
		})
	})
	slices.SortFunc(merges, func(a, b merge) int { return a.top - b.top })
	return merges, err
}

func mergeIn(tag []byte) (merge, bool) {
	if !bytes.Contains(tag, []byte("mergeCell")) {
		return merge{}, false
	}
	corners := mergedRange().FindSubmatch(tag)
	if corners == nil {
		return merge{}, false
	}
	column, top, errTop := excelize.CellNameToCoordinates(string(corners[1]))
	_, bottom, errBottom := excelize.CellNameToCoordinates(string(corners[2]))
	return merge{column - 1, top, bottom}, errTop == nil && errBottom == nil && bottom > top
}
