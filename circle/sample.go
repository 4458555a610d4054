package circle

import (
	"encoding/binary"
	"iter"
	"math/big"
	"math/rand/v2"
	"slices"
)

// The limits of a batch of draws. Each batch tells how long the cliques of the next will be.
const (
	batchDraws  = 4096
	batchChords = 1 << 18 // in all its cliques
	batchGrowth = 32      // from one to the next, which bounds the long cliques that come unforeseen
)

// Samples yields the draws numbered from first up to but not including end, of the endless
// sequence that a seed stands for. Draws are exactly uniform and with replacement, and each depends
// only on the seed and its number, so processors can share a range. An empty set yields nothing.
func (s *Set) Samples(seed uint64, first, end int) iter.Seq[[]int] {
	return s.orEmpty().samplesOf(seed, numbersBetween(first, end), func() {})
}

func numbersBetween(first, end int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for number := first; number < end; number++ {
			if !yield(number) {
				return
			}
		}
	}
}

// samplesOf yields the draws with the given numbers. It works ahead in batches, and meanwhile
// calls check, which may end the run.
func (s *Set) samplesOf(seed uint64, numbers iter.Seq[int], check func()) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		count := s.Count()
		if count.Sign() == 0 {
			return
		}
		var indices []*big.Int
		batch := drawsThatFit(s.index.Chords())
		yieldBatch := func() bool {
			chords := 0
			for _, clique := range s.atEach(indices, check) {
				chords += len(clique)
				if !yield(clique) {
					return false
				}
			}
			batch = min(batchGrowth*batch, drawsThatFit(chords/batch))
			indices = indices[:0]
			return true
		}
		for number := range numbers {
			indices = append(indices, draw(seed, number, count))
			if len(indices) == batch && !yieldBatch() {
				return
			}
		}
		yieldBatch()
	}
}

// drawsThatFit returns the size of a batch whose cliques have so many chords each.
func drawsThatFit(chords int) int { return min(max(batchChords/(chords+1), 1), batchDraws) }

// atEach returns the clique at each index. It visits them in list order, because neighbours
// often share their first chord, and so the pass that reaches them.
func (s *Set) atEach(indices []*big.Int, check func()) [][]int {
	order := make([]int, len(indices))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return indices[i].Cmp(indices[j]) })
	cliques := make([][]int, len(indices))
	for _, i := range order {
		check()
		cliques[i] = s.At(indices[i])
	}
	return cliques
}

// draw returns a uniform number below limit, by rejection. ChaCha8's output is fixed by its
// specification, so a seed gives the same draws in every release.
func draw(seed uint64, number int, limit *big.Int) *big.Int {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(number))
	source := rand.NewChaCha8(key)

	words := (limit.BitLen() + 63) / 64
	surplusBits := uint(64*words - limit.BitLen())
	random := make([]byte, 8*words)
	x := new(big.Int)
	for {
		for i := range words {
			binary.BigEndian.PutUint64(random[8*i:], source.Uint64())
		}
		x.SetBytes(random)
		x.Rsh(x, surplusBits)
		if x.Cmp(limit) < 0 {
			return x
		}
	}
}
