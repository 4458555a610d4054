package checkpoint

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/superstep/superstep/internal/memory"
	"github.com/superstep/superstep/internal/textio/disk"
)

// A File is a [Store] in the file of that name, which only rank 0 need see. It is written under a
// hidden name in the same directory, put on the disk, and renamed. A symbolic link is followed.
type File string

const newFileMode = 0o666 // less the umask

// Load returns the contents of the file.
func (f File) Load() ([]byte, error) {
	info, err := os.Stat(string(f))
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%w: it is not a regular file", ErrRefused)
	}
	if err := memory.Check(float64(info.Size()), "the checkpoint"); err != nil {
		return nil, err
	}
	return os.ReadFile(string(f))
}

// Save replaces the contents of the file in one step.
func (f File) Save(data []byte) error {
	path, err := disk.FollowLinks(string(f), nil)
	if err != nil {
		return err
	}
	draft := draftOf(path)
	err = writeNew(draft, data)
	if err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft) // the next save removes it too
		return err
	}
	return disk.SyncDirectory(disk.DirectoryOf(path))
}

// Remove removes the file, if there is one, and what a save that was cut short has left.
func (f File) Remove() error {
	path, err := disk.FollowLinks(string(f), nil)
	if err != nil {
		return err
	}
	return errors.Join(removeIfThere(draftOf(path)), removeIfThere(path))
}

// draftOf returns the name under which a file is written. It is never too long, and is not one
// that a user might have chosen. It is the same in every run, so that killed ones leave only one.
func draftOf(path string) string {
	directory, name := filepath.Split(path)
	return fmt.Sprintf("%s.superstep-draft-%08x", directory, crc32.ChecksumIEEE([]byte(name)))
}

func writeNew(path string, data []byte) error {
	if err := removeIfThere(path); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, newFileMode)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, disk.Sync(file), file.Close())
}

func removeIfThere(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
