// Superstep counts and lists the maximal cliques of circle graphs and of any graph, and
// closes, reduces and searches digraphs, on goroutines or on the ranks of mpirun.
//
// Run "superstep help" for its commands, or see docs/cli.md. Build it with -tags mpi to
// run it under a launcher.
package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/bsp/launch"
	"github.com/superstep/superstep/internal/memory"
)

func main() { execute(runCommandLine, launch.Options{}) }

func runCommandLine(ctx context.Context, j *job) error { return newRoot(j).ExecuteContext(ctx) }

// execute runs a command in this process, or in all ranks of a launcher, and exits.
func execute(command func(context.Context, *job) error, options launch.Options) {
	heap := memory.PostponeCollection()
	memory.ExplainExhaustion("superstep", statusBadInput)
	// A closed pipe is then an error from Write, which ends the run in order.
	signal.Ignore(syscall.SIGPIPE)

	j := &job{guarded: new(guarded), heap: heap}
	options.Report = j.report
	j.launch, j.refusal = launch.Start(&options)
	j.rank = j.launch.Rank()
	j.launched = j.launch.OnRanks()
	j.stderr = stderrOfRank(j.rank)
	go func() { j.abort(memory.Watch()) }()

	processes := bsp.Local(1)
	if j.launched {
		if j.refusal != nil {
			j.launch.Exit(j.refusal)
		}
		processes = j.launch.Machine()
	}

	// The whole command is one run, so that a failure on any rank ends it on all.
	ctx, cancel := context.WithCancelCause(context.Background())
	j.checkpoints.shield = context.AfterFunc(j.launch.Context(), func() { cancel(context.Cause(j.launch.Context())) })
	var ownErr error
	err := bsp.Run(ctx, processes, func(p *bsp.Proc) error {
		j.process = p
		ownErr = command(p.Context(), j)
		return ownErr
	})
	if ownErr != nil && !errors.Is(ownErr, context.Canceled) {
		err = ownErr // which tells bad input from a failure, and needs no rank
	}
	j.launch.Exit(err)
}

// stderrOfRank discards the messages of all ranks but 0, which would repeat its own.
func stderrOfRank(rank int) io.Writer {
	if rank != 0 {
		return io.Discard
	}
	return os.Stderr
}
