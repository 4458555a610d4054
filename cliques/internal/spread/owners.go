package spread

import (
	"math"
	"math/bits"

	"github.com/superstep/superstep/internal/splitmix"
)

// An address names a vertex by its owner's rank, in the low bits, and its slot there.
// A hub has the rank p, and its place among the hubs as its slot.
type address uint64

// owners gives the vertices to p processors. Slot s stands for the p vertices from
// s·p on, and each processor owns one of them. Which one depends on a hash of s, so
// that a pattern in the numbers does not fall on one processor.
type owners struct {
	p          uint64
	reciprocal uint64 // 2^64/p, less at most 1
	rankBits   uint8
	rankMask   address
}

func newOwners(p int) owners {
	rankBits := uint8(bits.Len(uint(p)))
	return owners{p: uint64(p), reciprocal: math.MaxUint64 / uint64(p), rankBits: rankBits, rankMask: 1<<rankBits - 1}
}

func (o owners) at(rank, slot uint64) address { return address(slot<<(o.rankBits&63) | rank) }

func (o owners) rank(a address) int { return int(a & o.rankMask) }

func (o owners) slot(a address) uint64 { return uint64(a) >> (o.rankBits & 63) }

func (o owners) isHub(a address) bool { return uint64(a&o.rankMask) == o.p }

// firstOwner returns the rank that owns the first vertex of a slot.
func (o owners) firstOwner(slot uint64) uint64 {
	rank, _ := bits.Mul64(splitmix.At(slot, 0), o.p)
	return rank
}

// home returns the address that a vertex has unless it is a hub.
func (o owners) home(vertex int) address {
	slot, offset := o.divide(uint64(vertex))
	rank := offset + o.firstOwner(slot)
	return o.at(min(rank, rank-o.p), slot) // the difference wraps around if rank is below p
}

// divide divides by p with a multiplication, which older processors do ten times as fast.
func (o owners) divide(x uint64) (quotient, remainder uint64) {
	quotient, _ = bits.Mul64(x, o.reciprocal) // at most 1 too small
	remainder = x - quotient*o.p
	if remainder >= o.p {
		quotient++
		remainder -= o.p
	}
	return quotient, remainder
}

// resident is the inverse of home. In the last slot it may be beyond the graph.
func (o owners) resident(a address) uint64 {
	slot := o.slot(a)
	offset := uint64(o.rank(a)) + o.p - o.firstOwner(slot)
	if offset >= o.p {
		offset -= o.p
	}
	return slot*o.p + offset
}

// slotsOf returns how many of n vertices a rank owns. They fill its first slots.
func (o owners) slotsOf(rank, n int) int {
	full := uint64(n) / o.p
	if o.resident(o.at(uint64(rank), full)) < uint64(n) {
		return int(full + 1)
	}
	return int(full)
}
