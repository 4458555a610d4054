package spread

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cgm"
	"github.com/superstep/superstep/cliques/internal/pivot"
	"github.com/superstep/superstep/graph"
	"github.com/superstep/superstep/graph/distributed"
)

var allSizes = pivot.Sizes{Max: math.MaxInt}

type input struct {
	n     int
	edges []graph.Edge
}

func (in *input) join(u, v int) {
	in.edges = append(in.edges, graph.Edge{U: u, V: v})
	in.n = max(in.n, u+1, v+1)
}

// scatter adds random edges among the first n vertices, with loops and repeats.
func (in *input) scatter(rng *rand.Rand, n, edges int) {
	for range edges {
		in.join(rng.IntN(n), rng.IntN(n))
	}
}

// addHubs adds vertices that are joined to each other, and to each old one, by chance.
func (in *input) addHubs(rng *rand.Rand, count int, toEachOther, toOthers float64) {
	first := in.n
	for hub := first; hub < first+count; hub++ {
		for v := range hub {
			chance := toOthers
			if v >= first {
				chance = toEachOther
			}
			if rng.Float64() < chance {
				in.join(hub, v)
			}
		}
	}
}

// run builds the graph on every processor of m.
func (in *input) run(t *testing.T, m bsp.Machine, body func(p *bsp.Proc, g *Graph)) {
	t.Helper()
	require.NoError(t, bsp.Run(t.Context(), m, func(p *bsp.Proc) error {
		lo, hi := cgm.Span(len(in.edges), p.Size(), p.Rank())
		g, err := distributed.New(p.Context(), p, in.n, in.edges[lo:hi])
		if err == nil {
			body(p, Build(p, g))
		}
		return err
	}))
}

// oracle returns the cliques that gonum finds, in lexicographic order.
func (in *input) oracle() (cliques [][]int) {
	theirs := simple.NewUndirectedGraph()
	for v := range in.n {
		theirs.AddNode(simple.Node(v))
	}
	for _, e := range in.edges {
		if e.U != e.V {
			theirs.SetEdge(simple.Edge{F: simple.Node(e.U), T: simple.Node(e.V)})
		}
	}
	for _, nodes := range topo.BronKerbosch(theirs) {
		var clique []int
		for _, node := range nodes {
			clique = append(clique, int(node.ID()))
		}
		slices.Sort(clique)
		cliques = append(cliques, clique)
	}
	slices.SortFunc(cliques, slices.Compare)
	return slices.DeleteFunc(cliques, func(clique []int) bool { return len(clique) == 0 })
}

// agree checks the list and both counts against all maximal cliques, and returns the number of hubs.
func (in *input) agree(t *testing.T, processors int, sizes pivot.Sizes, all [][]int) (hubs int) {
	t.Helper()
	want := slices.DeleteFunc(slices.Clone(all), func(clique []int) bool { return !sizes.Allow(len(clique)) })
	parts := make([][][]int, processors)
	bySize := make([][]int64, processors)
	totals := make([][]int64, processors)
	in.run(t, bsp.Local(processors), func(p *bsp.Proc, g *Graph) {
		rank := p.Rank()
		put := func(clique []int) { parts[rank] = append(parts[rank], slices.Clone(clique)) }
		g.List(sizes, Sink{Put: put, Tick: func(int64) {}, Drain: func() {}})
		bySize[rank] = g.Count(sizes, true)
		totals[rank] = g.Count(sizes, false)
		if rank == 0 {
			hubs = len(g.hubs.later)
		}
	})
	about := fmt.Sprintf("p = %d, n = %d, %d edges, sizes %v", processors, in.n, len(in.edges), sizes)
	got := slices.SortedFunc(slices.Values(slices.Concat(parts...)), slices.Compare)
	require.True(t, slices.EqualFunc(want, got, slices.Equal), "%s: %d cliques, not %d", about, len(got), len(want))

	wantBySize, gotBySize := map[int]int64{}, map[int]int64{}
	for _, clique := range want {
		wantBySize[len(clique)]++
	}
	for _, counts := range bySize {
		for size, count := range counts {
			if count != 0 {
				gotBySize[size] += count
			}
		}
	}
	require.Equal(t, wantBySize, gotBySize, about)
	total := 0
	for _, count := range slices.Concat(totals...) {
		total += int(count)
	}
	require.Equal(t, len(want), total, about)
	return hubs
}

func TestSmallGraphsMatchTheOracle(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for i := range 60 {
		in := input{n: rng.IntN(24)}
		if in.n > 0 {
			in.scatter(rng, 1+rng.IntN(in.n), rng.IntN(1+in.n*in.n/(1+i%8)))
		}
		all := in.oracle()
		for _, p := range []int{1, 2, 3, 8, 27} {
			sizes := allSizes
			if (i+p)%3 == 0 {
				sizes = pivot.Sizes{Min: rng.IntN(5), Max: 1 + rng.IntN(6)}
			}
			in.agree(t, p, sizes, all)
		}
	}
}

func TestHubsMatchTheOracle(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for _, c := range []struct {
		hubs, repeats, p      int
		toEachOther, toOthers float64
	}{
		{1, 1, 3, 0, 1}, {3, 1, 8, 1, 1}, {4, 1, 8, 0, 1}, {8, 2, 27, 0.7, 0.5},
		{12, 12, 40, 0.8, 0.1}, {2, 500, 2, 1, 0}, {100, 20, 150, 0.05, 0.03},
	} {
		in := input{n: 300}
		in.scatter(rng, in.n, 200)
		ordinary := len(in.edges)
		in.addHubs(rng, c.hubs, c.toEachOther, c.toOthers)
		in.edges = append(in.edges[:ordinary], slices.Repeat(in.edges[ordinary:], c.repeats)...)
		all := in.oracle()
		hubs := in.agree(t, c.p, allSizes, all)
		assert.GreaterOrEqual(t, hubs, c.hubs-c.hubs/16, "%+v", c)
		in.agree(t, c.p, pivot.Sizes{Min: 3, Max: 4}, all)
	}
}

// Its cliques fill several batches, and all but those of the first part are extended.
func TestManyCliquesOfHubs(t *testing.T) {
	const parts, partSize, repeats = 6, 3, 40
	var in input
	const hubs = parts * partSize
	for u := range hubs {
		for v := range u / partSize * partSize {
			in.join(u, v)
		}
	}
	in.edges = slices.Repeat(in.edges, repeats)
	for hub := 1; hub < hubs; hub++ {
		in.join(hubs, hub)
	}
	assert.Equal(t, hubs, in.agree(t, 32, allSizes, in.oracle()))
}

func TestRowsOfSeveralWords(t *testing.T) {
	const n, gaps = 140, 5
	var in input
	for u := range n {
		for v := range u {
			if isGap := v < gaps && u == n-1-7*v; !isGap {
				in.join(u, v)
			}
		}
	}
	// Each clique leaves out one end of each gap.
	var all [][]int
	for choice := range 1 << gaps {
		var clique []int
		for v := range n {
			isLowEnd := v < gaps && choice>>v&1 == 0
			isHighEnd := (n-1-v)%7 == 0 && choice>>((n-1-v)/7)&1 == 1
			if !isLowEnd && !isHighEnd {
				clique = append(clique, v)
			}
		}
		all = append(all, clique)
	}
	slices.SortFunc(all, slices.Compare)
	for _, p := range []int{1, 3, 8} {
		in.agree(t, p, allSizes, all)
	}
}

func TestEveryVertexHasOneAddress(t *testing.T) {
	for _, p := range []int{1, 2, 3, 4, 7, 256} {
		o := newOwners(p)
		for _, v := range []int{0, 1, p - 1, p, 1 << 40, math.MaxInt - 1} {
			home := o.home(v)
			assert.False(t, o.isHub(home))
			assert.EqualValues(t, v/p, o.slot(home))
			assert.EqualValues(t, v, o.resident(home))
			assert.Less(t, o.slot(home), uint64(o.slotsOf(o.rank(home), v+1)))
			assert.EqualValues(t, o.slot(home), o.slotsOf(o.rank(home), v))
		}
	}
}
