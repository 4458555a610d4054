//go:build !purego

package pivot

import (
	"golang.org/x/sys/cpu"

	"github.com/superstep/superstep/internal/simd"
)

// Each kernel gives exactly what its portable twin gives, so the search tree does
// not depend on the CPU.
var (
	hasPext      = simd.Best >= simd.AVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT
	usePext      = hasPext && !slowPext()
	useAVX512    = simd.Best >= simd.AVX512 && hasPext
	usePopcounts = useAVX512 && cpu.X86.HasAVX512VPOPCNTDQ
)

// slowPext reports whether PEXT is microcode, as on AMD's family 17h (up to Zen 2),
// Hygon's 18h, and AMD's 15h.
func slowPext() bool {
	signature := cpuSignature()
	baseFamily, extendedFamily := signature>>8&0xf, signature>>20&0xff
	family := baseFamily + extendedFamily
	return family >= 0x15 && family <= 0x18
}

func solveTable(maximal *table, rows *narrowRows, candidates, filter uint64, inherited []uint64) int {
	if usePext {
		return solveTableAVX2(maximal, rows, candidates, filter, inherited)
	}
	return solveTableGo(maximal, rows, candidates, filter, inherited)
}

func sift(dst []uint64, rows *narrowRows, candidates, filter uint64, inherited []uint64) (kept int, branches uint64) {
	dst = dst[:len(inherited)+siftSlack]
	switch {
	case usePopcounts:
		return siftPopcounts(&dst[0], rows, candidates, filter, inherited)
	case useAVX512:
		return siftAVX512(&dst[0], rows, candidates, filter, inherited)
	default:
		return siftGo(dst, rows, candidates, filter, inherited)
	}
}

func squeeze(dst, cells []uint64, rows []int32, columns []uint64) {
	dst = dst[:len(rows)]
	if usePext {
		squeezeBMI2(dst, cells, rows, columns)
	} else {
		squeezeGo(dst, cells, rows, columns)
	}
}

func uncoloured(rows *narrowRows, candidates uint64, colours int) uint64 {
	if hasPext {
		return uncolouredBMI(rows, candidates, colours)
	}
	return uncolouredGo(rows, candidates, colours)
}

func cpuSignature() uint32

//go:noescape
func solveTableAVX2(maximal *table, rows *narrowRows, candidates, filter uint64, inherited []uint64) int

//go:noescape
func siftPopcounts(dst *uint64, rows *narrowRows, candidates, filter uint64, inherited []uint64) (kept int, branches uint64)

//go:noescape
func siftAVX512(dst *uint64, rows *narrowRows, candidates, filter uint64, inherited []uint64) (kept int, branches uint64)

//go:noescape
func squeezeBMI2(dst, cells []uint64, rows []int32, columns []uint64)

//go:noescape
func uncolouredBMI(rows *narrowRows, candidates uint64, colours int) uint64

// prefetch asks the cache for the lists of the vertices in soon, and for where the
// lists of those in later start.
//
//go:noescape
func prefetch(start []int, entries, soon, later []int32)
