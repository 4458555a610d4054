//go:build unix

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/bench/generate"
	"github.com/superstep/superstep/bsp/launch"
	"github.com/superstep/superstep/internal/launcher"
)

// The tests run real processes: the plain build, and under the tag mpi that build too.
var plainBinary, mpiBinary string

// roleVariable makes the test binary a variant of the command, in place of running its tests.
const roleVariable = "SUPERSTEP_TEST_ROLE"

var roles = map[string]func(){
	// patient is the command without the deadline that ends it when it is stuck.
	"patient": func() { execute(runCommandLine, launch.Options{Grace: time.Hour}) },
	"panic":   func() { execute(panicOnRankOne, launch.Options{}) },
	"timeout": func() { execute(timeOutOnRankOne, launch.Options{Grace: time.Hour}) },
}

func panicOnRankOne(ctx context.Context, j *job) error {
	if j.rank == 1 {
		panic("planted")
	}
	<-ctx.Done()
	return ctx.Err()
}

func timeOutOnRankOne(ctx context.Context, j *job) error {
	if j.rank == 1 {
		j.launch.Cancel(errTimeout)
	}
	<-ctx.Done()
	return ctx.Err()
}

func TestMain(m *testing.M) {
	if role := os.Getenv(roleVariable); role != "" {
		roles[role]()
	}
	directory, err := os.MkdirTemp("", "superstep")
	if err != nil {
		log.Fatal(err)
	}
	err = prepareBinaries(directory)
	if err == nil {
		m.Run()
	}
	if err := errors.Join(err, os.RemoveAll(directory)); err != nil {
		log.Fatal(err)
	}
}

func prepareBinaries(directory string) error {
	plainBinary = filepath.Join(directory, "superstep")
	mpiBinary = filepath.Join(directory, "superstep-mpi")
	err := errors.Join(
		os.Setenv("GORACE", "atexit_sleep_ms=0"), // or the race detector sleeps for a second at each exit
		build(plainBinary, ""))
	if err != nil || !launcher.WithMPI {
		return err
	}
	return build(mpiBinary, "mpi")
}

// build gives the command the race detector if the tests have it. A race then shows in the
// standard error and the status, which the tests compare.
func build(binary, tags string) error {
	output, err := exec.Command("go", "build", fmt.Sprint("-race=", withRaceDetector), "-tags="+tags, "-o", binary).CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w: %s", err, output)
	}
	return nil
}

type result struct {
	stdout, stderr string
	status         int
}

// A process is a command that has been started.
type process struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

// pipeBytes is what a pipe holds. Launchers crash now and then if they must forward more:
// see "Input" in docs/clusters.md.
const pipeBytes = 64 << 10

func start(t *testing.T, cmd *exec.Cmd, stdin string) *process {
	t.Helper()
	if cmd.Args[0] == "mpirun" {
		require.Less(t, len(stdin), pipeBytes, "use pipeToRankZero")
	}
	p := &process{Cmd: cmd}
	cmd.Stdin = strings.NewReader(stdin)
	cmd.Stderr = &p.stderr
	if cmd.Stdout == nil {
		cmd.Stdout = &p.stdout
	}
	require.NoError(t, cmd.Start())
	return p
}

func (p *process) wait() result {
	_ = p.Wait() // the status tells
	return result{p.stdout.String(), p.stderr.String(), p.ProcessState.ExitCode()}
}

func superstep(t *testing.T, args string) *exec.Cmd {
	return exec.CommandContext(t.Context(), plainBinary, strings.Fields(args)...)
}

func run(t *testing.T, args, stdin string) result {
	t.Helper()
	return start(t, superstep(t, args), stdin).wait()
}

// succeed returns the output of a command that must end quietly.
func succeed(t *testing.T, args, stdin string) string {
	t.Helper()
	got := run(t, args, stdin)
	require.Equal(t, result{stdout: got.stdout}, got, args)
	return got.stdout
}

func randomChords(n int) string { return string(generate.Random(n, 1).Append(nil)) }

// contents returns the files that match a pattern, laid end to end.
func contents(t *testing.T, pattern string) string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	require.NoError(t, err)
	var all []byte
	for _, path := range paths {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		all = append(all, data...)
	}
	return string(all)
}
