package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/bsp/launch"
	"github.com/superstep/superstep/cmd/superstep/internal/input"
	"github.com/superstep/superstep/internal/memory"
)

const mostProcessors = 1 << 14

// A job is one invocation of the command, in one process. Every rank makes the same calls.
type job struct {
	launch   *launch.Job
	refusal  error // why the job may not do work; it may still print its help and version
	rank     int
	launched bool      // whether the processors are MPI ranks
	process  *bsp.Proc // in the run that spans the command
	stderr   io.Writer // discards on ranks other than 0
	heap     *memory.YoungHeap

	spreadBodies map[*cobra.Command]spreadBody
	resultKinds  map[*cobra.Command]resultKind

	// The flags that commands share.
	processors                      int
	output, tracePath, timelinePath string
	outputFormat                    outputFormat
	reading                         input.Options
	json, stats, each, progressFlag bool
	timeout                         time.Duration
	checkpoints                     checkpointFlags

	ctx      context.Context
	machine  bsp.Machine
	out      *output
	observed observations
	input    string // its size, for --stats
	*guarded

	small  *smallDesk // once a small graph has been counted
	window window     // of the list that is being printed
	tally  tally
	// defersLoneVertices keeps the vertices without edges in the tally, for the end of an edge list.
	defersLoneVertices bool
	changedInCSV       *sync.Once // warns of the first name that CSV changes
}

// guarded is the part of a job that other goroutines use. Copies of the job share it.
type guarded struct {
	files    files
	progress progress
	record   atomic.Pointer[jobRecord] // nil without --checkpoint
}

func (j *job) addFlags(flags *pflag.FlagSet) {
	flags.IntVarP(&j.processors, "processors", "p", 0, "use `N` goroutines (default one per core; under a launcher, the ranks)")
	flags.StringVarP(&j.output, "output", "o", "", "write the result to `FILE`; with %d in its name, a part for each processor")
	flags.BoolVar(&j.json, "json", false, "write one JSON object, or one for each item of a list")
	flags.BoolVar(&j.stats, "stats", false, "print sizes, time and rounds to standard error")
	flags.StringVar(&j.tracePath, "trace", "", "write a JSON line for each round to `FILE`")
	flags.StringVar(&j.timelinePath, "timeline", "", "write each processor's work and waiting to `FILE`, for Perfetto")
	flags.DurationVar(&j.timeout, "timeout", 0, "give up after a `TIME` such as 90s or 2h")
	flags.BoolVar(&j.progressFlag, "progress", false, "show progress on standard error (default if that is a terminal)")
}

// command returns a command whose body runs between the opening and closing of its outputs.
func (j *job) command(use, short, example string, args cobra.PositionalArgs, body func(args []string) error) *cobra.Command {
	return &cobra.Command{Use: use, Short: short, Example: example, Args: args, RunE: func(cmd *cobra.Command, args []string) error {
		started := time.Now()
		if err := j.begin(cmd); err != nil {
			return err
		}
		defer j.record.Load().endWork()
		traceFile, err := j.createOnRankZero(j.tracePath)
		if err != nil {
			return err
		}
		timelineFile, err := j.createOnRankZero(j.timelinePath)
		if err != nil {
			return err
		}
		if err := body(args); err != nil {
			return err
		}
		j.progress.hide()
		if err := j.commit(func() { j.writeObservations(traceFile, timelineFile) }); err != nil {
			return err
		}
		if err := j.removeCheckpoint(); err != nil {
			return err
		}
		if j.stats {
			j.printStats(time.Since(started))
		}
		return nil
	}}
}

// fileCommand is recordsCommand for a body that needs all records at once.
func (j *job) fileCommand(use, short, example string, want func() input.Want, body func(file *view) error) *cobra.Command {
	return j.recordsCommand(use, short, example, want, func(file *source) error { return j.withWhole(file, body) })
}

// recordsCommand returns a command that reads one file. Want is asked once the flags are known.
func (j *job) recordsCommand(use, short, example string, want func() input.Want, body func(file *source) error) *cobra.Command {
	oneFile := func(cmd *cobra.Command, args []string) error {
		// A long flag with one dash leaves its value behind, as if that were a second FILE.
		if err := checkDashes(cmd, os.Args); err != nil {
			return err
		}
		if len(args) != 1 {
			return fmt.Errorf("%s takes one FILE, or - for standard input, but got %d", cmd.Name(), len(args))
		}
		return nil
	}
	var cmd *cobra.Command
	cmd = j.command(use+" FILE", short, example, oneFile, func(args []string) error {
		if j.record.Load() != nil {
			return j.runWithCheckpoint(cmd, args[0], want())
		}
		return j.runOnFile(cmd, args[0], want(), body)
	})
	addReadingFlags(cmd, &j.reading)
	cmd.Flags().BoolVar(&j.each, "each", false, "answer for each record of the file, after its name")
	return cmd
}

func wantGraphs() input.Want { return input.Graphs }

// begin checks the shared flags, and sets up the machine and the output that they ask for.
func (j *job) begin(cmd *cobra.Command) (err error) {
	if j.refusal != nil {
		return j.refusal
	}
	if err := j.checkFlags(cmd); err != nil {
		return err
	}
	j.hintAtFormat(cmd)
	j.changedInCSV = new(sync.Once)
	j.ctx = cmd.Context()
	j.machine = j.timed(j.chooseMachine())
	if j.stats || j.tracePath != "" {
		j.machine = bsp.Traced(j.machine, &j.observed.trace)
	}
	if j.wantsProgress(cmd) {
		meter := new(bsp.Meter)
		j.machine = bsp.Metered(j.machine, meter)
		j.progress.follow(func() amount { return amountOf(meter) })
		j.progress.show(cmd.CommandPath())
	}
	if j.checkpoints.path != "" {
		if err := j.beginCheckpoint(cmd); err != nil {
			return err
		}
	}
	if j.timeout > 0 {
		j.startTimeout(cmd)
	}
	j.out, err = j.openOutput()
	if err != nil {
		return err
	}
	for _, part := range j.out.parts {
		part.isCSV = j.writesCSV()
	}
	return nil
}

func (j *job) checkFlags(cmd *cobra.Command) error {
	switch {
	case cmd.Flags().Changed("processors") && (j.processors < 1 || j.processors > mostProcessors):
		return fmt.Errorf("-p is %d, but there must be from 1 to %d processors", j.processors, mostProcessors)
	case strings.Contains(j.output, "%0") && strings.Contains(j.output, "d"):
		return fmt.Errorf("-o is %s, but parts take a plain %%d, which is padded with zeros", j.output)
	case j.timeout < 0:
		return fmt.Errorf("--timeout is %v, but cannot be negative", j.timeout)
	default:
		return cmp.Or(j.checkpoints.check(cmd), j.checkOutputFormat(cmd))
	}
}

func (j *job) chooseMachine() bsp.Machine {
	switch {
	case j.launched:
		if ranks := j.process.Size(); j.processors != 0 && j.processors != ranks {
			j.warn(fmt.Sprintf("ignoring -p %d, since the %d ranks are the processors", j.processors, ranks))
		}
		return j.process
	case j.processors != 0:
		return bsp.Local(j.processors)
	default:
		return j.launch.Machine()
	}
}

func (j *job) wantsProgress(cmd *cobra.Command) bool {
	switch {
	case j.rank != 0:
		return false
	case cmd.Flags().Changed("progress"):
		return j.progressFlag
	default:
		return term.IsTerminal(int(os.Stderr.Fd()))
	}
}

func (j *job) warn(message string) { fmt.Fprintf(j.stderr, "superstep: warning: %s\n", message) }
