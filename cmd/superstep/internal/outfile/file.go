package outfile

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"github.com/superstep/superstep/internal/textio/disk"
)

// A File is an output that is being written.
type File struct {
	file    *os.File
	target  target
	partial string // its name until it is published; empty for a stream
	// appends is set if an earlier stream leads to the same file, as after >log 2>log. Each
	// descriptor may then have a position of its own.
	appends bool

	isLeftOver  bool // whether it has the contents that an earlier run left, as they were
	isPublished bool // by an earlier run, so that the partial file is needless
	isKept      atomic.Bool
}

// Partial returns the name under which the file is written, or "" for a stream.
func (f *File) Partial() string { return f.partial }

// Write writes whole lines.
func (f *File) Write(lines []byte) (int, error) {
	if err := f.dropLeftOver(); err != nil {
		return 0, err
	}
	if f.appends {
		if _, err := f.file.Seek(0, io.SeekEnd); err != nil {
			return 0, err
		}
	}
	written, err := f.file.Write(lines)
	if errors.Is(err, os.ErrDeadlineExceeded) {
		written += squeezeIntoPipe(f.file, restOfLine(lines, written))
	}
	return written, err
}

// restOfLine returns what is missing of the line in which a write stopped, if it stopped in one.
func restOfLine(lines []byte, written int) []byte {
	if written == 0 || lines[written-1] == '\n' {
		return nil
	}
	rest := lines[written:]
	return rest[:slices.Index(rest, '\n')+1]
}

// Interrupt may be called beside Write, and makes one that waits for a pipe's reader fail, if
// possible at the end of a line. It reports whether Write is now sure to return.
func (f *File) Interrupt() bool {
	return f.partial != "" || f.target.isRegular() || f.file.SetWriteDeadline(time.Now()) == nil
}

// Close puts the data on the disk.
func (f *File) Close() error {
	if f.partial != "" {
		if err := cmp.Or(f.dropLeftOver(), disk.Sync(f.file)); err != nil {
			return err
		}
	}
	return f.file.Close()
}

// Discard removes a file that will not be published, unless a checkpoint may need it.
func (f *File) Discard() {
	if f.partial != "" && !f.isLeftOver && !f.isKept.Load() {
		f.remove()
	}
}

func (f *File) remove() {
	_ = f.file.Close()       // it may be closed already
	_ = os.Remove(f.partial) // its name says what it is, should it stay
}

// Cause drops the operation and paths from a file's error, where the caller has better words.
func Cause(err error) error {
	if inPath, ok := errors.AsType[*fs.PathError](err); ok {
		return inPath.Err
	}
	if inLink, ok := errors.AsType[*os.LinkError](err); ok {
		return inLink.Err
	}
	return err
}
