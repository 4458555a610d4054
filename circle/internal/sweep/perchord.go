package sweep

import (
	"math/big"
	"math/bits"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/circle/internal/wide"
)

// CountPerChord returns the number of wanted maximal cliques that hold each chord,
// in at most 3 rounds: the paths up to the chord times the paths onwards from it.
func CountPerChord(p *bsp.Proc, l Line, wanted Sizes) *wide.Table {
	s := l.divide(p)
	return s.combine(s.countPerChord(wanted))
}

func (s *share) countPerChord(wanted Sizes) *wide.Table {
	c := chordCounter{
		counts:  s.newCounts(wanted),
		upTo:    keptPaths{direction: s.forwards()},
		onwards: keptPaths{direction: s.backwards()},
	}
	s.takeSoleCliques().eachChord(wanted, func(chord, cliques int32) {
		c.counts.Add(s.proc, int(chord), wide.Nat{uint64(cliques)})
	})
	c.paths.subgraph = s.newSubgraph(c.onwards.direction, wanted)
	sizes := sieve{along: c.upTo.direction, wanted: wanted}
	s.eachBundle(func(w *worker) {
		switch sizes.judge(w) {
		case allWanted:
			c.addAll(w)
		case someWanted:
			c.addSome(w)
		}
	})
	return c.counts
}

// A chordCounter adds the cliques of one bundle after another to the count of each of their chords.
type chordCounter struct {
	counts        *wide.Table
	upTo, onwards keptPaths
	// For addLongProducts.
	product big.Int
	term    wide.Nat
	// For addSome.
	paths      completions
	beginnings wide.Block // by cell, the number of paths from a source
}

// longNumber is the number of limbs from which package big multiplies faster than dot.
const longNumber = 24

// laneSumBits leaves room to add the products of all lanes.
const laneSumBits = 4

// addAll is for a bundle whose cliques are all wanted.
func (c *chordCounter) addAll(w *worker) {
	c.upTo.count(w)
	c.onwards.count(w)
	for i, v := range w.region {
		if w.isJunction(v) {
			continue
		}
		upTo, onwards := c.upTo.next(i+1), c.onwards.next(i+1)
		if len(upTo) == 0 || len(onwards) == 0 {
			continue
		}
		sum := c.counts.Room(w.proc, int(w.chord(v)), len(upTo)*c.upTo.limbBits+len(onwards)*c.onwards.limbBits+laneSumBits)
		if min(len(upTo), len(onwards)) >= longNumber {
			c.addLongProducts(w, sum, upTo, onwards)
			continue
		}
		for a, upToLimb := range upTo {
			for b, onwardsLimb := range onwards {
				high, low := dot(upToLimb, onwardsLimb)
				sum.AddShifted(high, low, a*c.upTo.limbBits+b*c.onwards.limbBits)
			}
		}
	}
}

// addLongProducts adds the product of each lane of two results of next.
func (c *chordCounter) addLongProducts(w *worker, sum wide.Nat, upTo, onwards [][]uint64) {
	w.proc.Check()
	c.term = sized(nil, c.term, len(sum), passName)
	for lane := range w.bundle {
		c.term.SetBig(c.product.Mul(c.upTo.number(upTo, lane), c.onwards.number(onwards, lane)))
		sum.Add(c.term)
	}
}

// dot returns the sum over all lanes of a times b.
func dot(a, b []uint64) (high, low uint64) {
	b = b[:len(a)]
	for lane, x := range a {
		productHigh, productLow := bits.Mul64(x, b[lane])
		var carry uint64
		low, carry = bits.Add64(low, productLow, 0)
		high, _ = bits.Add64(high, productHigh, carry)
	}
	return high, low
}

// keptPaths holds all limbs of a bundle's path counts in one direction, but only for the lanes
// that the bundle has, and for the chords that need them.
type keptPaths struct {
	*direction
	lanes  int
	limbs  []int32    // by slot
	planes [][]uint64 // by limb, the lanes of one chord after another
	read   []int      // by limb, how much of the plane next has read
	chord  [][]uint64 // the result of next
	// Scratch for number, and its result.
	packed wide.Nat
	value  big.Int
}

func (k *keptPaths) count(w *worker) {
	k.lanes = len(w.bundle)
	k.limbs = sized(w.proc, k.limbs, w.slots(), passName)
	clear(k.limbs)
	k.read = k.read[:0]
	w.countPaths(k.direction, func(limb int, rows plane) {
		if limb == len(k.planes) {
			k.planes = append(k.planes, nil)
		}
		kept := sized(w.proc, k.planes[limb], k.lanes*len(w.active), passName)[:0]
		for i := range w.active {
			if k.backwards {
				i = len(w.active) - 1 - i
			}
			if v := w.active[i]; !w.isJunction(v) {
				k.limbs[w.slot[v]]++
				kept = append(kept, rows[w.slot[v]][:k.lanes]...)
			}
		}
		k.planes[limb] = kept
		k.read = append(k.read, 0)
	})
	w.restoreSlots()
}

// next returns the lanes of each limb of the chord in a slot, without limbs at the top that are
// zero. It must be called for all chords in order.
func (k *keptPaths) next(slot int) [][]uint64 {
	k.chord = k.chord[:0]
	for limb := range k.limbs[slot] {
		k.chord = append(k.chord, k.planes[limb][k.read[limb]:][:k.lanes])
		k.read[limb] += k.lanes
	}
	for len(k.chord) > 0 && wide.Nat(k.chord[len(k.chord)-1]).IsZero() {
		k.chord = k.chord[:len(k.chord)-1]
	}
	return k.chord
}

// number returns one lane of a result of next, until the next call.
func (k *keptPaths) number(limbs [][]uint64, lane int) *big.Int {
	k.packed = sized(nil, k.packed, len(limbs), passName)
	clear(k.packed)
	for i, lanes := range limbs {
		k.packed.AddShifted(0, lanes[lane], i*k.limbBits)
	}
	return k.packed.BigIn(&k.value)
}

// sinkSumBits leaves room to add the counts of all sinks.
const sinkSumBits = 32

// addSome goes lane by lane, because it must tell apart the depths that a chord can have in a clique.
func (c *chordCounter) addSome(w *worker) {
	var most uint64 // has the highest bit of any count's last limb
	lastLimb := 0
	w.countPaths(c.upTo.direction, func(limb int, rows plane) {
		lastLimb, most = limb, 0
		w.eachResult(c.upTo.direction, rows, func(_ int32, value uint64) { most |= value })
	})
	width := (lastLimb*c.upTo.limbBits+bits.Len64(most)+sinkSumBits)/wide.LimbBits + 1
	for i := range w.bundle {
		c.paths.build(&w.bundle[i], width, false)
		c.addLane(w.proc, &w.bundle[i])
	}
}

// addLane adds the cliques of a lane whose completions have been built.
func (c *chordCounter) addLane(p *bsp.Proc, l *lane) {
	paths := &c.paths
	cells, width := paths.counts.Rows(), paths.counts.Width()
	p.RequireMemory(c.beginnings.Growth(cells, width), pathsName, "")
	c.beginnings.Reset(cells, width)
	paths.eachSource(l, func(source int32) {
		if n := &paths.nodes[paths.numberOf(source)]; n.depths.count() > 0 {
			c.beginnings.At(n.firstCell)[0] = 1
		}
	})
	for i := range paths.nodes {
		p.Check()
		from := &paths.nodes[i]
		for depth := from.depths.Min; depth <= from.depths.Max; depth++ {
			beginnings := c.beginnings.At(from.cell(depth)).Trim()
			if len(beginnings) == 0 {
				continue
			}
			if !from.isJunction() {
				c.counts.Room(p, int(from.chord), wide.LimbBits*width).AddProduct(beginnings, paths.counts.At(from.cell(depth)).Trim())
			}
			deeper := paths.depthAfter(from, depth)
			for _, next := range paths.successorsOf(from) {
				if to := &paths.nodes[next]; to.depths.has(deeper) {
					c.beginnings.At(to.cell(deeper)).Add(beginnings)
				}
			}
		}
	}
}
