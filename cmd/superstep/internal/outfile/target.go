package outfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"github.com/superstep/superstep/internal/textio/disk"
)

const (
	stdoutName   = "/dev/stdout"
	noDescriptor = -1
)

// A target is where a name leads.
type target struct {
	descriptor int         // of this process, if the name stands for one
	path       string      // which does not end in a symbolic link, except for a stream
	directory  fs.FileInfo // that holds the path; nil for a stream
	existing   fs.FileInfo // nil if there is no file yet
}

func locate(name string) (target, error) {
	path, err := disk.FollowLinks(name, namesDescriptor)
	if err != nil {
		return target{}, err
	}
	if descriptor := descriptorNamed(path); descriptor != noDescriptor {
		existing, err := statDescriptor(descriptor)
		return target{descriptor: descriptor, existing: existing}, err
	}

	// The system follows the links itself here, and refuses those that this user may not follow.
	existing, err := os.Stat(name)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return target{}, err
	}
	if existing != nil && !existing.Mode().IsRegular() {
		return target{descriptor: noDescriptor, path: name, existing: existing}, nil
	}
	directory, err := os.Stat(disk.DirectoryOf(path))
	return target{descriptor: noDescriptor, path: path, directory: directory, existing: existing}, err
}

func namesDescriptor(path string) bool { return descriptorNamed(path) != noDescriptor }

// descriptorNamed returns the descriptor that a path such as /dev/fd/3 stands for. Opening the
// path would give a file with a position of its own, or fail for a socket.
func descriptorNamed(path string) int {
	switch path {
	case stdoutName:
		return 1
	case "/dev/stderr":
		return 2
	}
	descriptor, err := strconv.Atoi(filepath.Base(path))
	if err != nil || descriptor < 0 {
		return noDescriptor
	}
	directory, err := filepath.EvalSymlinks(disk.DirectoryOf(path))
	if err != nil || directory != "/dev/fd" && directory != "/proc/"+ownProcessName()+"/fd" {
		return noDescriptor
	}
	return descriptor
}

// ownProcessName asks /proc, whose numbers in a container may not be those of os.Getpid.
func ownProcessName() string {
	name, _ := os.Readlink("/proc/self") // without /proc no path lies in it
	return name
}

func (t target) isStream() bool { return t.directory == nil }

func (t target) isRegular() bool { return t.existing != nil && t.existing.Mode().IsRegular() }

func (t target) isSameRegularFile(other target) bool {
	return t.isRegular() && other.isRegular() && os.SameFile(t.existing, other.existing)
}

// collides reports whether publishing one of the targets would take away the other.
func (t target) collides(other target) bool {
	switch {
	case t.isStream() && other.isStream():
		return false
	case t.isSameRegularFile(other):
		return true
	case t.isStream() || other.isStream():
		return false
	default:
		return filepath.Base(t.path) == filepath.Base(other.path) && os.SameFile(t.directory, other.directory)
	}
}
