package cliques_test

import (
	"runtime/debug"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cliques"
	"github.com/superstep/superstep/graph"
)

// limitMemory makes refusals the same on any host.
func limitMemory(t *testing.T) {
	before := debug.SetMemoryLimit(512 << 20)
	t.Cleanup(func() { debug.SetMemoryLimit(before) })
}

func TestIndependentSetsOfALargeSparseGraph(t *testing.T) {
	if testing.Short() {
		t.Skip("measures costs on large inputs")
	}
	limitMemory(t)
	g := skewed(50_000, 100_000, 1)
	_, err := cliques.Count(t.Context(), bsp.Local(2), g, &cliques.Options{Independent: true})
	require.ErrorIs(t, err, bsp.ErrTooLarge)

	first, err := cliques.First(t.Context(), bsp.Local(2), g, &cliques.Options{Independent: true})
	require.NoError(t, err)
	requireMaximal(t, g, [][]int{first}, true)

	some := listed(t, bsp.Local(2), g, &cliques.Options{Independent: true, Limit: 5, Containing: []int{7}})
	require.Len(t, some, 5)
	requireMaximal(t, g, some, true)
	for _, set := range some {
		assert.True(t, slices.Contains(set, 7))
	}
}

func TestCliqueGraphIsRefusedEarly(t *testing.T) {
	limitMemory(t)
	_, _, err := cliques.Graph(t.Context(), bsp.Local(2), multipartite(128, 2))
	require.ErrorIs(t, err, bsp.ErrTooLarge)
}

// One complement fits, and goroutines share it. A call on each of 64 processors would
// build 64, whatever the processor is wrapped in.
func TestTheGuardCountsEveryCaller(t *testing.T) {
	limitMemory(t)
	const n = 1400
	var edges []graph.Edge
	for v := range n / 2 {
		edges = append(edges, graph.Edge{U: 2 * v, V: 2*v + 1})
	}
	g := fromEdges(n, edges)
	opts := &cliques.Options{Independent: true, MinSize: n}
	assert.Zero(t, counted(t, bsp.Local(2), g, opts))

	for name, wrap := range map[string]func(*bsp.Proc) bsp.Machine{
		"bare":    func(p *bsp.Proc) bsp.Machine { return p },
		"traced":  func(p *bsp.Proc) bsp.Machine { return bsp.Traced(p, new(bsp.Trace)) },
		"metered": func(p *bsp.Proc) bsp.Machine { return bsp.Metered(p, new(bsp.Meter)) },
	} {
		err := bsp.Run(t.Context(), bsp.Local(64), func(p *bsp.Proc) error {
			_, err := cliques.Count(t.Context(), wrap(p), g, opts)
			return err
		})
		require.ErrorIs(t, err, bsp.ErrTooLarge, name)
		assert.ErrorContains(t, err, "the complement", name)
	}
}

// A table over all vertices for each processor would take 768 MiB, and hardly be used.
func TestLoneVerticesNeedNoTableForEachProcessor(t *testing.T) {
	if testing.Short() {
		t.Skip("measures costs on large inputs")
	}
	limitMemory(t)
	const n = 1 << 21
	g := fromEdges(n, []graph.Edge{{U: 1, V: 2}, {U: 2, V: 3}})
	assert.Equal(t, n-1, counted(t, bsp.Local(96), g, nil))
}
