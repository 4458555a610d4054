//go:build !purego

package pivot

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

const sentinel = 0x5a5a5a5a5a5a5a5a

// someBits has at least one bit and at most so many.
func someBits(rng *rand.Rand, most int) (word uint64) {
	for range 1 + rng.IntN(most) {
		word |= 1 << rng.IntN(64)
	}
	return word
}

// someRows start at any offset, and are of any density.
func someRows(rng *rand.Rand, count int) []uint64 {
	offset := rng.IntN(8)
	rows := make([]uint64, offset+count)[offset:]
	most := 1 + rng.IntN(200)
	for i := range rows {
		rows[i] = someBits(rng, most)
	}
	return rows
}

func someNode(rng *rand.Rand) (rows *narrowRows, filter uint64, inherited []uint64) {
	rows = new(narrowRows)
	for v, row := range someRows(rng, 64) {
		rows[v] = row | 1<<v
	}
	return rows, []uint64{everyRow, someBits(rng, 1)}[rng.IntN(2)], someRows(rng, rng.IntN(40))
}

func TestSolveTableMatchesItsTwin(t *testing.T) {
	if !hasPext {
		t.Skip("this CPU lacks AVX2 or BMI2")
	}
	rng := rand.New(rand.NewPCG(1, 0))
	for range 5000 {
		rows, filter, inherited := someNode(rng)
		candidates := someBits(rng, tableVertices)
		var want, got [3]table
		count := solveTableGo(&want[1], rows, candidates, filter, inherited)
		require.Equal(t, count, solveTableAVX2(&got[1], rows, candidates, filter, inherited))
		require.Equal(t, want, got)
	}
}

func TestSiftMatchesItsTwin(t *testing.T) {
	if !useAVX512 {
		t.Skip("this CPU lacks AVX-512")
	}
	rng := rand.New(rand.NewPCG(2, 0))
	for i := range 10000 {
		kernel := siftAVX512
		if usePopcounts && i%2 == 0 {
			kernel = siftPopcounts
		}
		rows, filter, inherited := someNode(rng)
		candidates := someBits(rng, 100)
		want := make([]uint64, len(inherited)+siftSlack)
		got := slices.Repeat([]uint64{sentinel}, len(inherited)+siftSlack+2)
		wantKept, wantBranches := siftGo(want, rows, candidates, filter, inherited)
		kept, branches := kernel(&got[1], rows, candidates, filter, inherited)
		require.Equal(t, want[:wantKept], got[1:1+kept])
		require.Equal(t, wantBranches, branches)
		require.Equal(t, []uint64{sentinel, sentinel}, []uint64{got[0], got[len(got)-1]})
	}
}

func TestSqueezeMatchesItsTwin(t *testing.T) {
	if !hasPext {
		t.Skip("this CPU lacks AVX2 or BMI2")
	}
	rng := rand.New(rand.NewPCG(3, 0))
	for range 2000 {
		columns := make([]uint64, 1+rng.IntN(5))
		rows := make([]int32, rng.IntN(20))
		for range 1 + rng.IntN(64) {
			add(columns, rng.IntN(64*len(columns)))
		}
		cells := someRows(rng, 30*len(columns))
		for i := range rows {
			rows[i] = rng.Int32N(30)
		}
		want := slices.Repeat([]uint64{sentinel}, len(rows)+2)
		got := slices.Clone(want)
		squeezeGo(want[1:], cells, rows, columns)
		squeezeBMI2(got[1:], cells, rows, columns)
		require.Equal(t, want, got)
	}
}

func TestUncolouredMatchesItsTwin(t *testing.T) {
	if !hasPext {
		t.Skip("this CPU lacks AVX2 or BMI2")
	}
	rng := rand.New(rand.NewPCG(5, 0))
	for range 5000 {
		rows, _, _ := someNode(rng)
		candidates, colours := someBits(rng, 300)&^someBits(rng, 2), 1+rng.IntN(fewNeeded)
		require.Equal(t, uncolouredGo(rows, candidates, colours), uncolouredBMI(rows, candidates, colours))
	}
}

// BenchmarkRows gives the time for one excluded row, in lists that fit the cache.
func BenchmarkRows(b *testing.B) {
	rng := rand.New(rand.NewPCG(4, 0))
	rows, _, _ := someNode(rng)
	inherited := someRows(rng, 1024)
	kept := make([]uint64, 1024+siftSlack)
	var maximal table
	for name, kernel := range map[string]func(){
		"table":          func() { solveTable(&maximal, rows, 0xf00f, 1<<20, inherited) },
		"table/portable": func() { solveTableGo(&maximal, rows, 0xf00f, 1<<20, inherited) },
		"sift":           func() { sift(kept, rows, 0xffff, 1<<20, inherited) },
		"sift/portable":  func() { siftGo(kept, rows, 0xffff, 1<<20, inherited) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				kernel()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(inherited)), "ns/row")
		})
	}
}
