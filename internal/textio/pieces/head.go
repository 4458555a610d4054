package pieces

import (
	"context"
	"errors"
	"io"
	"reflect"
	"slices"
	"time"

	"github.com/superstep/superstep/internal/textio/format"
	"github.com/superstep/superstep/internal/textio/text"
)

// These are variables so that tests can cut small files finely, and need not wait.
var (
	// HeadBytes is the start of a file that decides its format. A file that is no longer
	// is read whole, unless it arrives slowly.
	HeadBytes = 256 << 10
	// Patience is how long a record that has arrived may wait for others.
	Patience = 100 * time.Millisecond
)

// longestHead bounds a head that has to grow, because its lines are so long.
const longestHead = 16 << 20

// A Request says how to read a file.
type Request struct {
	Name   string
	Format string // "" to detect it
	// Wants has the wanted kind of file, and then the other if that will do too.
	Wants []format.Want
	format.Request
	NoComments bool
	Warn       func(message string)

	// Try parses a piece, and drops the records.
	Try func(r *Reading) error
	// Eager hands out the records that have arrived when the input pauses.
	Eager bool
	// ReadAhead goes on reading while the caller works.
	ReadAhead bool
}

// A guess is what a head says about its file.
type guess struct {
	plan     format.Plan
	warnings []string
}

// Open reads the head of a file. If the file does not stream, the feed is good only for
// Whole or Remainder. The caller must close it.
func Open(ctx context.Context, r io.Reader, request Request) (*Feed, error) {
	f := &Feed{request: request, in: inlet{packed: r}, size: text.SizeOf(r)}
	f.request.Eager = request.Eager && f.size == 0 // a regular file does not pause
	f.log = text.NewPiece(request.Name, nil, text.Place{IsLast: true}, 0, request.Warn)
	f.head = make([]byte, 0, min(f.size, int64(HeadBytes+blockBytes))) // growing it would touch twice the pages
	for !f.streams {
		err := f.fillHead(ctx)
		switch {
		case errors.Is(err, errPause):
			f.tryHead(false)
			f.isHasty = f.streams
		case errors.Is(err, errEnd):
			return f, nil
		case err != nil:
			f.Close()
			return nil, err
		default:
			f.tryHead(true)
			return f, nil
		}
	}
	return f, nil
}

// fillHead reads until the head is complete.
func (f *Feed) fillHead(ctx context.Context) error {
	var patience <-chan time.Time
	for !f.hasHead() {
		data, err := f.read(ctx, patience)
		if err != nil {
			return err
		}
		if err := f.addToHead(data); err != nil {
			return err
		}
		if patience == nil {
			patience = f.patience()
		}
	}
	return nil
}

func (f *Feed) addToHead(data []byte) error {
	if err := text.Grow(f.log, &f.head, len(data)); err != nil {
		return err
	}
	f.head = append(f.head, data...)
	f.headLines += text.CountLines(text.String(data))
	return nil
}

func (f *Feed) hasHead() bool {
	return len(f.head) > HeadBytes && (f.headLines > 2*text.SampleSize || len(f.head) > longestHead)
}

// decisiveHead returns the head without the bytes that only the sizes of reads have added.
func (f *Feed) decisiveHead() []byte {
	lines := text.LinesOf(text.String(f.head))
	for range text.SampleSize + 1 {
		lines.Next()
	}
	return f.head[:min(max(HeadBytes, min(lines.Rest, longestHead)), len(f.head))]
}

// tryHead decides that the file streams, if the head has such a format and starts like it. An
// incomplete head must hold a record: until then there is no cause for haste.
func (f *Feed) tryHead(isComplete bool) {
	head := f.decisiveHead()
	g, ok := f.look(head, false)
	if !ok || !g.plan.Streams() {
		return
	}
	lines, _, err := text.DecodeShare(head[:text.WholeLines(text.String(head))], true, false, f.request.Name)
	if err != nil {
		return
	}
	if isComplete && g.plan.UsuallyHasOne() {
		if _, hasSecond := g.plan.FindCut(lines.Text); !hasSecond {
			return
		}
	}
	trial := &Reading{Plan: &g.plan, Piece: Piece{Text: []byte(lines.Text), IsFirst: true}}
	trial.Stop = min(g.plan.Start+trialBytes, len(trial.Text))
	err = f.request.Try(trial)
	if trial.Numbers() > 0 || isComplete && err == nil {
		f.guess, f.streams = g, true
	}
}

// trialBytes is about how much of a head is parsed on trial.
const trialBytes = 1 << 10

// look detects the format of a head, which may be all of the file.
func (f *Feed) look(head []byte, isAll bool) (g guess, ok bool) {
	if !text.CanSplit(head) {
		return g, false
	}
	warn := func(message string) {
		if !slices.Contains(g.warnings, message) {
			g.warnings = append(g.warnings, message)
		}
	}
	for _, want := range f.request.Wants {
		src, err := text.DecodeHead(head, isAll, text.UnknownExtent, f.request.Name, warn)
		if err != nil {
			return g, false
		}
		src.NoComments = f.request.NoComments
		err = format.Choose(src, f.request.Format, want, f.request.Request)
		if err == nil {
			g.plan = format.PlanOf(src, f.request.Columns)
			return g, true
		}
		if !errors.Is(err, format.ErrGraph) && !errors.Is(err, format.ErrDiagram) {
			break
		}
	}
	return g, false
}

// checkHaste holds a format that was decided during a pause against the complete head.
func (f *Feed) checkHaste() error {
	f.isHasty = false
	head, isAll := f.head, !f.hasHead()
	if !isAll {
		head = f.decisiveHead()
	}
	f.head = nil
	g, ok := f.look(head, isAll)
	if !ok || !reflect.DeepEqual(g.plan, f.guess.plan) {
		return f.log.Errorf(text.Nowhere, "the first lines came before the others and were read as %s, but the later ones "+
			"speak against that; give --format, or save the input to a file first", f.guess.plan.Format)
	}
	for _, message := range g.warnings {
		if !slices.Contains(f.guess.warnings, message) {
			f.log.Repeat(message)
		}
	}
	return nil
}
