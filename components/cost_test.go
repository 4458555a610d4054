package components_test

import (
	"fmt"
	"math"
	"math/bits"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/bsp"
)

// A cost is the most that any processor needed.
type cost struct {
	rounds  int
	h, held int64 // bytes
}

func measure(t *testing.T, name string, processors int, in input) (c cost) {
	t.Helper()
	var meter bsp.Meter
	_, trace, err := run(t.Context(), bsp.Metered(bsp.Local(processors), &meter), in, everyAlgorithm[name])
	require.NoError(t, err)
	c.rounds = len(trace)
	for _, round := range trace {
		c.h = max(c.h, round.H)
	}
	for _, reading := range meter.Read() {
		c.held = max(c.held, reading.Peak)
	}
	return c
}

// A bound is what an algorithm promises.
type bound struct {
	roundsPerLevel, rounds int
	h, held                int // bytes for each of the N/p vertices and edges of a share
}

var bounds = map[string]bound{
	"Count":          {11, 12, 48, 100},
	"Label":          {11, 12, 48, 150},
	"SpanningForest": {11, 4, 64, 200},
	"RootForest":     {4, 29, 96, 240},
	"TwoColor":       {15, 45, 96, 240},
}

func checkCost(t *testing.T, name string, p int, in input) {
	t.Helper()
	sampleBytes := 16 * p * int(math.Sqrt(float64(p))) // the samples of a sort
	c, want := measure(t, name, p, in), bounds[name]
	share := (in.n + len(in.edges)) / p
	where := fmt.Sprintf("%s on the %s, p = %d", name, in.name, p)
	assert.LessOrEqual(t, c.rounds, want.roundsPerLevel*bits.Len(uint(p-1))+want.rounds, "rounds of %s", where)
	assert.LessOrEqual(t, c.h, int64(want.h*share+sampleBytes), "h of %s", where)
	assert.LessOrEqual(t, c.held, int64(want.held*share), "memory of %s", where)
	assert.Positive(t, c.held, "memory of %s", where)
}

func TestCostsFallWithTheShareOnTheWorstInputs(t *testing.T) {
	const n = 1 << 15
	longPath := path(n).shuffled(1)
	crowded := hubs(n, n/64) // every processor has edges at all the vertices of one span
	cases := []struct {
		name string
		in   input
	}{
		{"Count", randomGraph(n, n/64, n, 1)},
		{"Label", longPath}, {"Label", crowded}, {"Label", randomForest(n, n/16, 1)},
		{"SpanningForest", longPath}, {"SpanningForest", star(n)}, {"SpanningForest", randomGraph(300, 300, n, 2)},
		{"RootForest", star(n)},
		{"TwoColor", cycle(n + 1).shuffled(2)}, {"TwoColor", crowded},
	}
	if testing.Short() {
		checkCost(t, "Label", 64, longPath)
		return
	}
	for _, c := range cases {
		for _, p := range []int{32, 256} {
			checkCost(t, c.name, p, c.in)
		}
	}
}

// Left to its own coin, the hub would often stay a tail for too long.
func TestAStarShrinksWhateverTheCoins(t *testing.T) {
	const n, p = 2048, 32
	const roomBytes = 16 * 4 * 2 * n / p // a forest of 4N/p survivors
	for seed := range 10 {
		c := measure(t, "SpanningForest", p, star(n).shuffled(seed))
		assert.LessOrEqual(t, c.h, int64(roomBytes), "seed %d", seed)
	}
}

func TestAGiantComponentLeavesLittleToMerge(t *testing.T) {
	const n = 1 << 13
	in := randomGraph(n, n, 8*n, 1)
	for _, p := range []int{2, 16, 64} {
		assert.Less(t, measure(t, "Count", p, in).h, int64(2*n), "p = %d: a merge of all vertices has 4 bytes for each", p)
	}
}

func TestASeedSavesTheEarlySweeps(t *testing.T) {
	const n, p = 1 << 14, 16
	const plant, oneSweep, collapse = 1, 2, 3
	_, trace, err := run(t.Context(), bsp.Local(p), randomGraph(n, n, 8*n, 1), everyAlgorithm["Count"])
	require.NoError(t, err)
	rounds := 0
	for _, round := range trace {
		if strings.HasSuffix(round.Phase, "giant") {
			rounds++
		}
	}
	assert.Equal(t, plant+oneSweep+collapse, rounds)
}
