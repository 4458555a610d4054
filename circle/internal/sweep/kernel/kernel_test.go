package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/internal/simd"
)

// randomPass visits some vertices of a random acyclic graph, with ragged inputs.
func randomPass(random *rand.Rand) (pass *Pass, rows []Row) {
	n := int32(random.IntN(60))
	pass = &Pass{Slot: make([]int32, n+1), Start: make([]int32, n+1)}
	for v := range n {
		if random.IntN(4) > 0 {
			pass.Vertices = append(pass.Vertices, v)
			pass.Slot[v] = int32(len(pass.Vertices))
		}
		for range random.IntN(4) {
			four := [4]int32{n, n, n, n}
			for i := range min(int(v), 1+random.IntN(4)) {
				four[i] = random.Int32N(v)
			}
			pass.Inputs = append(pass.Inputs, four)
		}
		pass.Start[v+1] = int32(len(pass.Inputs))
	}
	// One more row and carry than the pass may touch.
	rows = make([]Row, len(pass.Vertices)+2)
	pass.Carries = make([]Carry, len(rows))
	for slot := 1; slot < len(rows); slot++ {
		for lane := range Lanes {
			rows[slot][lane] = random.Uint64() >> 4 // so that 15 inputs cannot overflow
			if random.IntN(5) == 0 {
				pass.Carries[slot].Set(lane)
			}
		}
	}
	return pass, rows
}

// agree runs a kernel at every level on the same seeded cases.
func agree(t *testing.T, run func(level simd.Level, random *rand.Rand) []any) {
	t.Helper()
	t.Log("levels:", simd.Supported())
	for seed := range uint64(300) {
		want := run(simd.Portable, rand.New(rand.NewPCG(seed, 0)))
		for _, level := range simd.Supported()[1:] {
			require.Equal(t, want, run(level, rand.New(rand.NewPCG(seed, 0))), "%v, seed %d", level, seed)
		}
	}
}

func TestAddPaths(t *testing.T) {
	agree(t, func(level simd.Level, random *rand.Rand) []any {
		pass, src := randomPass(random)
		carried := make([]byte, len(pass.Vertices)+1)
		dst := src
		if random.IntN(2) == 0 {
			dst = slices.Clone(src)
		}
		for slot := range pass.Carries {
			if random.IntN(2) == 0 {
				pass.Carries[slot][random.IntN(carryWords)] |= random.Uint64()
			}
		}
		const narrowest, widest = 34, 60
		limbBits := narrowest + random.UintN(widest-narrowest+1)
		fours := AddPaths(level, pass, dst, src, limbBits, carried)
		return []any{fours, dst, src, carried, pass.Carries}
	})
}

func TestFetchingAheadStopsAtTheLastVertex(t *testing.T) {
	const n, foursEach = 2000, 128
	for _, level := range simd.Supported() {
		// A path, in which each vertex has the one before it among much padding.
		pass := &Pass{Slot: make([]int32, n+1), Start: make([]int32, n+1), Carries: make([]Carry, n+1)}
		pass.Inputs = slices.Repeat([][4]int32{{n, n, n, n}}, n*foursEach)
		pass.Vertices = slices.Repeat([]int32{math.MaxInt32}, 2*n)[:n] // what lies past the end would fault
		for v := range int32(n) {
			pass.Vertices[v], pass.Slot[v], pass.Start[v+1] = v, v+1, (v+1)*foursEach
			if v > 0 {
				pass.Inputs[v*foursEach][0] = v - 1
			}
			pass.Carries[v+1].Set(0)
		}
		require.Positive(t, pass.fetches())
		rows := make([]Row, n+1)
		AddPaths(level, pass, rows, rows, 60, make([]byte, n))
		require.Equal(t, Row{n}, rows[n], "%v", level)
	}
}

func TestMaxPaths(t *testing.T) {
	agree(t, func(level simd.Level, random *rand.Rand) []any {
		pass, rows := randomPass(random)
		weights := make([]float64, len(pass.Slot))
		for v := range weights {
			weights[v] = random.NormFloat64()
		}
		rows[0] = Row(slices.Repeat([]uint64{math.Float64bits(math.Inf(-1))}, Lanes))
		return []any{MaxPaths(level, pass, rows, weights), rows, pass.Carries}
	})
}

func TestSelect(t *testing.T) {
	agree(t, func(level simd.Level, random *rand.Rand) []any {
		const untouched = -7
		slot := slices.Repeat([]int32{untouched}, 100)
		key := make([]int32, len(slot))
		for v := range key {
			key[v] = random.Int32N(50)
		}
		first := random.Int32N(50)
		end := first + random.Int32N(51)
		low, high := random.Int32N(30), random.Int32N(60)
		vertices := Select(level, make([]int32, 3, 3+end-first+Lanes), slot, key, first, end, low, high)
		for v := first; v < end && low <= high; v++ {
			require.Equal(t, low <= key[v] && key[v] <= high, slot[v] > 0 && vertices[slot[v]-1] == v)
		}
		return []any{vertices, slot}
	})
}

func TestNarrow(t *testing.T) {
	agree(t, func(level simd.Level, random *rand.Rand) []any {
		const n = 100
		slot, height := make([]int32, n), make([]int32, n)
		var (
			vertices []int32
			carried  []byte
		)
		odds := 1 + random.IntN(12)
		for v := range random.Int32N(n) {
			slot[v], height[v] = v+1, random.Int32N(40)
			if random.IntN(4) > 0 {
				vertices = append(vertices, v)
				carried = append(carried, byte(1-min(random.IntN(odds), 1)))
			}
		}
		start, downwards := random.IntN(len(vertices)/2+1), random.IntN(2) == 0

		want, wantSlot := []int32{}, slices.Clone(slot)
		for i := start; i < len(vertices); i++ {
			v, isReached := vertices[i], false
			for j := start; j <= i; j++ {
				rise := height[v] - height[vertices[j]]
				isReached = isReached || carried[j] == 1 && (rise == 0 || rise < 0 == downwards)
			}
			if isReached {
				want = append(want, v)
			} else {
				wantSlot[v] = 0
			}
		}
		const sentinel = -7
		guarded := append(slices.Clone(vertices), sentinel)
		require.Equal(t, want, Narrow(level, guarded[:len(vertices)], start, carried, slot, height, downwards), level)
		require.Equal(t, wantSlot, slot, level)
		require.EqualValues(t, sentinel, guarded[len(vertices)], level)
		return nil
	})
}
