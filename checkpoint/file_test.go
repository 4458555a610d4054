package checkpoint_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/checkpoint"
)

func TestAFileIsReplacedThroughALinkAndLeavesNothing(t *testing.T) {
	directory := t.TempDir()
	link := filepath.Join(directory, "link")
	require.NoError(t, os.Symlink("state", link))
	file := checkpoint.File(link)
	_, err := file.Load()
	require.ErrorIs(t, err, fs.ErrNotExist)

	leaveDraft := func() {
		require.NoError(t, os.WriteFile(filepath.Join(directory, ".superstep-draft-a393d2fb"), []byte("cut sho"), 0o600))
	}
	for _, text := range []string{"first", "next"} {
		leaveDraft()
		require.NoError(t, file.Save([]byte(text)))
		data, err := checkpoint.File(filepath.Join(directory, "state")).Load()
		require.NoError(t, err)
		assert.Equal(t, text, string(data))
	}

	leaveDraft()
	require.NoError(t, file.Remove())
	require.NoError(t, file.Remove())
	left, err := filepath.Glob(filepath.Join(directory, "*"))
	require.NoError(t, err)
	assert.Equal(t, []string{link}, left)
}

func TestAFileMayHaveTheLongestNameAndSparesItsNeighbours(t *testing.T) {
	const longestName = 255
	directory := t.TempDir()
	neighbour := filepath.Join(directory, "state.new")
	require.NoError(t, os.WriteFile(neighbour, nil, 0o600))
	for _, name := range []string{"state", strings.Repeat("x", longestName)} {
		file := checkpoint.File(filepath.Join(directory, name))
		require.NoError(t, file.Save([]byte("text")))
		require.NoError(t, file.Remove())
	}
	assert.FileExists(t, neighbour)
}

func TestADirectoryIsNoCheckpoint(t *testing.T) {
	_, err := checkpoint.File(t.TempDir()).Load()
	require.ErrorIs(t, err, checkpoint.ErrRefused)
}

func TestALoopOfLinksIsRefused(t *testing.T) {
	link := filepath.Join(t.TempDir(), "link")
	require.NoError(t, os.Symlink("link", link))
	require.ErrorIs(t, checkpoint.File(link).Save([]byte("text")), syscall.ELOOP)
	require.ErrorIs(t, checkpoint.File(link).Remove(), syscall.ELOOP)
}
