package circle

import (
	"math"
	"math/big"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cgm"
	"github.com/superstep/superstep/circle/internal/sector"
	"github.com/superstep/superstep/circle/internal/sweep"
	"github.com/superstep/superstep/internal/memory"
)

// This file holds the sweep on a Distributed, in which each processor works on its own strip.

// cutStrip returns this processor's strip, in pieces. It returns nil, on all processors, if the
// sweep is to work on the whole input, or another method is.
func (q *problem) cutStrip(p *bsp.Proc) []sector.Strip {
	if !q.staysSpread(p) || q.method != Sweep {
		return nil
	}
	n := q.spread.Len()
	otherChords := n - n/p.Size()
	strip, ok := sector.Cut(p, q.spread.block, n, otherChords/2)
	if !ok {
		return nil
	}
	pieces := strip.Pieces()
	var all, longest int
	for _, piece := range pieces {
		all += piece.Len()
		longest = max(longest, piece.Len())
	}
	p.Gauge().Hold(sector.ChordBytes*all + (newBytesPerChord+sweep.BytesPerChord)*longest)
	return pieces
}

// staysSpread reports whether the input is a Distributed that is worth keeping so.
func (q *problem) staysSpread(p *bsp.Proc) bool {
	d := q.spread
	if d == nil {
		return false
	}
	d.requireOwner(p)
	samplesOfSort := float64(p.Size()) * math.Sqrt(float64(p.Size())) // which reach a single processor
	return d.whole == nil && !d.overlaps && len(q.containing) == 0 && float64(d.Len()) > samplesOfSort
}

// arrangePiece returns a piece as a diagram of its own, whose chords are numbered in list order,
// and as the sweep takes it.
func arrangePiece(p *bsp.Proc, piece sector.Strip) (*Diagram, sweep.Strip) {
	n := piece.Len()
	if err := checkSize(n, newBytesPerChord); err != nil {
		p.Fail(err)
	}
	left := make([]int, 0, n)
	right := make([]int, 0, n)
	for c := range piece.Chords() {
		left = append(left, c.Left)
		right = append(right, c.Right)
	}
	d := arrange(left, right)

	firstSource := len(piece.Earlier)
	endOfSources := firstSource + len(piece.Sources)
	foreign := make([]bool, n)
	for at, v := range d.chord {
		foreign[at] = int(v) < firstSource || int(v) >= endOfSources
	}
	return d, sweep.Strip{Line: d.line, Foreign: foreign}
}

// eachPiece calls visit with each piece as the sweep takes it, and reports the progress.
func eachPiece(p *bsp.Proc, pieces []sector.Strip, visit func(i int, strip sweep.Strip)) {
	p.Gauge().Begin(int64(len(pieces)))
	for i, piece := range pieces {
		_, strip := arrangePiece(p, piece)
		if len(pieces) == 1 {
			strip.Progress = p.Gauge() // the sweep's own is finer
			visit(i, strip)
			return
		}
		visit(i, strip)
		p.Gauge().Advance(1)
	}
}

// countPieces returns how many selected cliques start in each piece.
func (q *problem) countPieces(p *bsp.Proc, pieces []sector.Strip) []*big.Int {
	counts := make([]*big.Int, len(pieces))
	eachPiece(p, pieces, func(i int, strip sweep.Strip) {
		counts[i] = strip.Count(p, q.sizes)
	})
	return counts
}

// sweepCount is sweep.Count for any diagram.
func (q *problem) sweepCount(p *bsp.Proc) *big.Int {
	pieces := q.cutStrip(p)
	if pieces == nil {
		return sweep.Count(p, q.gathered(p).line, q.sizes)
	}
	return sum(sumOverProcessors(p, []*big.Int{sum(q.countPieces(p, pieces))}))
}

// sweepCountBySize is sweep.CountBySize for any diagram.
func (q *problem) sweepCountBySize(p *bsp.Proc) []*big.Int {
	pieces := q.cutStrip(p)
	if pieces == nil {
		return sweep.CountBySize(p, q.gathered(p).line, q.sizes)
	}
	var own []*big.Int
	eachPiece(p, pieces, func(_ int, strip sweep.Strip) {
		own = addInto(own, 0, strip.CountBySize(p, q.sizes))
	})
	return sumOverProcessors(p, own)
}

// countEachJoined returns the count of each diagram that was joined into a Distributed.
func (q *problem) countEachJoined(p *bsp.Proc) []*big.Int {
	d := q.spread
	pieces := q.cutStrip(p)
	if pieces == nil {
		return sumRuns(sweep.CountBySource(p, q.gathered(p).line, q.sizes), d.lengths())
	}
	own := memory.Make[*big.Int](len(d.starts)-1, diagramList)
	eachPiece(p, pieces, func(i int, strip sweep.Strip) {
		first, lengths := d.runsOf(pieces[i])
		own = addInto(own, first, sumRuns(strip.CountBySource(p, q.sizes), lengths))
	})
	return sumOverProcessors(p, own)
}

// runsOf returns how many chords a piece has of each joined diagram, from the first of which it
// has any. The diagrams lie side by side, so the chords of each are a run of the piece's line.
func (d *Distributed) runsOf(piece sector.Strip) (first int, lengths []int) {
	for c := range piece.Chords() {
		diagram := d.diagramOf(c.Number)
		if lengths == nil {
			first = diagram
		}
		for first+len(lengths) <= diagram {
			lengths = append(lengths, 0)
		}
		lengths[diagram-first]++
	}
	return first, lengths
}

// addInto adds terms to the sums from first on, and extends those as needed. A nil sum is 0.
func addInto(sums []*big.Int, first int, terms []*big.Int) []*big.Int {
	for i, term := range terms {
		if first+i == len(sums) {
			sums = append(sums, nil)
		}
		if sums[first+i] == nil {
			sums[first+i] = new(big.Int)
		}
		sums[first+i].Add(sums[first+i], term)
	}
	return sums
}

func sumOverProcessors(p *bsp.Proc, own []*big.Int) []*big.Int {
	p.Phase("sum")
	return cgm.Sum(p, own)
}
