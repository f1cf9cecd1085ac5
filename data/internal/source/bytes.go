package source

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
)

// Bytes is a file or a stream.
type Bytes struct {
	// At gives random access to Size bytes. It is nil for a stream.
	At   io.ReaderAt
	Size int64

	r              io.Reader
	hash           hash.Hash
	progress       func(done, total int64)
	read, reported int64
}

// New wraps a reader. Progress may be nil.
func New(r io.Reader, hashed bool, progress func(done, total int64)) *Bytes {
	b := &Bytes{r: r, progress: progress}
	if hashed {
		b.hash = sha256.New()
	}
	return b
}

func (b *Bytes) Read(p []byte) (int, error) {
	n, err := b.r.Read(p)
	if b.hash != nil {
		b.hash.Write(p[:n])
	}
	b.read += int64(n)
	b.Report(b.read)
	if err != nil && !errors.Is(err, io.EOF) {
		err = Unreadable(err)
	}
	return n, err
}

// Report tells of progress, for those who read through At. It never goes back.
func (b *Bytes) Report(done int64) {
	if b.progress != nil && done > b.reported {
		b.reported = done
		b.progress(done, b.Size)
	}
}

// Finish ends a successful read. It returns the SHA-256 of all the bytes, or ""
// if they were not to be hashed.
func (b *Bytes) Finish() (string, error) {
	b.Report(b.Size)
	if b.hash == nil {
		return "", nil
	}
	if _, err := io.Copy(io.Discard, b); err != nil {
		return "", err
	}
	return hex.EncodeToString(b.hash.Sum(nil)), nil
}

// Unreadable words an error of the operating system without the path in it,
// which the user may never have written.
func Unreadable(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("the file cannot be read: %w", err)
}
