package tex

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"sync"

	"codeberg.org/go-fonts/latin-modern/lmmath"
	"github.com/klauspost/compress/zlib"
)

// FontFace gives a CSS @font-face rule for the family "Latin Modern Math", with the font as a
// data URI. The first call packs the font; later calls are free.
func FontFace() string { return fontFace() }

var fontFace = sync.OnceValue(func() string {
	return `@font-face{font-family:"Latin Modern Math";src:url(data:font/woff;base64,` +
		base64.StdEncoding.EncodeToString(woff(lmmath.TTF)) + `) format("woff")}`
})

var bigEndian = binary.BigEndian

// A fontTable is one table of an OpenType file.
type fontTable struct {
	tag      string
	checksum uint32
	data     []byte
}

// fontTables lists a font's tables in the order of their tags. It trusts the font, which is compiled in.
func fontTables(font []byte) []fontTable {
	tables := make([]fontTable, bigEndian.Uint16(font[4:]))
	for i := range tables {
		entry := font[12+16*i:]
		offset, length := bigEndian.Uint32(entry[8:]), bigEndian.Uint32(entry[12:])
		tables[i] = fontTable{string(entry[:4]), bigEndian.Uint32(entry[4:]), font[offset : offset+length]}
	}
	return tables
}

// woff packs an OpenType font as WOFF 1.0, in which each table is compressed on its own.
func woff(font []byte) []byte {
	const headerSize, entrySize = 44, 20
	tables := fontTables(font)
	out := make([]byte, headerSize+entrySize*len(tables), len(font))
	unpackedSize := 12 + 16*len(tables)
	// Level 9 takes half as long again to save 0.1%; level 6 is no faster and 2% larger.
	packer, _ := zlib.NewWriterLevel(nil, 8) // fails only for a level out of range
	for i, table := range tables {
		packed := compressed(packer, table.data)
		entry := out[headerSize+entrySize*i:]
		copy(entry, table.tag)
		bigEndian.PutUint32(entry[4:], uint32(len(out)))
		bigEndian.PutUint32(entry[8:], uint32(len(packed)))
		bigEndian.PutUint32(entry[12:], uint32(len(table.data)))
		bigEndian.PutUint32(entry[16:], table.checksum)
		out = append(out, packed...)
		out = append(out, make([]byte, padding(len(packed)))...)
		unpackedSize += len(table.data) + padding(len(table.data))
	}
	copy(out, "wOFF")
	copy(out[4:], font[:4])
	bigEndian.PutUint32(out[8:], uint32(len(out)))
	bigEndian.PutUint16(out[12:], uint16(len(tables)))
	bigEndian.PutUint32(out[16:], uint32(unpackedSize))
	return out
}

// padding brings a length to a multiple of four.
func padding(length int) int { return -length & 3 }

// compressed gives the data as they are unless compression shortens them, as WOFF requires.
func compressed(packer *zlib.Writer, data []byte) []byte {
	packed := bytes.NewBuffer(make([]byte, 0, len(data)))
	packer.Reset(packed)
	if _, err := packer.Write(data); err != nil || packer.Close() != nil || packed.Len() >= len(data) {
		return data
	}
	return packed.Bytes()
}
