package sweep

import (
	"math/big"
	"math/bits"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cgm"
	"github.com/superstep/superstep/circle/internal/wide"
)

// Count returns the number of wanted maximal cliques, in at most 2 rounds.
func Count(p *bsp.Proc, l Line, wanted Sizes) *big.Int {
	if sums := sumCounts(p, l.divide(p).count(wanted, false)); len(sums) > 0 {
		return sums[0]
	}
	return new(big.Int)
}

// Count returns the number of wanted maximal cliques.
func (strip Strip) Count(p *bsp.Proc, wanted Sizes) *big.Int {
	return strip.share(p).count(wanted, false)[0]
}

// CountBySize returns the number of maximal cliques of each wanted size, up to the largest
// that occurs. It takes at most 2 rounds.
func CountBySize(p *bsp.Proc, l Line, wanted Sizes) []*big.Int {
	return sumCounts(p, l.divide(p).count(wanted, true))
}

// CountBySize returns the number of maximal cliques of each wanted size. It may end in zeros.
func (strip Strip) CountBySize(p *bsp.Proc, wanted Sizes) []*big.Int {
	return strip.share(p).count(wanted, true)
}

func (s *share) count(wanted Sizes, bySize bool) []*big.Int {
	t := s.newTally(wanted, bySize)
	t.addLone(len(s.ownLone))
	for _, c := range s.takeSoleCliques().list {
		t.addSole(c)
	}
	s.eachBundle(t.addBundle)
	return t.take()
}

// A tally adds up the wanted cliques: by size, or else into one total.
type tally struct {
	*sizeCounter
	bySize  bool
	sums    []total
	surplus total // what sums[0] has too much
}

func (s *share) newTally(wanted Sizes, bySize bool) *tally {
	return &tally{sizeCounter: s.newSizeCounter(s.forwards(), wanted), bySize: bySize, sums: make([]total, 1)}
}

func (t *tally) add(size int32, limb int, _ int32, value uint64) {
	if !t.bySize {
		size = 0
	}
	for len(t.sums) <= int(size) {
		t.sums = append(t.sums, nil)
	}
	t.sums[size].add(limb, value)
}

// addLone adds chords that cross nothing.
func (t *tally) addLone(chords int) {
	if t.wanted.has(1) {
		t.add(1, 0, none, uint64(chords))
	}
}

func (t *tally) addSole(c soleClique) {
	if t.wanted.has(c.size) {
		t.add(c.size, 0, none, 1)
	}
}

func (t *tally) addBundle(w *worker) {
	if t.bySize {
		t.countEachSize(w, t.add)
		return
	}
	add := func(limb int, _ int32, value uint64) { t.sums[0].add(limb, value) }
	switch t.judge(w) {
	case allWanted:
		t.countAll(w, add)
	case someWanted:
		t.countWanted(w, add, func(limb int, _ int32, value uint64) { t.surplus.add(limb, value) })
	}
}

// take returns the counts so far, of which there is at least one, and starts again from zero.
func (t *tally) take() []*big.Int {
	counts := make([]*big.Int, len(t.sums))
	for size, sum := range t.sums {
		counts[size] = sum.big(t.along.limbBits)
		t.sums[size] = nil
	}
	counts[0].Sub(counts[0], t.surplus.big(t.along.limbBits))
	t.sums, t.surplus = t.sums[:1], nil
	return counts
}

// A total adds up path counts. It has a sum of 128 bits for each limb, so that no carry need
// pass between them until the end.
type total []struct{ high, low uint64 }

func (t *total) add(limb int, value uint64) {
	if limb >= len(*t) {
		*t = append(*t, make(total, limb+1-len(*t))...)
	}
	sum := &(*t)[limb]
	var carry uint64
	sum.low, carry = bits.Add64(sum.low, value, 0)
	sum.high += carry
}

func (t total) big(limbBits int) *big.Int {
	sum := make(wide.Nat, len(t)+2) // with room for the last limb's 128 bits
	for limb, part := range t {
		sum.AddShifted(part.high, part.low, limb*limbBits)
	}
	return sum.Big()
}

// sumCounts adds up the processors' counts, element by element, in 1 round. Zeros at the end
// are left out, so an idle processor sends nothing.
func sumCounts(p *bsp.Proc, counts []*big.Int) []*big.Int {
	end := len(counts)
	for end > 0 && counts[end-1].Sign() == 0 {
		end--
	}
	p.Phase("sum")
	return cgm.Sum(p, counts[:end])
}
