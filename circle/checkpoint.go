package circle

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"sort"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cgm"
	"github.com/superstep/superstep/circle/internal/sector"
	"github.com/superstep/superstep/circle/internal/sweep"
	"github.com/superstep/superstep/internal/ledger"
)

// This file holds the counts that keep a checkpoint. Its items are the places of the chords in
// list order, which are the same for a Diagram and a Distributed.

var errCannotCheckpoint = errors.New("circle: only Count and CountBySize can keep a checkpoint, and only by method sweep")

func (o *Options) keepCheckpoint() bool { return o != nil && o.Checkpoint != nil }

// countWithCheckpoint returns the counts by size, or else at most one total.
func countWithCheckpoint(ctx context.Context, m bsp.Machine, in Input, opts *Options, bySize bool) ([]*big.Int, error) {
	plain := *opts
	plain.Checkpoint = nil
	q, err := pose(in, &plain)
	if err == nil && q.method != Sweep {
		err = errCannotCheckpoint
	}
	if err != nil {
		return nil, refuse(ctx, m, err)
	}
	question := ledger.Question{Of: ledger.OfDiagram, BySize: bySize, MinSize: opts.MinSize, MaxSize: opts.MaxSize, Containing: q.containing}
	return ledger.Run(ctx, q.matched(m, "circle.Count", question), opts.Checkpoint, func(p *bsp.Proc, k *ledger.Keeper) {
		if pieces := q.cutStrip(p); pieces != nil {
			q.resumePieces(p, k, question, pieces)
		} else {
			q.gathered(p).resumeWhole(p, k, question)
		}
	})
}

func (q *problem) resumeWhole(p *bsp.Proc, k *ledger.Keeper, question ledger.Question) {
	// The list order only reverses runs of the line, so it is its own inverse.
	place := func(v int32) int { return int(q.order[v]) }
	first, end := cgm.Span(q.line.Len(), p.Size(), p.Rank())
	isOwn := func(v int32) bool { return first <= int(v) && int(v) < end }
	digest := digestOf(p, q.line, isOwn, place, func(v int32) int { return int(q.chord[v]) })
	if k.Begin(ledger.Subject{Question: question, Items: q.line.Len(), Digest: digest.Total(p)}) {
		sweep.Resume(p, q.line, q.sizes, question.BySize, journal{k, place})
	}
}

// A placedPiece is a piece of a strip, whose sources have the places from first up to end.
type placedPiece struct {
	sweep.Strip
	first, end int
	place      func(v int32) int
}

func (q *problem) resumePieces(p *bsp.Proc, k *ledger.Keeper, question ledger.Question, pieces []sector.Strip) {
	sources := 0
	for _, piece := range pieces {
		sources += len(piece.Sources)
	}
	first := cgm.Scan(p, []int{sources}, func(a, b int) int { return a + b })[0] - sources

	placed := make([]placedPiece, len(pieces))
	var digest ledger.Digest
	for i, piece := range pieces {
		placed[i] = placePiece(p, piece, first, &digest)
		first = placed[i].end
		pieces[i] = sector.Strip{}
	}
	if !k.Begin(ledger.Subject{Question: question, Items: q.spread.Len(), Digest: digest.Total(p)}) {
		return
	}

	p.Gauge().Begin(int64(len(placed)))
	for _, piece := range placed {
		if !k.DoneBefore.HasRange(piece.first, piece.end) {
			piece.Resume(p, q.sizes, question.BySize, journal{k, piece.place})
			k.Done.AddRange(piece.first, piece.end) // with the chords at which no clique starts
		}
		p.Gauge().Advance(1)
	}
}

// placePiece arranges a piece whose first source has the given place, and adds to the digest.
func placePiece(p *bsp.Proc, piece sector.Strip, first int, digest *ledger.Digest) placedPiece {
	d, strip := arrangePiece(p, piece)
	chord, offset := d.chord, first-len(piece.Earlier)
	place := func(v int32) int { return offset + int(chord[v]) }
	numbers := make([]int, 0, piece.Len())
	for c := range piece.Chords() {
		numbers = append(numbers, c.Number)
	}
	*digest += digestOf(p, strip.Line, func(v int32) bool { return !strip.Foreign[v] }, place, func(v int32) int { return numbers[chord[v]] })
	return placedPiece{Strip: strip, first: first, end: first + len(piece.Sources), place: place}
}

// digestOf returns the part of a diagram's digest that some chords of a line make. The line must
// have all that cross them.
//
// A chord's part covers its place, its number, and the hashes of the later chords that cross it,
// less those of the earlier ones. That is how much the sum over the open chords changes while it is open.
func digestOf(p *bsp.Proc, l sweep.Line, isOwn func(v int32) bool, place, number func(v int32) int) (digest ledger.Digest) {
	first, end := int32(0), int32(l.Len())
	for first < end && !isOwn(first) {
		first++
	}
	for first < end && !isOwn(end-1) {
		end--
	}
	if first == end {
		return 0
	}
	p.RequireMemory(intBytes*float64(end-first), "the digest of the diagram", "")
	openBefore := make([]ledger.Digest, end-first)

	// Only changes of the sum matter, so it starts where the first of those chords opens.
	closedBefore := sort.Search(l.Len(), func(i int) bool { return l.Opened[l.ByRight[i]] > first })
	lastToClose := slices.Max(l.Right[first:end])
	var open ledger.Digest
	opened := first
	for _, v := range l.ByRight[closedBefore : lastToClose+1] {
		p.Check()
		for ; opened < l.Opened[v]; opened++ {
			if opened < end {
				openBefore[opened-first] = open
			}
			open += ledger.Hash(number(opened))
		}
		open -= ledger.Hash(number(v))
		if isOwn(v) {
			digest += ledger.Hash(place(v), number(v)).Mix(uint64(open - openBefore[v-first]))
		}
	}
	return digest
}

// A journal is a ledger.Keeper as the sweep takes it.
type journal struct {
	*ledger.Keeper
	place func(v int32) int
}

func (j journal) IsDone(source int32) bool { return j.DoneBefore.Has(j.place(source)) }

func (j journal) Record(sources []int32, counts []*big.Int) {
	for _, source := range sources {
		j.Done.Add(j.place(source))
	}
	for size, count := range counts {
		j.Add(size, count)
	}
	j.Tick()
}
