package graph

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/superstep/superstep/internal/csr"
)

// Undirected is a graph without loops or repeated edges. The zero value has no
// vertices.
type Undirected struct {
	handle
	_ [0]Edge // so that it cannot be converted to or from Directed
}

// NewUndirected returns the graph with n vertices and the given edges. It
// ignores loops, repeats and directions.
func NewUndirected(n int, edges []Edge) (*Undirected, error) {
	if err := validate(n, edges); err != nil {
		return nil, err
	}
	if n > cachedOrder {
		return newLargeUndirected(n, edges), nil
	}
	b := csr.NewBuilder(n)
	for _, e := range edges {
		if e.U != e.V {
			b.Count(e.U)
			b.Count(e.V)
		}
	}
	b.Allocate()
	for _, e := range edges {
		if e.U != e.V {
			b.Add(e.U, int32(e.V))
			b.Add(e.V, int32(e.U))
		}
	}
	lists := b.Lists()
	lists.DropRepeats()
	// A symmetric graph is its own transpose, which comes out sorted.
	return csr.As[Undirected](lists.Transpose()), nil
}

// cachedOrder is about the most vertices whose rows can be filled in any order
// without a cache miss for each arc.
const cachedOrder = 1 << 17

// newLargeUndirected first sorts the arcs into ranges of tails, so that the rows
// being filled at any time lie close together.
func newLargeUndirected(n int, edges []Edge) *Undirected {
	const (
		rangeBits = 8
		ranges    = 1 << rangeBits
	)
	shift := bits.Len(uint(n)) - rangeBits
	var next [ranges + 1]int // where each range's next arc goes
	for _, e := range edges {
		if e.U != e.V {
			next[e.U>>shift+1]++
			next[e.V>>shift+1]++
		}
	}
	for i := range ranges {
		next[i+1] += next[i]
	}
	arcs := make([][2]int32, next[ranges])
	for _, e := range edges {
		if e.U != e.V {
			arcs[next[e.U>>shift]] = [2]int32{int32(e.U), int32(e.V)}
			next[e.U>>shift]++
			arcs[next[e.V>>shift]] = [2]int32{int32(e.V), int32(e.U)}
			next[e.V>>shift]++
		}
	}
	b := csr.NewBuilder(n)
	for _, arc := range arcs {
		b.Count(int(arc[0]))
	}
	b.Allocate()
	for _, arc := range arcs {
		b.Add(int(arc[0]), arc[1])
	}
	lists := b.Lists()
	lists.SortRows()
	return csr.As[Undirected](lists)
}

// Order returns the number of vertices.
func (g *Undirected) Order() int { return csr.Of(g).Rows() }

// Size returns the number of edges.
func (g *Undirected) Size() int { return csr.Of(g).Len() / 2 }

// Degree returns the number of neighbours of v.
func (g *Undirected) Degree(v int) int { return len(csr.Of(g).Row(v)) }

// Neighbors yields the neighbours of v in rising order.
func (g *Undirected) Neighbors(v int) iter.Seq[int] { return row(csr.Of(g), v) }

// HasEdge reports whether u and v are neighbours, in O(log Degree(u)) time.
func (g *Undirected) HasEdge(u, v int) bool {
	_, found := slices.BinarySearch(csr.Of(g).Row(u), int32(v))
	return found
}

// Edges yields each edge once, with U < V, sorted by U and then V.
func (g *Undirected) Edges() iter.Seq[Edge] { return entries(csr.Of(g), true) }

// Directed returns the graph with an arc each way for every edge of g. It
// shares g's memory.
func (g *Undirected) Directed() *Directed { return &Directed{g.handle} }
