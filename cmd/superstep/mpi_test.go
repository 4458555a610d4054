//go:build mpi

package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/bench/generate"
	"github.com/superstep/superstep/internal/testing/mpitest"
)

func onRanks(t *testing.T, ranks int, args string) *exec.Cmd {
	return mpitest.Command(t, ranks, append([]string{mpiBinary}, strings.Fields(args)...)...)
}

// withShell runs the command on so many ranks, after a line of shell on one of them.
func withShell(t *testing.T, ranks, rank int, shell, args string) *exec.Cmd {
	script := fmt.Sprintf(`if [ "${OMPI_COMM_WORLD_RANK:-$PMI_RANK}" = %d ]; then %s; fi; exec "$@"`, rank, shell)
	return mpitest.Command(t, ranks, append([]string{"sh", "-c", script, "sh", mpiBinary}, strings.Fields(args)...)...)
}

// pipeToRankZero runs the command with a standard input that is too long to pass through a launcher.
func pipeToRankZero(t *testing.T, ranks int, args, stdin string) result {
	t.Helper()
	return start(t, withShell(t, ranks, 0, "cat "+writeInput(t, stdin)+` | "$@"; exit`, args), "").wait()
}

// Standard input reaches only rank 0, so these also show that no other rank needs the file.
func TestRanksPrintWhatGoroutinesPrint(t *testing.T) {
	graph := string(generate.Graph(40, 1, 300).Append(nil))
	arcs := string(generate.Digraph(12, 1, 30).Append(nil))
	for i, c := range []struct{ args, stdin string }{
		{"circle count", randomChords(4000)},
		{"circle list", randomChords(150)},
		{"circle count --by-size --method cgm", randomChords(200)},
		{"circle count --method matrix", randomChords(100)},
		{"circle list --method cgm --limit 20", randomChords(60)},
		{"circle sample -k 50", randomChords(1000)},
		{"circle count --per-chord", randomChords(300)},
		{"circle largest --each", strings.Repeat(twoWords, 100)},
		{"cliques count --by-size", graph},
		{"cliques count --method dahlhaus-karpinski", graph},
		{"cliques graph", graph},
		{"cliques disjoint", graph},
		{"closure", arcs},
		{"reduce --method cgm", arcs},
		{"paths --root 0", arcs},
	} {
		ranks := []int{8, 3, 2, 1}[i%4]
		got := start(t, onRanks(t, ranks, c.args+" -"), c.stdin).wait()
		assert.Equal(t, result{stdout: succeed(t, fmt.Sprintf("%s -p %d -", c.args, ranks), c.stdin)}, got, c.args)
	}
}

func TestRanksTakeTheRoundsAndBytesOfGoroutines(t *testing.T) {
	const args = "bench rounds --sizes 100 --json"
	times := regexp.MustCompile(`,"work":[^,}]+`)
	got := start(t, onRanks(t, 4, args), "").wait()
	got.stdout = times.ReplaceAllString(got.stdout, "")
	assert.Equal(t, result{stdout: times.ReplaceAllString(succeed(t, args+" -p 4", ""), "")}, got)
}

func TestBadInputOnRanksIsReportedOnce(t *testing.T) {
	for args, want := range map[string]string{
		"circle count -":          "lonely",
		"circle count nowhere":    "no such file",
		"circle count --bysize -": "did you mean",
	} {
		got := start(t, onRanks(t, 3, args), "x y lonely x y").wait()
		assert.Equal(t, statusBadInput, got.status, args)
		assert.Equal(t, 1, strings.Count(got.stderr, want), got.stderr)
	}
}

func TestAnotherMPIsLauncherIsCaught(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), mpiBinary, "circle", "count", "-")
	cmd.Env = append(os.Environ(), "SLURM_STEP_NUM_TASKS=2", "OMPI_MCA_btl=self", "OMPI_MCA_ess_singleton_isolated=1", "UCX_TLS=self,sm", "FI_PROVIDER=shm")
	got := start(t, cmd, word).wait()
	assert.Equal(t, result{stderr: got.stderr, status: statusBadInput}, got)
	assert.Contains(t, got.stderr, "sees only one")
}

// onRankOne runs the command on three ranks, after a line of shell on rank 1.
func onRankOne(t *testing.T, shell, args string) *exec.Cmd {
	return withShell(t, 3, 1, shell, args)
}

func signalProcessIn(t *testing.T, pidFile string, signal syscall.Signal) {
	pid, err := strconv.Atoi(strings.TrimSpace(contents(t, pidFile)))
	require.NoError(t, err)
	require.NoError(t, syscall.Kill(pid, signal))
}

// In the next tests the other ranks would take minutes, or for ever, if nothing ended them.

func TestARankOutOfDiskEndsTheJob(t *testing.T) {
	directory := t.TempDir()
	require.NoError(t, os.Symlink("/dev/null", directory+"/part-0"))
	require.NoError(t, os.Symlink("/dev/full", directory+"/part-1"))
	got := start(t, onRanks(t, 3, "circle list - -o "+directory+"/part-%d"), randomChords(1000)).wait()
	assert.Equal(t, statusFailure, got.status)
	assert.Regexp(t, "rank 1: cannot write .*part-1: no space left", got.stderr)
	assert.Empty(t, contents(t, directory+"/part-2*"))
}

func TestAKilledRankEndsTheJob(t *testing.T) {
	directory := t.TempDir()
	p := start(t, onRankOne(t, "echo $$ >"+directory+"/pid", "circle list - -o "+directory+"/list"), randomChords(1000))
	awaitData(t, directory+"/list.partial", 1)
	signalProcessIn(t, directory+"/pid", syscall.SIGKILL)
	got := p.wait()
	assert.Positive(t, got.status)
	assert.Regexp(t, "(?i)signal 9|killed", got.stdout+got.stderr)
	assert.NoFileExists(t, directory+"/list")
}

func TestAPanicOnARankEndsTheJob(t *testing.T) {
	cmd := mpitest.Command(t, 3, os.Args[0])
	cmd.Env = append(cmd.Env, roleVariable+"=panic")
	got := start(t, cmd, word).wait()
	assert.Equal(t, statusFailure, got.status)
	assert.Equal(t, 1, strings.Count(got.stderr, "rank 1: panic: planted"), got.stderr)
}

func TestAnInterruptOfOneRankLeavesPartsThatCanBeContinued(t *testing.T) {
	directory := t.TempDir()
	chords := randomChords(1000)
	p := start(t, onRankOne(t, "echo $$ >"+directory+"/pid", "circle list - -o "+directory+"/part-%d"), chords)
	awaitData(t, directory+"/*.partial", 3)
	signalProcessIn(t, directory+"/pid", syscall.SIGTERM)
	got := p.wait()
	assert.Equal(t, statusInterrupted, got.status)
	checkHints(t, got.stderr, chords, 3)
}

func TestATimeoutOnAnotherRankIsReportedAsOne(t *testing.T) {
	cmd := mpitest.Command(t, 3, os.Args[0])
	cmd.Env = append(cmd.Env, roleVariable+"=timeout")
	got := start(t, cmd, "").wait()
	assert.Equal(t, statusFailure, got.status)
	assert.Equal(t, 1, strings.Count(got.stderr, "superstep: out of time\n"), got.stderr)
}

func TestATraceMayNotOverwriteThePartOfAnotherRank(t *testing.T) {
	directory := t.TempDir()
	got := start(t, onRanks(t, 2, "circle list - -o "+directory+"/part-%d --trace "+directory+"/part-1"), word).wait()
	assert.Equal(t, statusBadInput, got.status)
	assert.Contains(t, got.stderr, "same file")
}

func TestABadRowOfASpreadFileIsReportedOnce(t *testing.T) {
	t.Setenv(inputVariable, "spread")
	good := strings.Repeat("1 3\n2 4\n", 5000)
	content := good + "17 oops\n" + good + "18 again\n"
	fromFile := start(t, onRanks(t, 3, "circle count "+writeInput(t, content)), "").wait()
	for _, got := range []result{fromFile, pipeToRankZero(t, 3, "circle count -", content)} {
		assert.Equal(t, statusBadInput, got.status)
		assert.Equal(t, 1, strings.Count(got.stderr, "superstep:"), got.stderr)
		assert.Contains(t, got.stderr, `:10001: the end "oops"`)
	}
}

// If another rank read from the pipe, rank 0 would miss rows.
func TestOnlyRankZeroReadsANamedPipe(t *testing.T) {
	chords := string(generate.Local(50000, 1, 20).Append(nil))
	want := result{stdout: succeed(t, "circle count -", chords)}
	for _, way := range []string{"spread", "replicate"} {
		t.Setenv(inputVariable, way)
		pipe := t.TempDir() + "/pipe"
		require.NoError(t, syscall.Mkfifo(pipe, 0o600))
		written := make(chan error, 1)
		go func() { written <- os.WriteFile(pipe, []byte(chords), 0o600) }()
		require.Equal(t, want, start(t, onRanks(t, 3, "circle count "+pipe), "").wait(), way)
		assert.NoError(t, <-written)
	}
}
