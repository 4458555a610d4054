package sweep

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/circle/internal/wide"
)

// Passes would take k/16 = 600 units of work for each chord.
func TestSlidingCliquesTakeLinearWork(t *testing.T) {
	const n, k = 40_000, 9_999
	for name, c := range map[string]struct {
		shape          *shape
		large, ofPairs int
	}{
		"sliding":    {sliding(n, k), n - k, 0},
		"circulant":  {circulant(n, k), n, 0},
		"right tabs": {sliding(n, k).withTabs(), n - k, n},
		"left tabs":  {sliding(n, k).withTabs().mirrored(), n - k, n},
	} {
		l := c.shape.line()
		ones := slices.Repeat([]float64{1}, l.Len())
		for question, ask := range map[string]func(p *bsp.Proc){
			"count":     func(p *bsp.Proc) { assert.EqualValues(t, c.large+c.ofPairs, Count(p, l, AnySize).Int64()) },
			"by size":   func(p *bsp.Proc) { assert.EqualValues(t, c.large, CountBySize(p, l, AnySize)[k+1].Int64()) },
			"per chord": func(p *bsp.Proc) { assert.EqualValues(t, k+1, largePerChord(p, l)) },
			"list":      func(p *bsp.Proc) { assert.Len(t, lastClique(indexOf(p, l, Sizes{3, Unbounded})), k+1) },
			"largest":   func(p *bsp.Proc) { assert.Len(t, Heaviest(p, l, listOrder(l.Len(), nil), ones, AnySize), k+1) },
			"resumed":   func(p *bsp.Proc) { assert.EqualValues(t, c.large+c.ofPairs, resumedCount(p, l, AnySize)) },
		} {
			for _, size := range []int{1, 3} {
				assert.Less(t, costOf(t, size, l, ask).work, 150, "%s, %s, p = %d", name, question, size)
			}
		}
	}
}

// largePerChord returns the most cliques of three or more that hold one chord.
func largePerChord(p *bsp.Proc, l Line) (most int64) {
	counts := CountPerChord(p, l, Sizes{3, Unbounded})
	for v := range counts.Rows() {
		most = max(most, counts.At(v).Big().Int64())
	}
	return most
}

// The stray chords give some lanes a second clique, anywhere between their ends.
func TestSoleCliquesAgreeWithPasses(t *testing.T) {
	defer func(steps int) { probeSteps = steps }(probeSteps)
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 6))
		n, k := 300, 1+random.IntN(100)
		s := []*shape{sliding(n, k), circulant(n, k), sliding(n, k).withTabs(), sliding(n, k).withTabs().mirrored()}[random.IntN(4)]
		for range random.IntN(8) {
			left := s.left[random.IntN(n)] + random.IntN(8)
			s.add(left, left+8*k+random.IntN(40)-7)
		}
		l := s.line()
		wanted := []Sizes{AnySize, {int32(k + 2), Unbounded}, {1, int32(k + 1)}}[seed%3]
		// After the huge weights, sums from the root would round the others away.
		whole, fractions, huge := make([]float64, l.Len()), make([]float64, l.Len()), make([]float64, l.Len())
		for v := range whole {
			whole[v] = float64(random.IntN(9) - 4)
			fractions[v], huge[v] = whole[v]/10, whole[v]
		}
		fractions[0], huge[0] = -1<<52, -1<<60

		answers := func(steps int) (all []any) {
			probeSteps = steps
			all, err := bsp.Call(t.Context(), bsp.Local(1+int(seed%4)), func(p *bsp.Proc) ([]any, error) {
				all := []any{CountBySize(p, l, wanted), numbers(p, l, CountPerChord, wanted), numbers(p, l, CountBySource, wanted)}
				for _, weights := range [][]float64{whole, fractions, huge} {
					all = append(all, Heaviest(p, l, listOrder(l.Len(), nil), weights, wanted))
				}
				return all, nil
			})
			require.NoError(t, err)
			return all
		}
		require.Equal(t, answers(math.MaxInt), answers(0), "seed %d", seed)
	}
}

func numbers(p *bsp.Proc, l Line, count func(*bsp.Proc, Line, Sizes) *wide.Table, wanted Sizes) (all []string) {
	table := count(p, l, wanted)
	for v := range table.Rows() {
		all = append(all, table.At(v).Big().String())
	}
	return all
}

func TestASourceWithManySinksIsLeftToThePasses(t *testing.T) {
	for sinks, want := range map[int]int{mostSoleSinks: mostSoleSinks, mostSoleSinks + 1: 0} {
		l := layers(append(slices.Repeat([]int{1}, 2*probeSteps), sinks)...).line()
		costOf(t, 1, l, func(p *bsp.Proc) { assert.Len(t, l.divide(p).takeSoleCliques().list, want) })
	}
}
