package outfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/superstep/superstep/internal/textio/disk"
)

// Publish gives closed files their names. One that cannot get its name stays under its partial
// one, which the error tells, and does not hold up the others.
func Publish(files []*File) error { return publish(files, disk.SyncDirectory) }

func publish(files []*File, sync func(directory string) error) error {
	var failures []error
	var directories []string
	for _, f := range files {
		if f.partial == "" {
			continue
		}
		if err := f.replaceTarget(); err != nil {
			failures = append(failures, fmt.Errorf("cannot write %s: %w; its finished contents are in %s", f.target.path, Cause(err), f.partial))
		}
		directories = append(directories, disk.DirectoryOf(f.target.path))
	}

	// A name is on the disk only once its directory is.
	slices.Sort(directories)
	for _, directory := range slices.Compact(directories) {
		if err := sync(directory); err != nil {
			failures = append(failures, fmt.Errorf("cannot put the directory %s on the disk: %w", directory, Cause(err)))
		}
	}
	return errors.Join(failures...)
}

func (f *File) replaceTarget() error {
	if f.isPublished {
		f.remove()
		return nil
	}
	err := os.Rename(f.partial, f.target.path)
	if err == nil || f.target.existing == nil {
		return err
	}
	// A file that may be written may still not be replaced: a bind mount, or another user's in /tmp.
	if err := overwrite(f.target.path, f.partial); err != nil {
		return err
	}
	f.remove()
	return nil
}

func overwrite(path, sourcePath string) error {
	source, err := os.Open(sourcePath)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }() // it was only read
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, source)
	return errors.Join(err, disk.Sync(file), file.Close())
}
