package outfile

// Partial files that outlast a run, so that a later one can go on with them.

import (
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"os"

	"github.com/superstep/superstep/internal/ledger"
	"github.com/superstep/superstep/internal/textio/disk"
)

var (
	errInUse      = errors.New("another run of this job is still writing it")
	errNotPartial = errors.New("something that is no regular file has the name of its partial file")
)

// A Mark is a length of a file, and the checksum of the bytes just before.
type Mark struct {
	Bytes int64
	Tail  uint32
}

// openKept opens the partial file with the Set's KeptSuffix, and changes nothing in it yet.
func (s *Set) openKept(t target) (*File, error) {
	file, err := s.openKeptAs(t, t.path+s.KeptSuffix)
	if _, ofSystem := errors.AsType[*fs.PathError](err); ofSystem {
		file, err = s.openKeptAs(t, withinLength(t.path, s.KeptSuffix)) // the name may be too long
	}
	if err != nil {
		return nil, err
	}
	if !lock(file.file) {
		return nil, errors.Join(errInUse, file.file.Close())
	}
	return file, nil
}

func (s *Set) openKeptAs(t target, partial string) (*File, error) {
	created, err := s.createBeside(t, partial)
	if !errors.Is(err, fs.ErrExist) {
		return created, err
	}
	left, err := os.Lstat(partial)
	if err != nil {
		return nil, err
	}
	if !left.Mode().IsRegular() {
		return nil, errNotPartial
	}
	file, err := os.OpenFile(partial, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	s.claimed = append(s.claimed, target{descriptor: noDescriptor, path: partial, directory: t.directory, existing: left})
	return &File{file: file, target: t, partial: partial, isLeftOver: left.Size() > 0}, nil
}

// dropLeftOver empties a file that an earlier run has left, unless this one goes on with it.
func (f *File) dropLeftOver() error {
	if !f.isLeftOver {
		return nil
	}
	f.isLeftOver = false
	return f.file.Truncate(0)
}

// Holds reports whether the partial file reaches a mark, and agrees with it.
func (f *File) Holds(mark Mark) bool { return agrees(f.partial, mark) }

// TakePublished reports whether an earlier run has published the file, so that it ends at a mark.
// It will then stay as it is.
func (f *File) TakePublished(mark Mark) bool {
	f.isPublished = f.target.isRegular() && f.target.existing.Size() == mark.Bytes && agrees(f.target.path, mark)
	return f.isPublished
}

// ContinueAt drops what the partial file has beyond a mark that it holds. From now on it is never discarded.
func (f *File) ContinueAt(mark Mark) error {
	if f.isPublished {
		return nil
	}
	f.isKept.Store(true)
	f.isLeftOver = false
	if err := f.file.Truncate(mark.Bytes); err != nil {
		return err
	}
	_, err := f.file.Seek(mark.Bytes, io.SeekStart)
	return err
}

// Sync puts all that was written on the disk, and returns the mark of its end.
func (f *File) Sync() (Mark, error) {
	if err := disk.Sync(f.file); err != nil {
		return Mark{}, err
	}
	length, err := f.file.Seek(0, io.SeekCurrent)
	if err != nil {
		return Mark{}, err
	}
	return markOf(f.partial, length)
}

func agrees(path string, mark Mark) bool {
	found, err := markOf(path, mark.Bytes)
	return err == nil && found == mark
}

func markOf(path string, length int64) (Mark, error) {
	file, err := os.Open(path)
	if err != nil {
		return Mark{}, err
	}
	tail := make([]byte, min(length, ledger.TailBytes))
	_, err = file.ReadAt(tail, length-int64(len(tail)))
	return Mark{Bytes: length, Tail: crc32.ChecksumIEEE(tail)}, errors.Join(err, file.Close())
}
