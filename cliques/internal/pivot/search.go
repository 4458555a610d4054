package pivot

import (
	"math/bits"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cliques/internal/budget"
)

// Sizes selects the cliques with from Min to Max members.
type Sizes struct{ Min, Max int }

// Allow reports whether a size is selected.
func (s Sizes) Allow(size int) bool { return s.Min <= size && size <= s.Max }

// Promising reports whether a clique can grow to a selected size, if it must take
// at least one more vertex and can take at most room.
func (s Sizes) Promising(size, room int) bool { return size+room >= s.Min && size < s.Max }

// allowAll reports whether every clique is selected, if no root has over widest candidates.
func (s Sizes) allowAll(widest int) bool { return s.Min <= 1 && s.Max > widest }

// Count returns how many selected maximal cliques this processor found. All
// processors call it.
func Count(p *bsp.Proc, g *Graph, sizes Sizes) int64 {
	s := newSearch(p, g, sizes, func() {})
	s.onlyTotal = sizes.allowAll(g.widest)
	s.run()
	for _, count := range s.bySize {
		s.total += count
	}
	return s.total
}

// CountBySize is Count with one number for each size.
func CountBySize(p *bsp.Proc, g *Graph, sizes Sizes) []int64 {
	s := newSearch(p, g, sizes, func() {})
	s.run()
	return s.bySize
}

// List calls visit with this processor's share of the selected maximal cliques,
// sorted and in a slice that is reused. Visit may take rounds, because all
// processors call drain before the search takes any of its own, and at its end.
func List(p *bsp.Proc, g *Graph, sizes Sizes, visit func(clique []int32), drain func()) {
	s := newSearch(p, g, sizes, drain)
	s.visit = visit
	s.run()
}

// A search is one processor's state.
type search struct {
	worker
	matrix
	sizes     Sizes
	onlyTotal bool // so that a table need not be taken apart
	total     int64
	bySize    []int64
	perVertex []int64       // nil unless those counts are wanted
	visit     func([]int32) // nil for a count
	clique    []int32       // of the current node, at the front
	forks     []fork        // of the open nodes, by depth
	listing   listing

	small   narrowGraph
	sets    stack[uint64]
	indices stack[int32]
}

func newSearch(p *bsp.Proc, g *Graph, sizes Sizes, drain func()) *search {
	return newSearchBy(newWorker(p, g, drain), newMatrix(p, g), g.widest, sizes)
}

func newSearchBy(w worker, m matrix, widest int, sizes Sizes) *search {
	return &search{
		worker: w, matrix: m, sizes: sizes,
		bySize: make([]int64, widest+2), clique: make([]int32, widest+1), forks: make([]fork, len(w.frames)),
	}
}

func (s *search) run() {
	s.share(s.g.all.Rows(), s.root)
	s.gauge.Hold(budget.Vertex*(len(s.direct)+len(s.indices.memory)) + budget.Word*(cap(s.cells)+len(s.sets.memory)))
	s.dropOtherSizes()
}

func (s *search) dropOtherSizes() {
	for size := range s.bySize {
		if !s.sizes.Allow(size) {
			s.bySize[size] = 0
		}
	}
}

// root finds the maximal cliques whose first vertex in the order is v.
func (s *search) root(v int) {
	s.work++
	s.lookAhead(&s.frames[0], s.g.all.Row)
	s.clique[0] = int32(v)
	neighbours, candidates := s.g.all.Row(v), s.g.later.Row(v)
	if len(neighbours) == 0 {
		s.found(1)
	}
	if len(candidates) == 0 || !s.sizes.Promising(1, len(candidates)) {
		return
	}
	if s.g.pending != nil {
		s.g.prepare(s.gauge, v)
	}
	switch {
	case s.g.isBipartite(v):
		s.foundEach(1, candidates)
		return
	case len(candidates) <= narrowVertices:
		s.open(candidates)
		s.narrowRoot(v)
	case len(s.g.blocksOf(v)) > 0:
		s.openPacked(v)
		s.wideRoot(v)
	default:
		s.open(candidates)
		s.wideRoot(v)
	}
	s.release()
}

// foundEach records that each of some vertices makes the first size members of s.clique a
// maximal clique.
func (s *search) foundEach(size int, vertices []int32) {
	s.work += int64(len(vertices))
	if s.visit == nil && s.perVertex == nil {
		s.bySize[size+1] += int64(len(vertices))
		return
	}
	for _, v := range vertices {
		s.clique[size] = v
		s.found(size + 1)
	}
}

// found records that the first size members of s.clique are a maximal clique.
func (s *search) found(size int) {
	if s.onlyTotal {
		s.total++
		return
	}
	onlyEmptySubset := table{1}
	s.foundTable(size, 0, &onlyEmptySubset)
}

// foundTable records the cliques of a table, each added to the current one.
func (s *search) foundTable(size int, candidates uint64, maximal *table) {
	if s.perVertex != nil {
		s.creditMembers(size, candidates, maximal)
		return
	}
	if s.visit == nil {
		for subset := range members(maximal[:]) {
			s.bySize[size+bits.OnesCount8(uint8(subset))]++
		}
		return
	}
	s.listing.merge(s.clique[:size], candidates, &s.small.names)
	for subset := range members(maximal[:]) {
		if s.sizes.Allow(size + bits.OnesCount8(uint8(subset))) {
			s.work += int64(2 * len(s.listing.entries)) // to choose the members, and to pass them on
			s.visit(s.listing.choose(subset))
		}
	}
}
