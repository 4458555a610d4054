package cgm_test

import (
	"cmp"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cgm"
	"github.com/superstep/superstep/internal/splitmix"
)

func hash(i int) uint64 { return splitmix.At(uint64(i), 0) }

var keyKinds = []struct {
	name string
	key  func(i int) uint64
}{
	{"random", hash},
	{"equal", func(int) uint64 { return math.MaxUint64 }},
	{"rising", func(i int) uint64 { return uint64(i) }},
	{"falling", func(i int) uint64 { return math.MaxUint64 - uint64(i) }},
	{"few", func(i int) uint64 { return hash(int(hash(i) % 5)) }},
	{"skewed", func(i int) uint64 { return hash(i) >> (hash(-i) % 64) }},
}

type keyed struct {
	key   uint64
	index int
}

func keyOf(k keyed) uint64 { return k.key }

func compareKeys(a, b keyed) int { return cmp.Compare(a.key, b.key) }

// requireSortCost checks the documented rounds, h and blocks, for elements of so many bytes.
func requireSortCost[T any](t *testing.T, s spread, blocks [][]T, trace bsp.Trace, elementBytes int) {
	t.Helper()
	n, processors := s.length(), s.processors()
	mostElements := min(2*n/processors, 17*n/(16*processors)+processors*processors) + 1
	for _, block := range blocks {
		require.LessOrEqual(t, len(block), mostElements)
	}

	const placeBytes = 3 * wordBytes // of a splitter's place, or a message's lengths
	b := s.largestBlock()
	samples := min(max(processors, b/processors), 16*processors, b)
	partners := 2*int(math.Sqrt(float64(processors))) + 3
	sampleBytes := partners * (samples*elementBytes + placeBytes)
	splitterBytes := processors * (elementBytes + placeBytes)
	requireCost(t, trace, sampleBytes, sampleBytes, splitterBytes, splitterBytes, elementBytes*max(b, mostElements))
}

func checkSorts(t *testing.T, s spread) {
	const keyedBytes = 2 * wordBytes
	for _, kind := range keyKinds {
		whole := tabulate(s.length(), func(i int) keyed { return keyed{kind.key(i), i} })
		want := slices.SortedStableFunc(slices.Values(whole), compareKeys)

		blocks, trace := onBlocks(t, s, whole, func(p *bsp.Proc, block []keyed) []keyed { return cgm.SortByKey(p, block, keyOf) })
		requireSame(t, want, slices.Concat(blocks...))
		requireSortCost(t, s, blocks, trace, keyedBytes)

		blocks, trace = onBlocks(t, s, whole, func(p *bsp.Proc, block []keyed) []keyed { return cgm.Sort(p, block, compareKeys) })
		got := slices.Concat(blocks...)
		require.True(t, slices.IsSortedFunc(got, compareKeys), kind.name)
		slices.SortFunc(got, func(a, b keyed) int { return a.index - b.index })
		requireSame(t, whole, got)
		requireSortCost(t, s, blocks, trace, keyedBytes)
	}
}

func TestSorts(t *testing.T) {
	eachSpread(t, checkSorts)
	for _, s := range spreads(5000, 5) {
		checkSorts(t, s)
	}
}

func TestSortsTakeStrings(t *testing.T) {
	whole := words(500)
	for _, s := range spreads(len(whole), 7) {
		blocks, _ := onBlocks(t, s, whole, func(p *bsp.Proc, block []string) []string {
			byText := cgm.Sort(p, block, strings.Compare)
			return cgm.SortByKey(p, byText, func(word string) uint64 { return uint64(len(word)) })
		})
		want := slices.SortedFunc(slices.Values(whole), func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
		requireSame(t, want, slices.Concat(blocks...))
	}
}

// When all blocks look alike, the last one holds every splitter.
func TestSortOfKeysDealtRoundRobin(t *testing.T) {
	processors := 512
	if testing.Short() {
		processors = 64
	}
	n := processors * processors
	whole := tabulate(n, func(i int) int { return i%processors*processors + i/processors })
	s := evenSpread(n, processors)
	blocks, trace := onBlocks(t, s, whole, func(p *bsp.Proc, block []int) []int { return cgm.Sort(p, block, cmp.Compare) })
	requireSame(t, upTo(n), slices.Concat(blocks...))
	requireSortCost(t, s, blocks, trace, wordBytes)
}

func TestSortByKeyAllocatesTwoBlocks(t *testing.T) {
	const n, processors = 1 << 19, 4
	whole := tabulate(n, hash)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	onEach(t, processors, func(p *bsp.Proc) []uint64 {
		lo, hi := cgm.Span(n, processors, p.Rank())
		return cgm.SortByKey(p, whole[lo:hi], func(key uint64) uint64 { return key })
	})
	runtime.ReadMemStats(&after)
	const blocksWithScratch = 2.75
	assert.Less(t, float64(after.TotalAlloc-before.TotalAlloc), blocksWithScratch*n*wordBytes)
}

func TestSortByKeyLetsGoOfItsInput(t *testing.T) {
	const n = 1000
	released, _ := onEach(t, 2, func(p *bsp.Proc) bool {
		block := tabulate(n, hash)
		input := weak.Make(&block[0])
		var checked, gone bool
		cgm.SortByKey(p, block, func(key uint64) uint64 {
			if p.Rounds() > 0 && !checked {
				runtime.GC()
				checked = true
				gone = input.Value() == nil
			}
			return key
		})
		return gone
	})
	assert.Equal(t, []bool{true, true}, released)
}
