//go:build unix

package main

// These tests give the commands files of many records, which are read a piece at a time.

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/internal/textio/pieces"
)

// Records of which each has one maximal clique.
const (
	oneGraph = "D~{\n"
	oneWord  = "a b a b\n"
)

// randomWords returns small diagrams, and among them one that is worth all processors.
func randomWords(count int) (words []string) {
	random := rand.New(rand.NewPCG(1, 0))
	for i := range count {
		chords := 2 + random.IntN(6)
		if i == count/2 {
			chords = smallForCliques + 1
		}
		var word strings.Builder
		for _, end := range random.Perm(2 * chords) {
			fmt.Fprintf(&word, "c%d ", end/2)
		}
		words = append(words, word.String()+"\n")
	}
	return words
}

// randomDigraphs returns small graphs in DOT, some with a vertex that has no arcs.
func randomDigraphs(count int) (graphs []string) {
	random := rand.New(rand.NewPCG(2, 0))
	for range count {
		arcs := ""
		for range 1 + random.IntN(6) {
			arcs += fmt.Sprintf(" c%d -> c%d\n", random.IntN(5), random.IntN(5))
		}
		graphs = append(graphs, fmt.Sprintf("digraph {\n%s c%d\n}\n", arcs, random.IntN(5)))
	}
	return graphs
}

// streamed returns a file of the records, with so many comments that it is read in pieces.
func streamed(records []string) string {
	comment := "# " + strings.Repeat("x", 2*pieces.HeadBytes/len(records)) + "\n"
	return strings.Join(records, comment)
}

func TestAStreamHasTheAnswersOfTheWholeFile(t *testing.T) {
	words, digraphs := randomWords(200), randomDigraphs(200)
	for i, c := range []struct {
		args    string
		records []string
	}{
		{"circle count --by-size", words},
		{"circle count --each", words},
		{"circle count --per-chord --containing c4", words},
		{"circle list --offset 300 --limit 400", words},
		{"circle list --each --containing c3 --json", words},
		{"circle largest", words},
		{"circle largest --independent --each", words},
		{"circle sample -k 2 --each", words},
		{"circle count --record 177", words},
		{"cliques count --each --min-size 3", words},
		{"circle edges --reduced", words},
		{"circle recognize", digraphs},
		{"cliques count --by-size", digraphs},
		{"cliques count --each --independent --containing c1", digraphs},
		{"cliques first", digraphs},
		{"cliques graph", digraphs},
		{"closure", digraphs},
		{"closure --from c1 --count", digraphs},
		{"reduce --limit 300 --output-format csv", digraphs},
		{"paths --root c0 --to c1 --each", digraphs},
		{"components", digraphs},
		{"components --strong --count", digraphs},
	} {
		p := []int{3, 1, 8, 2, 300}[i%5]
		whole := succeed(t, c.args+" -p 1 -", strings.Join(c.records, ""))
		require.NotEmpty(t, whole, c.args)
		assert.Equal(t, whole, succeed(t, fmt.Sprintf("%s -p %d -", c.args, p), streamed(c.records)), c.args)
	}
}

func TestTheLargestCliqueOfAStreamIsThatOfTheFirstRecordWithOne(t *testing.T) {
	records := randomDigraphs(200)
	for _, args := range []string{"cliques largest", "cliques largest --max-size 2", "cliques largest --independent --containing c1"} {
		first := ""
		for line := range strings.Lines(succeed(t, args+" --each -", strings.Join(records, ""))) {
			_, clique, _ := strings.Cut(line, "\t")
			if first == "" || strings.Count(clique, "\t") > strings.Count(first, "\t") {
				first = clique
			}
		}
		for _, p := range []string{"1", "8"} {
			assert.Equal(t, first, succeed(t, args+" -p "+p+" -", streamed(records)), args)
		}
	}
}

// A dialogue is a command whose input stays open while its output is read.
type dialogue struct {
	*exec.Cmd
	input  io.WriteCloser
	output *bufio.Scanner
}

func startDialogue(t *testing.T, cmd *exec.Cmd) *dialogue {
	t.Helper()
	input, err := cmd.StdinPipe()
	require.NoError(t, err)
	output, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	deadline := time.AfterFunc(time.Minute, func() { _ = cmd.Cancel() })
	t.Cleanup(func() { deadline.Stop() })
	return &dialogue{cmd, input, bufio.NewScanner(output)}
}

// send writes in the background. The command may end before it has read everything.
func (d *dialogue) send(text string) {
	go func() { _, _ = io.WriteString(d.input, text) }()
}

// receive waits for so many lines, and returns the last.
func (d *dialogue) receive(t *testing.T, lines int) string {
	t.Helper()
	for received := range lines {
		if !d.output.Scan() {
			require.FailNow(t, "the output has ended", "after %d of %d lines of %v", received, lines, d.Args)
		}
	}
	return d.output.Text()
}

func (d *dialogue) end(t *testing.T) {
	t.Helper()
	require.NoError(t, d.input.Close())
	assert.False(t, d.output.Scan(), "a line too many")
	require.NoError(t, d.Wait())
}

// peakMiB asks Linux. The figure that Wait returns would include the memory of this test.
func peakMiB(t *testing.T, pid int) int {
	t.Helper()
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	require.NoError(t, err)
	match := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status)
	require.NotNil(t, match)
	kibibytes, err := strconv.Atoi(string(match[1]))
	require.NoError(t, err)
	return kibibytes >> 10
}

func TestLongStreamsTakeLittleMemory(t *testing.T) {
	if _, err := os.Stat("/proc/self/status"); err != nil || testing.Short() || withRaceDetector {
		t.Skip("large, and needs Linux and a plain build")
	}
	const mostMiB = 100
	for _, c := range []struct {
		args, record string
		records      int
	}{
		{"cliques count", oneGraph, 1_000_000},
		{"circle count", oneWord, 400_000}, // they are slower, and already too many to hold
	} {
		d := startDialogue(t, superstep(t, c.args+" --each -p 4 -"))
		d.send(strings.Repeat(c.record, c.records))
		assert.Equal(t, fmt.Sprint(c.records, "\t1"), d.receive(t, c.records), c.args)
		assert.Less(t, peakMiB(t, d.Process.Pid), mostMiB, c.args)
		d.end(t)
	}
}

func checkEachAnswerComesBeforeTheNextRecord(t *testing.T, cmd *exec.Cmd, record string) {
	t.Helper()
	d := startDialogue(t, cmd)
	for _, want := range []string{"1\t1", "2\t1"} {
		d.send(record)
		assert.Equal(t, want, d.receive(t, 1), cmd.Args)
	}
	d.end(t)
}

func TestEachAnswerComesBeforeTheNextRecord(t *testing.T) {
	checkEachAnswerComesBeforeTheNextRecord(t, superstep(t, "cliques count --each -p 3 -"), oneGraph)
	checkEachAnswerComesBeforeTheNextRecord(t, superstep(t, "circle count --each -p 1 -"), oneWord)
}

func TestALimitEndsAStreamThatDoesNot(t *testing.T) {
	const limit = 2000
	for i, args := range []string{"circle list", "circle edges", "cliques list", "cliques list --containing 0", "closure", "reduce --each", "paths --root 0"} {
		d := startDialogue(t, superstep(t, fmt.Sprintf("%s --limit %d -p %d -", args, limit, 1+i%3)))
		d.send(strings.Repeat(oneGraph, pieces.HeadBytes))
		d.receive(t, limit)
		assert.False(t, d.output.Scan(), args)
		assert.NoError(t, d.Wait(), args) // with its input still open
	}
}

// roundsOf returns the rounds of a command, and the bytes that each kind of call has moved.
func roundsOf(t *testing.T, args, stdin string) (rounds int, bytesOf map[string]int, stdout string) {
	t.Helper()
	trace := t.TempDir() + "/trace"
	stdout = succeed(t, args+" --trace "+trace+" "+writeInput(t, stdin), "")
	bytesOf = map[string]int{}
	for line := range strings.Lines(contents(t, trace)) {
		var round struct {
			Call  string `json:"call"`
			Bytes int    `json:"bytes"`
		}
		require.NoError(t, json.Unmarshal([]byte(line), &round))
		bytesOf[round.Call] += round.Bytes
		rounds++
	}
	return rounds, bytesOf, stdout
}

func TestAllProcessorsReadAndAnswerAStream(t *testing.T) {
	const p, shareOfOthers = 4, 3. / 4
	file := strings.Repeat(oneGraph, pieces.HeadBytes)
	_, bytesOf, stdout := roundsOf(t, fmt.Sprintf("cliques count --each -p %d", p), file)
	assert.InEpsilon(t, shareOfOthers*float64(len(file)), bytesOf["Scatter"], 0.1)
	assert.InEpsilon(t, shareOfOthers*float64(len(stdout)), bytesOf["Gather"], 0.1)
}

func TestNoSelectionTakesARoundForEachRecord(t *testing.T) {
	const records, mostRounds = 300, 100
	words := slices.Repeat([]string{oneWord}, records)
	for _, args := range []string{
		"circle count --containing a", "circle list --containing a --min-size 2", "circle largest --each --max-size 2",
		"cliques count --independent", "cliques list --containing a", "closure --from a", "paths --root a --to b",
	} {
		for _, file := range []string{strings.Join(words, ""), streamed(words)} {
			rounds, _, _ := roundsOf(t, args+" -p 8", file)
			assert.Less(t, rounds, mostRounds, args)
		}
	}
}

// checkALateBadRecord takes a function that makes the command for some arguments.
func checkALateBadRecord(t *testing.T, command func(args string) *exec.Cmd) {
	t.Helper()
	for _, c := range []struct{ args, good, bad, cause string }{
		{"cliques count --each", oneGraph, "D~\n", "cut short"},
		{"circle count", oneWord, "a b lonely a b\n", "lonely"},
	} {
		above := strings.Repeat(c.good, 5*pieces.HeadBytes/4/len(c.good))
		lines := strings.Count(above, "\n")
		path := writeInput(t, above+c.bad+above)
		got := start(t, command(c.args+" "+path), "").wait()
		assert.Equal(t, statusBadInput, got.status, c.args)
		assert.Equal(t, 1, strings.Count(got.stderr, fmt.Sprintf("%s:%d: ", path, lines+1)), got.stderr)
		assert.Contains(t, got.stderr, c.cause)
		if strings.HasSuffix(c.args, "--each") {
			assert.Equal(t, lines, strings.Count(got.stdout, "\n"), "the records above it are answered")
		} else {
			assert.Empty(t, got.stdout, "a sum of some records would pass for that of all")
		}
	}
}

func TestALateBadRecordGivesItsLine(t *testing.T) {
	for _, p := range []string{"1", "8"} {
		checkALateBadRecord(t, func(args string) *exec.Cmd { return superstep(t, args+" -p "+p) })
	}
}

func TestANameThatNoRecordOfAStreamHasIsNamed(t *testing.T) {
	file := streamed(randomWords(200))
	for _, args := range []string{"circle count --containing", "closure --to", "paths --root c0 --to", "cliques count --record"} {
		got := run(t, args+" nobody -p 3 -", file)
		assert.Equal(t, result{stderr: got.stderr, status: statusBadInput}, got, args)
		assert.Contains(t, got.stderr, `"nobody"`, args)
	}
}
