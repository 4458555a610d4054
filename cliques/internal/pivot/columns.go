package pivot

import (
	"math/bits"
	"slices"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cliques/internal/budget"
)

// A columns maps the candidates of one root to their places among them, counted
// from 1, and every other vertex to 0. Most of the time on a sparse graph goes into
// these look-ups.
//
// An array over all vertices is fastest while it fits in the cache. A large graph
// uses a small table instead, indexed by the low bits of a vertex and holding its
// high bits above the place, unless two candidates need the same slot.
type columns struct {
	p *bsp.Proc
	g *Graph

	direct   []int32            // the array, or nil until it is needed
	slots    *[slotCount]uint32 // the table, or nil for a small graph
	slotted  bool               // whether the candidates are in the table
	vertices []int32            // the candidates
	found    []int32            // room for the result of find
}

const (
	slotCount = 1 << 13
	// cachedVertices is the most for which the array is always used.
	cachedVertices = 1 << 16
)

func newColumns(p *bsp.Proc, g *Graph) columns {
	c := columns{p: p, g: g, found: make([]int32, g.widest)}
	if g.all.Rows() > cachedVertices {
		c.slots = new([slotCount]uint32)
	}
	return c
}

func (c *columns) assign(candidates []int32) {
	c.vertices = candidates
	c.slotted = false
	if c.slots != nil && len(candidates) <= narrowVertices {
		c.slotted = c.assignSlots()
	}
	if c.slotted {
		return
	}
	if c.direct == nil {
		c.p.RequireMemory(budget.Vertex*float64(c.g.all.Rows()), "the search for cliques", budget.FewerProcessors)
		c.direct = make([]int32, c.g.all.Rows())
	}
	for i, v := range candidates {
		c.direct[v] = int32(i + 1)
	}
}

// assignSlots reports false, and leaves the table empty, if two candidates collide.
func (c *columns) assignSlots() bool {
	for i, v := range c.vertices {
		slot := &c.slots[uint32(v)%slotCount]
		if *slot != 0 {
			c.clearSlots()
			return false
		}
		*slot = uint32(v)&^(slotCount-1) | uint32(i+1)
	}
	return true
}

func (c *columns) clearSlots() {
	for _, v := range c.vertices {
		c.slots[uint32(v)%slotCount] = 0
	}
}

func (c *columns) release() {
	if c.slotted {
		c.clearSlots()
		return
	}
	for _, v := range c.vertices {
		c.direct[v] = 0
	}
}

// placeLimit is a power of two above all places of a narrow root.
const placeLimit = 2 * narrowVertices

// placeBit maps a place to its bit, and 0 to no bit, without a branch.
var placeBit = func() (bit [placeLimit]uint64) {
	for i := range narrowVertices {
		bit[i+1] = 1 << i
	}
	return bit
}()

// word returns the candidates in a list as bits. There are at most 64 candidates.
func (c *columns) word(list []int32) (row uint64) {
	if c.slotted {
		slots := c.slots
		for _, v := range list {
			// The high bits cancel only if the slot is v's own.
			place := slots[uint32(v)%slotCount] ^ uint32(v)&^(slotCount-1)
			onesIfOwn := uint32((int64(place) - placeLimit) >> 63)
			row |= placeBit[place&onesIfOwn&(placeLimit-1)]
		}
		return row
	}
	direct := c.direct
	for _, v := range list {
		row |= placeBit[direct[v]&(placeLimit-1)]
	}
	return row
}

// find returns the columns, counted from 0, of the candidates in a list of later
// neighbours. There are more than 64 candidates.
func (c *columns) find(list []int32) []int32 {
	direct := c.direct
	found := c.found[:0]
	for batch := range slices.Chunk(list, 64) {
		// Marking first spares both a branch and a store that waits for a look-up.
		var hits uint64
		for _, v := range batch {
			isCandidate := uint32(-direct[v]) >> 31
			hits = 2*hits + uint64(isCandidate)
		}
		for ; hits != 0; hits &= hits - 1 {
			v := batch[len(batch)-1-bits.TrailingZeros64(hits)]
			found = append(found, direct[v]-1)
		}
	}
	return found
}
