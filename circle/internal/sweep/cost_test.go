package sweep

import (
	"math/big"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/bsp"
)

// A cost is what a question took for each chord.
type cost struct {
	work      int // of the busiest processor
	allocated int // bytes, by all processors, whether or not they were freed
}

func costOf(t *testing.T, size int, l Line, ask func(p *bsp.Proc)) (c cost) {
	t.Helper()
	var (
		meter         bsp.Meter
		before, after runtime.MemStats
	)
	runtime.ReadMemStats(&before)
	require.NoError(t, bsp.Run(t.Context(), bsp.Metered(bsp.Local(size), &meter), func(p *bsp.Proc) error {
		ask(p)
		return nil
	}))
	runtime.ReadMemStats(&after)
	for _, reading := range meter.Read() {
		c.work = max(c.work, int(reading.Work)/l.Len())
	}
	c.allocated = int(after.TotalAlloc-before.TotalAlloc) / l.Len()
	return c
}

func indexOf(p *bsp.Proc, l Line, wanted Sizes) *Index {
	order := make([]int32, l.Len())
	for v := range order {
		order[v] = int32(v)
	}
	return NewIndex(p, l, order, order, wanted, CountBySource(p, l, wanted))
}

func lastClique(x *Index) (clique []int) {
	x.Walk(new(big.Int).Sub(x.Count(), big.NewInt(1)), nil, func(last []int) bool {
		clique = last
		return false
	})
	return clique
}

func powerOfTwo(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }

// The reduction of these has n²/2 arcs, and as many maximal edges.
func TestStairsTakeLittleWorkAndMemory(t *testing.T) {
	const n = 4000
	const cliques = n * (n + 1) / 2
	for _, l := range []Line{stairs(n).line(), stairs(n).mirrored().line()} {
		for _, size := range []int{1, 3} {
			c := costOf(t, size, l, func(p *bsp.Proc) { assert.EqualValues(t, cliques, Count(p, l, Sizes{2, 2}).Int64()) })
			assert.Less(t, c.work, 200)
			assert.Less(t, c.allocated, 1000*size)
		}
		for name, ask := range map[string]func(p *bsp.Proc){
			"by size":   func(p *bsp.Proc) { assert.EqualValues(t, cliques, CountBySize(p, l, AnySize)[2].Int64()) },
			"per chord": func(p *bsp.Proc) { assert.EqualValues(t, n, CountPerChord(p, l, AnySize).At(0).Big().Int64()) },
			"list":      func(p *bsp.Proc) { assert.Len(t, lastClique(indexOf(p, l, AnySize)), 2) },
		} {
			c := costOf(t, 1, l, ask)
			assert.Less(t, c.work, 300, name)
			assert.Less(t, c.allocated, 2000, name)
		}
	}
}

// The reduction of these is small, but every bundle holds a chord with n neighbours on each side.
func TestAHubIsNotReadWholeByEveryBundle(t *testing.T) {
	const n = 30_000
	const cliques = n * (n + 1) / 2
	l := stairs(n).withHub(n).line()
	for _, size := range []int{1, 2} {
		forwards := costOf(t, size, l, func(p *bsp.Proc) { assert.EqualValues(t, cliques, Count(p, l, AnySize).Int64()) })
		assert.Less(t, forwards.work, 140)
	}
	backwards := costOf(t, 1, l, func(p *bsp.Proc) { assert.Len(t, lastClique(indexOf(p, l, AnySize)), 3) })
	assert.Less(t, backwards.work, 140)
}

func TestAListReadsFewArcsOfAHubForEachSource(t *testing.T) {
	const n = 5000
	for _, l := range []Line{funnel(n).line(), funnel(n).mirrored().line()} {
		costOf(t, 1, l, func(p *bsp.Proc) {
			w := indexOf(p, l, AnySize).walker(nil)
			fours := 0
			for place := range l.Len() {
				if !w.enter(place) {
					continue
				}
				for _, node := range w.nodes {
					fours += len(w.after.of(node.vertex))
				}
			}
			assert.Greater(t, fours, n)
			assert.Less(t, fours, 50*n)
		})
	}
}

// A count has 10,000 bits here. One for each chord would take 1,250 bytes a chord, and a row of them 20,000.
func TestLongCountsNeedMemoryOnlyWhereTheyOccur(t *testing.T) {
	const k = 10_000
	l := layers(slices.Repeat([]int{2}, k)...).line()
	bySize := costOf(t, 1, l, func(p *bsp.Proc) { assert.Equal(t, powerOfTwo(k), CountBySize(p, l, AnySize)[k]) })
	assert.Less(t, bySize.allocated, 800)
	list := costOf(t, 1, l, func(p *bsp.Proc) { assert.Len(t, lastClique(indexOf(p, l, AnySize)), k) })
	assert.Less(t, list.allocated, 1200)

	const fewer = 4000
	l = layers(slices.Repeat([]int{2}, fewer)...).line()
	perChord := costOf(t, 1, l, func(p *bsp.Proc) { assert.Equal(t, powerOfTwo(fewer-1), CountPerChord(p, l, AnySize).At(7).Big()) })
	assert.Less(t, perChord.allocated, 600+3*fewer/8, "a few times the answer")
}

// Each of these has about n cliques, whose rectangles are n chords wide and nearly empty.
func TestEmptyRectanglesAreNotScanned(t *testing.T) {
	const n = 20_000
	for name, l := range map[string]Line{"rake": rake(n / 2).line(), "star": layers(n/2, 1).line()} {
		costOf(t, 1, l, func(p *bsp.Proc) {
			w := indexOf(p, l, AnySize).walker(nil)
			for place := range l.Len() {
				w.enter(place)
			}
			assert.Less(t, w.locator.wasted, 1000*n, name)
		})
	}
	const teeth = 100_000 // bundles waste a sixteenth of what single sources do
	l := rake(teeth).line()
	c := costOf(t, 1, l, func(p *bsp.Proc) { assert.EqualValues(t, teeth+1, Count(p, l, AnySize).Int64()) })
	assert.Less(t, c.work, 70)
}

// Paths along the short chords between two lanes would have huge counts of many sizes.
func TestARegionLeavesOutWhatLiesBetweenItsLanes(t *testing.T) {
	l := bridges(1000, 30).line()
	costOf(t, 1, l, func(p *bsp.Proc) {
		l.divide(p).eachBundle(func(w *worker) {
			var want []int32
			for v := range int32(l.Len()) {
				isAbove, isBelow := false, false
				for _, lane := range w.bundle {
					if lane.first <= v && v <= lane.top {
						isAbove = isAbove || l.Right[v] >= lane.floor
						isBelow = isBelow || l.Right[v] <= lane.ceiling
					}
				}
				if isAbove && isBelow {
					want = append(want, v)
				}
			}
			assert.Equal(t, want, w.region)
		})
	})
}

// The lane of the long clique shares a bundle with lanes that start in the middle of it.
func TestSizesOfARakeTakeLinearWork(t *testing.T) {
	const n = 5000
	for _, l := range []Line{rake(n).line(), rake(n).mirrored().line()} {
		c := costOf(t, 1, l, func(p *bsp.Proc) {
			counts := CountBySize(p, l, AnySize)
			assert.EqualValues(t, n, counts[2].Int64())
			assert.EqualValues(t, 1, counts[n].Int64())
		})
		assert.Less(t, c.work, 100)
	}
}

func TestALeastSizeCostsLittleIfItDropsFewSizes(t *testing.T) {
	const k = 600
	l := detours(k).line()
	plain := costOf(t, 1, l, func(p *bsp.Proc) { Count(p, l, AnySize) })
	for least, dropped := range map[int32]int64{4: 0, k + 3: 1, k + 4: 1 + k} {
		want := new(big.Int).Sub(powerOfTwo(k), big.NewInt(dropped))
		c := costOf(t, 1, l, func(p *bsp.Proc) {
			assert.Equal(t, want, Count(p, l, Sizes{least, Unbounded}))
			assert.Equal(t, want, CountBySource(p, l, Sizes{least, Unbounded}).At(0).Big())
		})
		assert.Less(t, c.work, 6*plain.work, least)
	}
	c := costOf(t, 1, l, func(p *bsp.Proc) {
		assert.Equal(t, powerOfTwo(k), CountPerChord(p, l, Sizes{4, Unbounded}).At(0).Big())
		assert.Len(t, lastClique(indexOf(p, l, Sizes{4, Unbounded})), 2+2*k)
	})
	assert.Less(t, c.allocated, 4000)
}
