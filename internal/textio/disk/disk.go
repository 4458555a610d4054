// Package disk has the steps that replacing a file safely needs: finding it behind
// links, and getting it and its directory onto the disk.
package disk

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

const mostLinks = 40 // in a row, as Linux allows

// FollowLinks returns the last name in a chain of symbolic links, which need not exist, or the
// first name that stopAt accepts. Renaming onto a link would replace the link, not its file.
func FollowLinks(path string, stopAt func(path string) bool) (string, error) {
	for range mostLinks + 1 {
		next, err := os.Readlink(path)
		isLink := err == nil
		if !isLink || stopAt != nil && stopAt(path) {
			return path, nil
		}
		if !filepath.IsAbs(next) {
			directory, _ := filepath.Split(path)
			next = directory + next
		}
		path = next
	}
	return "", syscall.ELOOP
}

// DirectoryOf does not clean the path as filepath.Dir does, which would misread "link/..".
func DirectoryOf(path string) string {
	directory, _ := filepath.Split(path)
	return cmp.Or(directory, ".")
}

// Sync accepts a file system that does not offer to sync.
func Sync(file *os.File) error {
	err := file.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

// SyncDirectory makes the renames in a directory last.
func SyncDirectory(path string) error {
	directory, err := os.Open(path)
	if err == nil {
		err = errors.Join(Sync(directory), directory.Close())
	}
	if errors.Is(err, fs.ErrPermission) {
		return nil // the directory may be written but not read, or this is Windows
	}
	return err
}
