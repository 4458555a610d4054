package sweep

import (
	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/circle/internal/wide"
)

// CountBySource returns the number of wanted maximal cliques that start at each
// chord, in at most 3 rounds.
func CountBySource(p *bsp.Proc, l Line, wanted Sizes) *wide.Table {
	s := l.divide(p)
	return s.combine(s.countBySource(wanted))
}

// CountBySource returns the number of wanted maximal cliques that start at each chord, which is 0
// for a foreign one.
func (strip Strip) CountBySource(p *bsp.Proc, wanted Sizes) *wide.Table {
	return strip.share(p).countBySource(wanted)
}

// countBySource counts for the share's own sources. It fails unless their completions fit, because
// an Index needs those when it can no longer fail.
func (s *share) countBySource(wanted Sizes) *wide.Table {
	counts := s.newCounts(wanted)
	for _, c := range s.takeSoleCliques().list {
		if wanted.has(c.size) {
			counts.Add(s.proc, int(c.source), wide.Nat{1})
		}
	}
	backwards := s.backwards()
	c := s.newSizeCounter(backwards, wanted)
	var bits, mostLimbs int // of the counts of a bundle; of the completions of any source
	add := func(limb int, source int32, value uint64) {
		if value != 0 {
			shift := limb * backwards.limbBits
			bits = max(bits, shift+backwards.limbBits)
			counts.Room(s.proc, int(source), shift+backwards.limbBits).AddShifted(0, value, shift)
		}
	}
	subtract := func(limb int, source int32, value uint64) {
		shift := limb * backwards.limbBits
		counts.Room(s.proc, int(source), shift+backwards.limbBits).SubShifted(value, shift)
	}
	s.eachBundle(func(w *worker) {
		bits = 0
		cells := len(w.region)
		cellsOf := func(int32) int { return 1 }
		switch c.judge(w) {
		case noneWanted:
			return
		case allWanted:
			c.countAll(w, add)
		case someWanted:
			c.countWanted(w, add, subtract)
			cellsOf = func(slot int32) int { return c.depths(w, slot).count() }
			for i := range w.region {
				cells += cellsOf(int32(i + 1))
			}
		}
		if width := bits/wide.LimbBits + 1; cells*width > max(mostUnfolded, mostLimbs) {
			mostLimbs = max(mostLimbs, width*min(cells, w.foldedCells(cellsOf)))
		}
	})
	s.proc.RequireMemory(limbBytes*float64(mostLimbs), pathsName, "")
	return counts
}

// depths returns those of the vertex in a slot of the region, after a count backwards.
func (c *sizeCounter) depths(w *worker, slot int32) Sizes {
	fromSources, toSinks := c.onwards[slot], c.upTo[slot]
	if w.isJunction(w.region[slot-1]) {
		fromSources = fromSources.plusOne()
	}
	if depths := fromSources.useful(c.wanted, toSinks); depths.count() > 0 {
		deepest := c.wanted.deepest()
		return Sizes{min(depths.Min, deepest), min(depths.Max, deepest)}
	}
	return emptyPath // one cell, for a source whose cliques are all wanted
}

// newCounts returns a table with a count for each chord of the plan. It starts with the
// cliques of one chord, which are in no lane.
func (s *share) newCounts(wanted Sizes) *wide.Table {
	counts := wide.NewTable(s.proc, s.Len())
	if wanted.has(1) {
		for _, v := range s.ownLone {
			counts.Add(s.proc, int(v), wide.Nat{1})
		}
	}
	return counts
}

// combine adds up the processors' tables into one for the whole line, in 2 rounds.
func (s *share) combine(counts *wide.Table) *wide.Table {
	s.proc.Phase("sum")
	return wide.Combine(s.proc, counts, int(s.base), s.total)
}
