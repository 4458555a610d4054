package components

// A stage before the paper's, which saves most of the time on most networks. They have
// one giant component of small diameter, and a few sweeps over the edges find nearly
// all of it, with a bit for each vertex. It then counts as one vertex, which leaves few
// edges. On any other graph the sweeps soon give up.

import (
	"math/bits"
	"slices"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cgm"
	"github.com/superstep/superstep/graph"
)

const wordBits = 64

// A giant is a connected set of vertices, as a bitmap that every processor has. It may be nil.
type giant []uint64

func (s giant) bit(v int) uint64 { return s[uint(v)/wordBits] >> (uint(v) % wordBits) & 1 }

func (s giant) add(v int) { s[uint(v)/wordBits] |= 1 << (uint(v) % wordBits) }

// follow adds both ends of each edge that has one in the set, in order.
func (s giant) follow(edges []graph.Edge) {
	for _, e := range edges {
		if s.bit(e.U) != s.bit(e.V) { // at most once for each vertex, so most edges write nothing
			s.add(e.U)
			s.add(e.V)
		}
	}
}

// dropInner returns the edges that have an end outside the set, in room, which may be the edges themselves.
func (s giant) dropInner(edges, room []graph.Edge) []graph.Edge {
	kept := 0
	for _, e := range edges {
		room[kept] = e
		kept += int(1 - s.bit(e.U)&s.bit(e.V)) // a branch here would be mispredicted too often
	}
	return room[:kept]
}

// unite adds what the other processors have, in two rounds.
func (s giant) unite(p *bsp.Proc) {
	copy(s, cgm.ReduceSlice(p, s, func(a, b uint64) uint64 { return a | b }))
}

func (s giant) size() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

func (s giant) first() int {
	w := 0
	for s[w] == 0 {
		w++
	}
	return w*wordBits + bits.TrailingZeros64(s[w])
}

// findGiant returns nil if it finds none, or has no room to look. Each sweep takes two rounds.
func findGiant(p *bsp.Proc, g edgeList) giant {
	const (
		bitsPerSurvivor = 8 * int32Bytes // so that the bitmap is no larger than the sets of a merge
		copies          = 3              // of the bitmap: before a reduction, in transit, and after
		leastGrowth     = 1.5            // in a sweep that is worth another
		enough          = 0.75           // of the vertices, since collapse makes one more sweep
		leastPart       = 16             // a giant has at least one vertex in so many
	)
	if g.order <= fewVertices || g.size < g.order/2 || g.order/bitsPerSurvivor > g.room {
		return nil
	}
	p.Phase("giant")
	words := g.order/wordBits + 1
	reserve(p, 0, words, copies*wordBits/8, "a bit for each vertex")
	reached := make(giant, words)
	reached.plant(p, g)
	size := 0
	for range mostSweeps(g, p.Size()) {
		reached.sweep(p, g.edges)
		reached.unite(p)
		before := size
		size = reached.size()
		if float64(size) <= leastGrowth*float64(before) || float64(size) >= enough*float64(g.order) {
			break
		}
	}
	if size < g.order/leastPart {
		return nil
	}
	return reached
}

// mostSweeps grants more rounds to a graph that will need none for contractions.
func mostSweeps(g edgeList, processors int) int {
	const beforeContractions, onOneProcessor, perDoubling = 5, 2, 2
	if g.order > g.room {
		return beforeContractions
	}
	return onOneProcessor + perDoubling*bits.Len(uint(processors-1))
}

func (s giant) sweep(p *bsp.Proc, edges []graph.Edge) {
	p.Gauge().Work(int64(len(edges)))
	for piece := range slices.Chunk(edges, checkInterval) {
		p.Check()
		s.follow(piece)
	}
}

// collapse makes a last sweep, which keeps the edges that the giant does not take in. It
// returns the graph in which the giant's first vertex has all its edges to others, and
// the rest of it is lone vertices. It takes three rounds.
func (s giant) collapse(p *bsp.Proc, g edgeList) edgeList {
	p.Gauge().Work(int64(len(g.edges)))
	var rest []graph.Edge
	for piece := range slices.Chunk(g.edges, checkInterval) {
		p.Check()
		if len(rest)+len(piece) > cap(rest) {
			capacity := min(2*(len(rest)+len(piece)), len(g.edges))
			reserve(p, bytesOf(s)+bytesOf(rest), capacity, edgeBytes, "a working copy of the edges")
			rest = append(make([]graph.Edge, 0, capacity), rest...)
		}
		outer := s.dropInner(piece, rest[len(rest):cap(rest)])
		s.follow(outer)
		outer = s.dropInner(outer, outer)
		rest = rest[:len(rest)+len(outer)]
	}
	s.unite(p)

	first := s.first()
	standIn := func(v int) int {
		if s.bit(v) == 1 {
			return first
		}
		return v
	}
	kept := rest[:0]
	for _, e := range rest {
		if u, v := standIn(e.U), standIn(e.V); u != v {
			kept = append(kept, graph.Edge{U: u, V: v})
		}
	}
	return edgeList{order: g.order, size: sum(p, len(kept)), edges: kept, room: g.room, heldBytes: bytesOf(s) + bytesOf(kept)}
}

// spreadLabel gives all of the giant the label of its first vertex, in one round.
func (s giant) spreadLabel(p *bsp.Proc, order int, labels cgm.Block[int]) {
	lo, hi := cgm.Span(order, p.Size(), p.Rank())
	label := 0
	if first := s.first(); first >= lo && first < hi {
		label = labels[first-lo]
	}
	label = sum(p, label)
	for v := lo; v < hi; v++ {
		if s.bit(v) == 1 {
			labels[v-lo] = label
		}
	}
}
