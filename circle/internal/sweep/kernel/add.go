package kernel

import "github.com/superstep/superstep/internal/simd"

// AddPaths computes one limb of each vertex's path counts: the sum of its carry
// and its inputs' rows in src. The low bits go to dst, which may be src, and the
// rest is the new carry. It sets carried[i] to 1 if Vertices[i] has any, or else to 0,
// and returns the number of fours that it read.
//
// No sum may overflow, nor any carry its 32 bits.
func AddPaths(level simd.Level, pass *Pass, dst, src []Row, bits uint, carried []byte) int {
	if len(pass.Vertices) == 0 {
		return 0
	}
	_ = carried[len(pass.Vertices)-1] // the assembly does not check its length
	switch level {
	case simd.AVX512:
		return addPathsAVX512(pass, &dst[0], &src[0], bits, &carried[0], pass.fetches())
	case simd.AVX2:
		return addPathsAVX2(pass, &dst[0], &src[0], bits, &carried[0], pass.fetches())
	default:
		return addPathsGo(pass, dst, src, bits, carried)
	}
}

// fetchDistance is how many vertices ahead the vector versions may ask for memory.
const fetchDistance = 6

// fetches returns for how many vertices they do. It saves a sixth of the time where a pass picks
// its way through more inputs than a core's cache holds, and costs a tenth elsewhere.
func (pass *Pass) fetches() int {
	const cachedFours, longPass = 200_000, 1000
	if len(pass.Inputs) <= cachedFours || len(pass.Vertices) < longPass {
		return 0
	}
	return len(pass.Vertices) - fetchDistance
}

func addPathsGo(pass *Pass, dst, src []Row, bits uint, carried []byte) (fours int) {
	bits &= 63 // spares the compiler a test at every shift
	limbMask := uint64(1)<<bits - 1
	slot := pass.Slot
	for i, v := range pass.Vertices {
		inputs := pass.Inputs[pass.Start[v]:pass.Start[v+1]]
		fours += len(inputs)
		var sum Row
		for _, four := range inputs {
			a, b, c, d := &src[slot[four[0]]], &src[slot[four[1]]], &src[slot[four[2]]], &src[slot[four[3]]]
			for lane := 0; lane < Lanes; lane += 4 {
				sum[lane] += a[lane] + b[lane] + c[lane] + d[lane]
				sum[lane+1] += a[lane+1] + b[lane+1] + c[lane+1] + d[lane+1]
				sum[lane+2] += a[lane+2] + b[lane+2] + c[lane+2] + d[lane+2]
				sum[lane+3] += a[lane+3] + b[lane+3] + c[lane+3] + d[lane+3]
			}
		}

		out := &dst[slot[v]]
		carry := &pass.Carries[slot[v]]
		var anyCarry uint64
		for lane, both := range carry {
			low := sum[lane] + both&carryMask
			high := sum[lane+carryWords] + both>>carryBits
			out[lane] = low & limbMask
			out[lane+carryWords] = high & limbMask
			carry[lane] = low>>bits | (high>>bits)<<carryBits
			anyCarry |= carry[lane]
		}
		carried[i] = byte(min(anyCarry, 1))
	}
	return fours
}
