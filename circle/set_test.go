package circle_test

import (
	"math"
	"math/big"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/bench/generate"
	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/circle"
)

func TestQuestionsAgreeWithFilteringTheList(t *testing.T) {
	for seed := range uint64(400) {
		c := newRandomCase(t, 1000+seed, 40)
		set := must(circle.Cliques(t.Context(), c.machine, c.diagram, c.options))
		requireAt(t, c, set)
		requireIndex(t, c, set)
		requireRange(t, c, set)
		requirePerChord(t, c)
		requireHeaviest(t, c)
	}
}

func requireAt(t *testing.T, c randomCase, set *circle.Set) {
	t.Helper()
	for i, clique := range c.want {
		require.Equal(t, clique, set.At(bigOf(i)), c.label)
	}
	require.Nil(t, set.At(set.Count()))
	require.Nil(t, set.At(bigOf(-1)))
	require.Nil(t, set.At(nil))
}

// requireIndex also tries the cliques that are not selected, and near misses.
func requireIndex(t *testing.T, c randomCase, set *circle.Set) {
	t.Helper()
	for _, clique := range slowList(c.chords) {
		reversed := slices.Clone(clique)
		slices.Reverse(reversed)
		want := slices.IndexFunc(c.want, func(other []int) bool { return slices.Equal(clique, other) })
		if got := set.Index(reversed); want < 0 {
			require.Nil(t, got, c.label)
		} else {
			require.EqualValues(t, want, got.Int64(), c.label)
		}
		require.Nil(t, set.Index(clique[1:]), c.label)
		require.Nil(t, set.Index(clique[:len(clique)-1]), c.label)
		require.Nil(t, set.Index(append(reversed, clique[0])), c.label)
	}
}

// randomRange returns bounds that may lie outside the list or be reversed, and the cliques between them.
func randomRange(c randomCase) (first, end *big.Int, want [][]int) {
	lo := c.random.IntN(len(c.want)+3) - 1
	hi := c.random.IntN(len(c.want)+3) - 1
	for i, clique := range c.want {
		if lo <= i && i < hi {
			want = append(want, clique)
		}
	}
	return bigOf(lo), bigOf(hi), want
}

func requireRange(t *testing.T, c randomCase, set *circle.Set) {
	t.Helper()
	first, end, want := randomRange(c)
	var got [][]int
	for clique := range set.Range(first, end) {
		got = append(got, slices.Clone(clique))
	}
	require.Equal(t, want, got, c.label)
}

func requirePerChord(t *testing.T, c randomCase) {
	t.Helper()
	want := make([]int64, len(c.chords))
	for _, v := range slices.Concat(c.want...) {
		want[v]++
	}
	require.Equal(t, want, int64s(must(circle.CountPerChord(t.Context(), c.machine, c.diagram, c.options))), c.label)
}

func requireHeaviest(t *testing.T, c randomCase) {
	t.Helper()
	weights := make([]float64, len(c.chords))
	for v := range weights {
		weights[v] = float64(c.random.IntN(12)-4) / 2 // exact, often tied, and sometimes negative
	}
	want := firstBest(c.want, func(v int) float64 { return weights[v] })
	require.Equal(t, want, must(circle.Heaviest(t.Context(), c.machine, c.diagram, weights, c.options)), c.label)
}

// On a diagram too large to list, the answers must at least agree with each other.
func TestQuestionsAboutManyLimbs(t *testing.T) {
	if testing.Short() {
		t.Skip("large")
	}
	ctx, m := t.Context(), bsp.Local(3)
	chords := generate.Random(4000, 1).Chords()
	d := diagram(t, chords)
	set := must(circle.Cliques(ctx, m, d, nil))
	require.Equal(t, "13696080122693524202520244", set.Count().String())

	for clique := range set.Samples(1, 0, 20) {
		for v, c := range chords {
			require.True(t, slices.ContainsFunc(clique, func(w int) bool { return !cross(c, chords[w]) }), "%d extends it", v)
		}
		require.Equal(t, clique, set.At(set.Index(clique)))
	}

	// The sizes of all cliques add up to the counts of all chords.
	bySize := must(circle.CountBySize(ctx, m, d, nil))
	perChord := must(circle.CountPerChord(ctx, m, d, nil))
	var total, members big.Int
	for size, count := range bySize {
		total.Add(&total, count)
		members.Add(&members, new(big.Int).Mul(count, big.NewInt(int64(size))))
	}
	assert.Equal(t, set.Count().String(), total.String())
	for v, count := range perChord {
		members.Sub(&members, count)
		if v%500 == 0 {
			assert.Equal(t, count.String(), must(circle.Count(ctx, m, d, &circle.Options{Containing: []int{v}})).String())
		}
	}
	assert.Zero(t, members.Sign())

	top := len(bySize) - 1
	largest := must(circle.Cliques(ctx, m, d, &circle.Options{MinSize: top}))
	assert.Equal(t, bySize[top].String(), largest.Count().String())
	assert.Equal(t, largest.At(new(big.Int)), must(circle.Largest(ctx, m, d, nil)))
	middling := must(circle.Cliques(ctx, m, d, &circle.Options{MinSize: top / 2, MaxSize: top / 2}))
	assert.Equal(t, bySize[top/2].String(), middling.Count().String())
	index := new(big.Int).Rsh(middling.Count(), 1)
	assert.Len(t, middling.At(index), top/2)
	assert.Equal(t, index.String(), middling.Index(middling.At(index)).String())
}

func TestSamplesAreUniformAndFixedBySeed(t *testing.T) {
	const cliques, drawsOfEach = 62, 200
	d := diagram(t, generate.Random(30, 1).Chords())
	set := must(circle.Cliques(t.Context(), bsp.Local(1), d, nil))
	require.EqualValues(t, cliques, set.Count().Int64())
	seen := make([]float64, cliques)
	draws := slices.Collect(set.Samples(1, 0, cliques*drawsOfEach))
	for _, clique := range draws {
		seen[set.Index(clique).Int64()]++
	}
	chiSquare := 0.0
	for _, times := range seen {
		chiSquare += (times - drawsOfEach) * (times - drawsOfEach) / drawsOfEach
	}
	const freedom = cliques - 1
	assert.InDelta(t, freedom, chiSquare, 3*math.Sqrt(2*freedom)) // three standard deviations

	other := must(circle.Cliques(t.Context(), bsp.Local(5), d, nil))
	assert.Equal(t, draws[4000:4200], slices.Collect(other.Samples(1, 4000, 4200)))
	assert.NotEqual(t, draws[:20], slices.Collect(other.Samples(2, 0, 20)))
}

func TestListingAllocatesNothingPerClique(t *testing.T) {
	if testing.Short() {
		t.Skip("measures costs on large inputs")
	}
	set := must(circle.Cliques(t.Context(), bsp.Local(1), diagram(t, generate.Random(200, 1).Chords()), nil))
	listed := 0
	allocations := testing.AllocsPerRun(1, func() {
		listed = 0
		for range set.All() {
			listed++
		}
	})
	assert.Equal(t, 246851, listed)
	assert.Less(t, allocations, 100.0)
}

// All these draws together take 32 MB.
func TestLongSamplesComeInSmallBatches(t *testing.T) {
	const chords = 2000
	set := must(circle.Cliques(t.Context(), bsp.Local(1), diagram(t, generate.Layers(slices.Repeat([]int{1}, chords)).Chords()), nil))
	allocated := func() uint64 {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return stats.TotalAlloc
	}
	before := allocated()
	for clique := range set.Samples(1, 0, 2000) {
		require.Len(t, clique, chords)
		now := allocated()
		require.Less(t, now-before, uint64(16<<20))
		before = now
	}
}
