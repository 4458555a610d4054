package sweep

import (
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cgm"
	"github.com/superstep/superstep/circle/internal/wide"
)

// forceRareWays makes small diagrams take junctions, pooled lanes, folded tables, an atlas,
// single lanes, trees for hubs and sole cliques, until undone.
func forceRareWays(junctions, trees, sole bool) (undo func()) {
	oldSteps := probeSteps
	if sole {
		probeSteps = 0
	}
	oldHub, oldBranches := hubFours, branches
	if trees {
		hubFours, branches = 1, 2
	}
	oldFours, oldSinks, oldSegment, oldUnfolded := sparseFours, manySinks, segmentVertices, mostUnfolded
	oldWaste, oldPage, oldWindow := wastePerVertex, pageBits, wideWindow
	if junctions {
		sparseFours = func(int) int { return 0 }
	}
	manySinks, segmentVertices, mostUnfolded = 2, 4, 0
	wastePerVertex, pageBits, wideWindow = -1, 1, 0
	return func() {
		hubFours, branches, probeSteps = oldHub, oldBranches, oldSteps
		sparseFours, manySinks, segmentVertices, mostUnfolded = oldFours, oldSinks, oldSegment, oldUnfolded
		wastePerVertex, pageBits, wideWindow = oldWaste, oldPage, oldWindow
	}
}

// listOrder reverses each run of chords that share their left end.
func listOrder(n int, tied []bool) []int32 {
	var order []int32
	run := 0
	for v := range int32(n) {
		if tied == nil || !tied[v] {
			run = len(order)
		}
		order = slices.Insert(order, run, v)
	}
	return order
}

// slowList follows the crossings themselves, and keeps the cliques that no chord extends.
func slowList(l Line, order []int32, wanted Sizes) (cliques [][]int) {
	var grow func(clique []int, candidates []int32)
	grow = func(clique []int, candidates []int32) {
		if len(candidates) == 0 && wanted.has(int32(len(clique))) {
			cliques = append(cliques, slices.Clone(clique))
		}
		for _, v := range candidates {
			if len(clique) == 0 || int(v) > clique[len(clique)-1] {
				grow(append(clique, int(v)), slices.DeleteFunc(slices.Clone(candidates), func(w int32) bool { return !l.Cross(v, w) }))
			}
		}
	}
	grow(nil, order)
	return cliques
}

func smallShape(random *rand.Rand) *shape {
	n := 1 + random.IntN(20)
	s := []*shape{
		stairs(n),
		band(n, random.IntN(n)),
		layers(n, 1+random.IntN(9), 1+random.IntN(9)),
		nests(random, 5, 1+n/2, random.IntN(8)),
		nests(random, 2*n, 1, 0),
		rake(1 + n/2),
		stairs(n).withHub(n),
		detours(n / 5),
		sliding(n, random.IntN(6)).withTabs(),
		circulant(n+9, random.IntN(6)),
	}[random.IntN(10)]
	for range random.IntN(4) {
		a, b := s.left[random.IntN(len(s.left))], s.right[random.IntN(len(s.left))]
		s.add(min(a, b), max(a, b))
	}
	if random.IntN(2) == 0 {
		return s.mirrored()
	}
	return s
}

func TestJunctionsPoolsAndFoldsChangeNoAnswer(t *testing.T) {
	cases := uint64(300)
	if testing.Short() {
		cases = 60
	}
	for seed := range cases {
		random := rand.New(rand.NewPCG(seed, 3))
		s := smallShape(random)
		l, _, tied := Arrange(s.left, s.right)
		order := listOrder(l.Len(), tied)
		wanted := []Sizes{AnySize, AnySize, {2, Unbounded}, {3, Unbounded}, {4, Unbounded}, {1, 2}, {3, 3}, {2, 4}}[random.IntN(8)]
		size := []int{1, 1, 1, 2, 2, 3, 3, 8, l.Len() + 1}[random.IntN(9)]
		weights := make([]float64, l.Len())
		for v := range weights {
			weights[v] = float64(random.IntN(4) - 1)
		}
		label := fmt.Sprintf("seed %d, p = %d, sizes %v", seed, size, wanted)
		want := slowList(l, order, wanted)
		arcs := func(p *bsp.Proc) [][]int32 {
			return [][]int32{sortedArcs(p, l, Reduction(p, l)), sortedArcs(p, l, MaximalEdges(p, l)), sortedArcs(p, l, Crossings(l))}
		}
		wantArcs, err := bsp.Call(t.Context(), bsp.Local(1), func(p *bsp.Proc) ([][]int32, error) { return arcs(p), nil })
		require.NoError(t, err)

		undo := forceRareWays(seed%4 > 1, seed%3 > 0, seed%5 > 2)
		err = bsp.Run(t.Context(), bsp.Local(size), func(p *bsp.Proc) error {
			count, bySize, perChord := Count(p, l, wanted), CountBySize(p, l, wanted), CountPerChord(p, l, wanted)
			heaviest, bySource, gotArcs := Heaviest(p, l, order, weights, wanted), CountBySource(p, l, wanted), arcs(p)
			arcCounts := []int{Reduction(p, l).Count(p), MaximalEdges(p, l).Count(p), Crossings(l).Count(p)}
			resumed := resumedCount(p, l, wanted)
			if p.Rank() == size-1 {
				assert.Equal(t, []int{len(wantArcs[0]), len(wantArcs[1]), len(wantArcs[2])}, arcCounts, label)
				assert.EqualValues(t, len(want), resumed, label)
				assert.Equal(t, wantArcs, gotArcs, label)
				assert.EqualValues(t, len(want), count.Int64(), label)
				assertCounts(t, want, bySize, perChord, label)
				assert.Equal(t, firstHeaviest(want, weights), heaviest, label)
				assertIndex(t, want, NewIndex(p, l, order, listOrder(l.Len(), nil), wanted, bySource), label)
			}
			return nil
		})
		undo()
		require.NoError(t, err, label)
		require.False(t, t.Failed())
	}
}

// A halfJournal takes the even or the odd chords as done.
type halfJournal struct {
	doneParity int32
	cliques    int64
}

func (*halfJournal) IsFresh() bool { return false }

func (*halfJournal) IsDue() bool { return false }

func (j *halfJournal) IsDone(source int32) bool { return source%2 == j.doneParity }

func (j *halfJournal) Record(_ []int32, counts []*big.Int) { j.cliques += counts[0].Int64() }

// resumedCount counts the cliques of the odd sources in one run, and those of the even ones in another.
func resumedCount(p *bsp.Proc, l Line, wanted Sizes) int64 {
	odd, even := halfJournal{doneParity: 0}, halfJournal{doneParity: 1}
	Resume(p, l, wanted, false, &odd)
	Resume(p, l, wanted, false, &even)
	return cgm.Sum(p, []*big.Int{big.NewInt(odd.cliques + even.cliques)})[0].Int64()
}

func sortedArcs(p *bsp.Proc, l Line, arcs Arcs) (sorted []int32) {
	headsOf := arcs.Heads(p)()
	for v := range int32(l.Len()) {
		for _, w := range headsOf(v) {
			sorted = append(sorted, v*int32(l.Len())+w)
		}
	}
	slices.Sort(sorted)
	return sorted
}

func assertCounts(t *testing.T, cliques [][]int, bySize []*big.Int, perChord *wide.Table, label string) {
	t.Helper()
	want, got := map[string]int64{}, map[string]int64{}
	for _, clique := range cliques {
		want[fmt.Sprint("size ", len(clique))]++
		for _, v := range clique {
			want[fmt.Sprint("chord ", v)]++
		}
	}
	for size, count := range bySize {
		if count.Sign() != 0 {
			got[fmt.Sprint("size ", size)] = count.Int64()
		}
	}
	for v := range perChord.Rows() {
		if !perChord.At(v).IsZero() {
			got[fmt.Sprint("chord ", v)] = perChord.At(v).Big().Int64()
		}
	}
	assert.Equal(t, want, got, label)
}

func firstHeaviest(cliques [][]int, weights []float64) (best []int32) {
	most := noScore.weight
	for _, clique := range cliques {
		var (
			sum    float64
			chords []int32
		)
		for _, v := range clique {
			sum += weights[v]
			chords = append(chords, int32(v))
		}
		if sum > most {
			best, most = chords, sum
		}
	}
	return best
}

func assertIndex(t *testing.T, cliques [][]int, x *Index, label string) {
	t.Helper()
	style := NewStyle(x.Chords(), " ", "]\n")
	for v := range x.Chords() {
		style.AddChord("[", fmt.Sprint(v))
	}
	for _, first := range []int{0, len(cliques) / 3, max(len(cliques)-1, 0)} {
		var (
			walked     [][]int
			want, text []byte
		)
		x.Walk(big.NewInt(int64(first)), nil, func(clique []int) bool {
			walked = append(walked, slices.Clone(clique))
			return true
		})
		assert.True(t, slices.EqualFunc(cliques[first:], walked, slices.Equal), label)
		for _, clique := range cliques[first:] {
			want = style.AppendLine(want, clique)
		}
		x.Print(big.NewInt(int64(first)), nil, style, &text, func(int) {})
		assert.Equal(t, string(want), string(text), label)
		if len(cliques) > 0 {
			assert.EqualValues(t, first, x.Find(cliques[first]).Int64(), label)
		}
	}
}

func TestEveryNetworkIsSmall(t *testing.T) {
	const n = 1 << 13
	random := rand.New(rand.NewPCG(1, 4))
	shapes := map[string]*shape{
		"stairs":             stairs(n / 2),
		"band":               band(n/2, n/8),
		"two nests":          layers(n/2, n/2),
		"many nests":         layers(slices.Repeat([]int{128}, n/128)...),
		"random nests":       nests(random, 64, n/64, 0),
		"overlapping nests":  nests(random, 64, n/64, 8),
		"reversed bits":      bitReversal(13, 1),
		"reversed bits of 8": bitReversal(10, 8),
	}
	require.NoError(t, bsp.Run(t.Context(), bsp.Local(1), func(p *bsp.Proc) error {
		for name, s := range shapes {
			for _, l := range []Line{s.line(), s.mirrored().line()} {
				levels := bits.Len(n)
				for _, net := range []*network{newNetwork(p, l, 0), joinedNetwork(p, l)} {
					assert.Less(t, len(net.before.fours), n*levels*3/4, name)
					assert.Less(t, net.vertices(), n*levels/4, name)
				}
			}
		}
		return nil
	}))
}

func TestASearchForHeadsMeetsNoJunctionWithOneSuccessor(t *testing.T) {
	require.NoError(t, bsp.Run(t.Context(), bsp.Local(1), func(p *bsp.Proc) error {
		r := reducedArcs{joinedNetwork(p, layers(500, 1).line())}
		require.Greater(t, r.vertices(), 600)
		after := r.before.reversed(p, nil)
		r.bypassJunctions(after)
		for chord := range int32(500) {
			after.each(r.vertex(chord), func(v int32) { assert.EqualValues(t, 500, r.chord(v)) })
		}
		return nil
	}))
}
