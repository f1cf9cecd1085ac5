package tex

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"io"
	"strings"
	"testing"

	"codeberg.org/go-fonts/latin-modern/lmmath"
)

func TestFontFaceUnpacksToTheFont(t *testing.T) {
	_, uri, _ := strings.Cut(FontFace(), "base64,")
	uri, _, _ = strings.Cut(uri, ")")
	packed, err := base64.StdEncoding.DecodeString(uri)
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(packed, woff(lmmath.TTF)) {
		t.Error("packing twice gave different bytes")
	}
	if len(packed) > 500_000 {
		t.Errorf("the font takes %d bytes, want at most 500 kB", len(packed))
	}
	field := func(at int) int { return int(bigEndian.Uint32(packed[at:])) }
	if string(packed[:8]) != "wOFFOTTO" || field(8) != len(packed) || field(16) != len(lmmath.TTF) {
		t.Errorf("wrong header % x", packed[:44])
	}
	for i, table := range fontTables(lmmath.TTF) {
		entry := 44 + 20*i
		data := packed[field(entry+4):][:field(entry+8)]
		if len(data) < field(entry+12) {
			reader, err := zlib.NewReader(bytes.NewReader(data))
			if err != nil {
				t.Fatal(err)
			}
			if data, err = io.ReadAll(reader); err != nil {
				t.Fatal(err)
			}
		}
		if string(packed[entry:entry+4]) != table.tag || !bytes.Equal(data, table.data) {
			t.Errorf("table %s does not survive packing", table.tag)
		}
	}
}

func TestFontHasEverySymbol(t *testing.T) {
	for name, sym := range symbols {
		if metricsOf(sym.char).width == 0 {
			t.Errorf("no glyph for %s", name)
		}
	}
	for _, char := range negations {
		if metricsOf(char).width == 0 {
			t.Errorf("no glyph for %c", char)
		}
	}
}

func BenchmarkPackFont(b *testing.B) {
	var uri string
	for b.Loop() {
		uri = base64.StdEncoding.EncodeToString(woff(lmmath.TTF))
	}
	b.ReportMetric(float64(len(uri)), "page-bytes")
}
