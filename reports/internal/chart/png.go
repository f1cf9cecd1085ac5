package chart

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image/png"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"

	"example.com/meritbook/reports/internal/document"
)

const (
	printDPI      = 300
	pixelsPerInch = 96 // as CSS defines them
	pointsPerInch = 72
)

// PNG draws the wide chart at 300 dpi.
func PNG(c *document.Chart) ([]byte, error) {
	f := arrange(c, Wide)
	// vgimg takes our pixels for points, so the resolution it is given makes up the difference.
	image := vgimg.NewWith(vgimg.UseWH(vg.Length(f.width), vg.Length(f.height)),
		vgimg.UseDPI(printDPI*pointsPerInch/pixelsPerInch))
	image.Translate(vg.Point{Y: vg.Length(f.height)})
	image.Scale(1, -1)
	if err := (&painter{canvas: image}).figure(f); err != nil {
		return nil, fmt.Errorf("drawing a PNG: %w", err)
	}
	var out bytes.Buffer
	if err := png.Encode(&out, image.Image()); err != nil {
		return nil, fmt.Errorf("encoding a PNG: %w", err)
	}
	return withResolution(out.Bytes()), nil
}

// withResolution adds the pHYs chunk, which image/png leaves out and a journal's checks look for.
func withResolution(file []byte) []byte {
	const signatureAndHeader, metresPerInch, unitMetre = 33, 0.0254, 1
	perMetre := uint32(math.Round(printDPI / metresPerInch))
	chunk := []byte("\x00\x00\x00\x09pHYs")
	chunk = binary.BigEndian.AppendUint32(chunk, perMetre)
	chunk = append(binary.BigEndian.AppendUint32(chunk, perMetre), unitMetre)
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
	return slices.Insert(file, signatureAndHeader, chunk...)
}
