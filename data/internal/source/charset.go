package source

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"example.com/meritbook/data/internal/fault"
)

// Text is a file's text.
type Text struct {
	io.Reader
	Encoding string
	// Assumed says that nothing declares the encoding. The bytes are passed on
	// as they are, and what is not UTF-8 is for mend.
	Assumed bool
}

// fallbackCodePage names the code page that mend assumes.
const fallbackCodePage = "Windows-1252"

// UTF-32 comes first, because its mark starts with that of UTF-16.
var marks = []struct {
	mark, name string
	encoding   encoding.Encoding
}{
	{"\xff\xfe\x00\x00", "UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", "UTF-32", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", "UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", "UTF-16", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	{"\xef\xbb\xbf", "UTF-8", unicode.UTF8},
}

// decodeText goes by the byte-order mark, else by the encoding that the user named,
// else by the look of the first bytes.
func decodeText(r *bufio.Reader, name string) (Text, error) {
	named, err := lookUp(name)
	if err != nil {
		return Text{}, err
	}
	start, _ := r.Peek(512) // an error shows again when the text is read
	for _, m := range marks {
		if bytes.HasPrefix(start, []byte(m.mark)) {
			_, err := r.Discard(len(m.mark))
			return decoded(r, m.encoding, m.name), err
		}
	}
	if named != nil {
		return decoded(r, named, name), nil
	}
	// In UTF-16 every second byte of digits and separators is zero.
	var zeros [2]int
	for i, c := range start {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(start)/4 && zeros[0] <= zeros[1]/16:
		return decoded(r, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16"), nil
	case zeros[0] > len(start)/4 && zeros[1] <= zeros[0]/16:
		return decoded(r, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16"), nil
	}
	return Text{Reader: r, Encoding: "UTF-8", Assumed: true}, nil
}

func decoded(r io.Reader, e encoding.Encoding, name string) Text {
	if e != unicode.UTF8 { // its decoder would hide bad bytes
		r = e.NewDecoder().Reader(r)
	}
	return Text{Reader: r, Encoding: name}
}

func lookUp(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	for _, spelling := range []string{name, strings.ReplaceAll(name, "-", ""), strings.ReplaceAll(name, "_", "-")} {
		if e, err := htmlindex.Get(spelling); err == nil && e != encoding.Replacement {
			return e, nil
		}
		if e, err := ianaindex.IANA.Encoding(spelling); err == nil && e != nil {
			return e, nil
		}
	}
	return nil, fault.At(0, "there is no encoding %s", fault.Quote(name)).
		Settle("name one such as utf-8, utf-16le, windows-1250, cp850 or macintosh", "encoding", fault.Any)
}

// mend returns text in which each byte that is not UTF-8 has been decoded from
// fallbackCodePage, and the index of the first line with one, or -1.
func mend(text []byte, newline byte) (mended []byte, first int) {
	if utf8.Valid(text) {
		return text, -1
	}
	mended, first = make([]byte, 0, len(text)+len(text)/8), -1
	for at := 0; at < len(text); {
		if c := text[at]; c < utf8.RuneSelf {
			mended, at = append(mended, c), at+1
			continue
		}
		r, size := utf8.DecodeRune(text[at:])
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(text[at])
			if first < 0 {
				first = bytes.Count(text[:at], []byte{newline})
			}
		}
		mended, at = utf8.AppendRune(mended, r), at+size
	}
	return mended, first
}
