package sweep

import (
	"math/bits"
	"slices"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cgm"
	"github.com/superstep/superstep/circle/internal/sweep/kernel"
)

// A share is one processor's part of the cliques of a line: those of its bundles, and its
// lone chords. Its plan covers the whole line, or a strip of it.
type share struct {
	*plan
	proc     *bsp.Proc
	gauge    *bsp.Gauge // for work and memory
	progress *bsp.Gauge // the same, or nil
	base     int32      // chord v of the plan is chord base + v of the line
	total    int        // the chords of the line
	bundles  []bundle
	ownLone  []int32
}

// divide returns this processor's share. It takes no round for a line that falls into
// strips, and otherwise one.
func (l Line) divide(p *bsp.Proc) *share { return l.divideAmong(p, allSources(l)) }

// divideAmong is divide for the cliques of the given sources.
func (l Line) divideAmong(p *bsp.Proc, own sources) *share {
	if mine, ok := findStrip(l, p.Size(), p.Rank()); ok {
		return takeStrip(p, l, mine, own)
	}
	return divideWhole(p, l, own)
}

// share returns all of a strip's work.
func (strip Strip) share(p *bsp.Proc) *share { return strip.shareAmong(p, strip.sources()) }

func (strip Strip) sources() sources { return sources{end: int32(strip.Len()), except: strip.Foreign} }

// shareAmong is share for the given sources, none of which may be foreign.
func (strip Strip) shareAmong(p *bsp.Proc, own sources) *share {
	requirePlan(p, strip.Len())
	s := planAlone(p, strip.Line, own)
	s.progress = strip.Progress
	return s
}

// takeStrip plans only the chords of one strip of a line.
func takeStrip(p *bsp.Proc, l Line, mine stripBounds, own sources) *share {
	requirePlan(p, int(mine.hi-mine.lo))
	part := l
	if p.Size() > 1 {
		part = l.Subset(mine.lo, mine.hi, func(int32) bool { return true })
	}
	own.first = min(max(own.first, mine.first), mine.end) - mine.lo
	own.end = min(own.end, mine.end) - mine.lo
	if own.except != nil {
		own.except = own.except[mine.lo:mine.hi]
	}
	s := planAlone(p, part, own)
	s.base = mine.lo
	s.total = l.Len()
	s.gauge.Repeat(int64(l.Len()) / scannedPerUnit)
	return s
}

// planAlone returns the share that has all the bundles of some sources.
func planAlone(p *bsp.Proc, l Line, own sources) *share {
	s := &share{plan: newPlan(l, newNetwork(p, l, own.first), own), proc: p, gauge: p.Gauge(), progress: p.Gauge(), total: l.Len()}
	s.bundles = cluster(s.lanes)
	s.ownLone = s.lone
	s.gauge.Work(s.findingWork() + planningWork(l.Len(), len(s.lanes)))
	s.gauge.Hold(s.bytes())
	return s
}

// divideWhole gives every processor the plan of the whole line, and deals the bundles. Each
// finds a block of the reduction and one of the plan, and they gather those in one round.
// If any block of the reduction is dense, each builds the whole network with junctions.
func divideWhole(p *bsp.Proc, l Line, own sources) *share {
	requirePlan(p, l.Len())
	if p.Size() == 1 {
		return planAlone(p, l, own)
	}
	first, end := cgm.Span(l.Len(), p.Size(), p.Rank())
	before, sparse := predecessors(p, l, int32(first), int32(end))
	s := &share{plan: emptyPlan(l, &network{before: before, height: l.Right}), proc: p, gauge: p.Gauge(), progress: p.Gauge(), total: l.Len()}
	ofReduction := reductionBlock{dense: true}
	if sparse {
		ofReduction = before.block(first, end)
		s.gauge.Work(s.findingWork())
	}

	reductions, plans := gatherBlocks(p, ofReduction, planOwnBlock(p, s.plan, own))
	if slices.ContainsFunc(reductions, func(b reductionBlock) bool { return b.dense }) {
		s.network = joinedNetwork(p, l)
		s.gauge.Repeat(s.findingWork())
	} else {
		before.joinBlocks(p, reductions)
	}
	s.network = s.withoutHubs(p, l)
	all, costs := s.joinBlocks(plans)
	s.bundles = deal(all, costs, p.Size(), p.Rank())
	s.ownLone = evenPart(s.lone, p.Rank(), p.Size())

	scanned := scansOfWhole*l.Len() + scansOfFours*len(s.before.fours) + len(s.lanes)
	s.gauge.Repeat(int64(scanned/scannedPerUnit + dealingWork*len(all)))
	s.gauge.Hold(s.bytes())
	return s
}

// dropLanes takes some lanes out of the share. A bundle that keeps all its lanes stays, and the
// lanes that are left of the others form new ones. The test may change a lane that it keeps.
func (s *share) dropLanes(isDropped func(l *lane) bool) {
	var (
		whole []bundle
		loose []lane
	)
	for _, b := range s.bundles {
		s.proc.Check()
		kept := b[:0]
		for i := range b {
			if !isDropped(&b[i]) {
				kept = append(kept, b[i])
			}
		}
		if len(kept) == len(b) {
			whole = append(whole, b)
		} else {
			loose = append(loose, kept...)
		}
	}
	sortByFloor(loose)
	s.bundles = append(whole, cluster(loose)...) //nolint:gocritic // whole is not used again
}

// gatherBlocks returns the blocks of all processors, in 1 round. Those with none send nothing.
func gatherBlocks(p *bsp.Proc, ofReduction reductionBlock, ofPlan planBlock) (reductions []reductionBlock, plans []planBlock) {
	type blocks struct {
		ofReduction reductionBlock
		ofPlan      planBlock
	}
	var mine []blocks
	if len(ofReduction.lengths) > 0 || ofReduction.dense || !ofPlan.isEmpty() {
		mine = []blocks{{ofReduction, ofPlan}}
	}
	p.Phase("reduction")
	for _, b := range cgm.AllGather(p, mine) {
		reductions = append(reductions, b.ofReduction)
		plans = append(plans, b.ofPlan)
	}
	return reductions, plans
}

// The gauge's unit of work is one four in a vector kernel. The scalar stages are reported
// in the same unit, with these weights from a profile.
const (
	fourWork       = 8  // for each four that predecessors finds
	mergingWork    = 4  // for each chord, each time that a joiner merges it
	chordWork      = 10 // for each chord of a plan
	halvingWork    = 2  // for each lane, each time that cluster halves them
	dealingWork    = 24 // for each bundle that is dealt
	scannedPerUnit = 2  // chords or fours that a simple loop visits in one unit
)

// scansOfWhole is how many simple loops over all chords each processor makes to divide a whole
// line: two to try strips, two to start its treap, two to join the blocks, and two to look for hubs.
// The last two jobs also scan the fours.
const (
	scansOfWhole = 8
	scansOfFours = 2
)

// findingWork estimates the work of building the plan's network.
func (p *plan) findingWork() int64 {
	work := fourWork * int64(len(p.before.fours))
	if p.hasJunctions() {
		work += mergingWork * int64(p.Len()) * int64(bits.Len(uint(p.Len())))
	}
	return work
}

// planningWork estimates the work of finding the lanes of so many chords, and of clustering them.
func planningWork(chords, lanes int) int64 {
	halvings := bits.Len(uint(lanes / kernel.Lanes))
	return chordWork*int64(chords) + halvingWork*int64(lanes)*int64(halvings)
}
