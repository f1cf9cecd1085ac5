package source

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"example.com/meritbook/data/internal/fault"
)

// parquet-go allocates whatever a length in the file asks for, and no recover
// catches running out of memory. So the footer and the page headers are first
// read here, and their lengths held against what surrounds them.

// A page may unpack to this many bytes even if its chunk is said to be smaller.
const usualPage = 64 << 20

var errLength = errors.New("a length in it is larger than what holds it")

// boundedLists refuses a list of more items than there are bytes left.
type boundedLists struct {
	thrift.BytesReader
	size int
}

func (b boundedLists) ReadList() (thrift.List, error) {
	list, err := b.BytesReader.ReadList()
	if err == nil && int(list.Size) > b.size-b.BytesRead() {
		return thrift.List{}, errLength
	}
	return list, err
}

// decodeAt decodes a Thrift value from at most size bytes, and returns how many it took.
func decodeAt(at io.ReaderAt, offset, size int64, value any) (int64, error) {
	raw := make([]byte, size)
	if n, err := at.ReadAt(raw, offset); n < len(raw) {
		return 0, err
	}
	r := boundedLists{new(thrift.CompactProtocol).NewReaderFromBytes(raw), len(raw)}
	err := thrift.NewDecoder(r).Decode(value)
	return int64(r.BytesRead()), err
}

func checkParquetSizes(at io.ReaderAt, size int64) error {
	var end [8]byte
	if n, _ := at.ReadAt(end[:], max(0, size-8)); n < len(end) || string(end[4:]) != "PAR1" {
		return errors.New("it does not end as one does")
	}
	footer := int64(binary.LittleEndian.Uint32(end[:]))
	if footer > size-12 {
		return errLength
	}
	var meta format.FileMetaData
	if _, err := decodeAt(at, size-8-footer, footer, &meta); err != nil {
		return err
	}
	for _, element := range meta.Schema {
		if int(element.NumChildren.V) > len(meta.Schema) || int64(element.TypeLength.V) > usualPage {
			return errLength
		}
	}
	for _, group := range meta.RowGroups {
		for _, chunk := range group.Columns {
			switch chunk.MetaData.Codec {
			case format.Lz4:
				return lacking("the legacy LZ4 compression")
			case format.LZO:
				return lacking("LZO compression")
			}
			if err := checkPages(at, size, &chunk.MetaData); err != nil {
				return err
			}
		}
	}
	return nil
}

// lacking is the fault of a file that is sound, for all we know.
func lacking(feature string) error {
	return fault.At(0, "the Parquet file uses %s, which meritbook does not read; "+
		"write it again with snappy, gzip, zstd or LZ4_RAW and the default encodings", feature)
}

func checkPages(at io.ReaderAt, size int64, chunk *format.ColumnMetaData) error {
	offset := chunk.DataPageOffset
	if chunk.DictionaryPageOffset != 0 {
		offset = chunk.DictionaryPageOffset
	}
	if offset < 0 || offset > size || chunk.TotalCompressedSize > size-offset {
		return errLength
	}
	for end := offset + chunk.TotalCompressedSize; offset < end; {
		var h format.PageHeader
		n, err := decodeAt(at, offset, min(end-offset, 512), &h)
		if err != nil { // a header with long values among its statistics
			h = format.PageHeader{}
			n, err = decodeAt(at, offset, min(end-offset, 16<<20), &h)
			if err != nil {
				return err
			}
		}
		offset += n + int64(h.CompressedPageSize)
		if h.CompressedPageSize < 0 || offset > size || !fitsChunk(&h, chunk) {
			return errLength
		}
	}
	return nil
}

func fitsChunk(page *format.PageHeader, chunk *format.ColumnMetaData) bool {
	unpacked := int64(page.UncompressedPageSize)
	values := max(page.DataPageHeader.V.NumValues, page.DataPageHeaderV2.V.NumValues, page.DataPageHeaderV2.V.NumRows)
	entries := int64(page.DictionaryPageHeader.V.NumValues)
	return unpacked <= max(chunk.TotalUncompressedSize, usualPage) &&
		int64(values) <= chunk.NumValues &&
		entries <= 8*unpacked+1
}
