package sweep

import (
	"math/bits"

	"github.com/superstep/superstep/bsp"
)

// A treap may waste so many visits before a maxTree takes over. It wastes more only where
// large cliques enclose each other, and there its time would be quadratic.
const (
	wastePerChord = 64
	wastePerFour  = 16
)

// A block starts with the allowance of one in headStart of its chords, so that a few may have many arcs.
const headStart = 8

// checkInterval is how many chords and fours are found between two checks for cancellation.
const checkInterval = 1 << 16

// sparseFours returns how many fours a chord may have on average, before the reduction counts as
// dense. That is about three times as many as in a random diagram. Tests replace it.
var sparseFours = func(chords int) int { return bits.Len(uint(chords))/2 + 1 }

// newNetwork returns a network with at least the arcs that enter the chords from first on.
func newNetwork(p *bsp.Proc, l Line, first int32) *network {
	if before, sparse := predecessors(p, l, first, int32(l.Len())); sparse {
		return (&network{before: before, height: l.Right}).withoutHubs(p, l)
	}
	return joinedNetwork(p, l).withoutHubs(p, l)
}

// predecessors returns the arcs of the reduction that enter the chords from first
// up to end, each chord's by rising right end. It gives up if they are dense, so it
// takes O(n log² n) time at worst.
func predecessors(p *bsp.Proc, l Line, first, end int32) (a *adjacency, sparse bool) {
	n := int32(l.Len())
	// There is room for the whole line, which joinBlocks may fill.
	a = &adjacency{start: make([]int32, n+1), fours: make([][4]int32, 0, usualFoursPerChord*l.Len())}
	quick := newTreap(l, first)
	perChord := sparseFours(l.Len())
	allowed := perChord * int(end-first) / headStart
	var (
		sure      *maxTree
		found     []int32
		nextCheck int
	)
	for w := first; w < end; w++ {
		if sure == nil && quick.wasted > wastePerChord*int(w-first)+wastePerFour*len(a.fours)+l.Len() {
			sure = newMaxTree(l, w)
		}
		if sure == nil {
			found = quick.insert(w, found)
		} else {
			found = sure.insert(w, found)
		}
		allowed += perChord
		needed := len(a.fours) + int(foursFor(int32(len(found))))
		if needed > allowed {
			return nil, false
		}
		if needed > cap(a.fours) {
			a.fours = append(makeFours(p, needed+needed/2), a.fours...)
		}
		found = a.appendFours(found, n)
		a.start[w+1] = int32(len(a.fours))
		if done := int(w) + len(a.fours); done > nextCheck {
			p.Check()
			nextCheck = done + checkInterval
		}
	}
	for w := end; w < n; w++ {
		a.start[w+1] = a.start[w]
	}
	return a, true
}

// A reductionBlock is the predecessors of some consecutive chords.
type reductionBlock struct {
	lengths []int32 // in fours, by chord
	fours   [][4]int32
	dense   bool // if so, the others are empty
}

// block returns the predecessors of the chords from first up to end, which are all that a holds.
func (a *adjacency) block(first, end int) reductionBlock {
	lengths := make([]int32, end-first)
	for i := range lengths {
		lengths[i] = a.start[first+i+1] - a.start[first+i]
	}
	return reductionBlock{lengths: lengths, fours: a.fours}
}

// joinBlocks replaces the lists of a by those of the blocks, which must be copies.
func (a *adjacency) joinBlocks(p *bsp.Proc, blocks []reductionBlock) {
	total := 0
	for _, block := range blocks {
		total += len(block.fours)
	}
	a.fours = a.fours[:0]
	if total > cap(a.fours) {
		a.fours = makeFours(p, total)
	}
	v := 0
	for _, block := range blocks {
		a.fours = append(a.fours, block.fours...)
		for _, length := range block.lengths {
			a.start[v+1] = a.start[v] + length
			v++
		}
	}
}
