package sweep

import (
	"fmt"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/circle/internal/sweep/kernel"
	"github.com/superstep/superstep/internal/memory"
)

// The sizes of the parts, in bytes.
const (
	int32Bytes     = 4
	limbBytes      = 8
	fourBytes      = 4 * int32Bytes
	laneBytes      = 6 * int32Bytes
	treapNodeBytes = 4 * int32Bytes
	rowBytes       = kernel.Lanes * limbBytes
)

// What a random diagram needs. Whatever outgrows these asks for memory again.
const (
	usualFoursPerChord = 3
	usualChordsPerLane = 3
)

// BytesPerChord covers a share and the arrays of its worker.
const BytesPerChord = 4*int32Bytes + // a strip's own Line, and the numbers that make it
	treapNodeBytes +
	int32Bytes + usualFoursPerChord*fourBytes + // the reduction
	3*int32Bytes + laneBytes + // the plan
	workerBytesPerVertex

const workerBytesPerVertex = 3*int32Bytes + 1

// bytes is what a share and the arrays of its worker hold, without the rows of one bundle.
func (s *share) bytes() int {
	const usualReduction = int32Bytes + usualFoursPerChord*fourBytes
	return (BytesPerChord-usualReduction)*s.Len() + s.network.bytes() + workerBytesPerVertex*(s.vertices()-s.Len())
}

// What the parts are called when they do not fit.
const (
	reductionName = "the transitive reduction"
	passName      = "a pass over the diagram"
	treeName      = "the tree of the longest paths"
	pathsName     = "the table of the paths from one chord"
)

// maxFours keeps the offsets into an adjacency within the kernels' 32 bits.
const maxFours = 1 << 30

// requirePlan fails unless the plan of so many chords fits, with a usual reduction.
func requirePlan(p *bsp.Proc, chords int) {
	p.RequireMemory((BytesPerChord-workerBytesPerVertex)*float64(chords), "the diagram", "")
}

// requireOffsets fails unless the kernels can address so many fours.
func requireOffsets(p *bsp.Proc, fours int) {
	if fours > maxFours {
		p.Fail(fmt.Errorf("%s is %w: it needs room for more than %d arcs", reductionName, bsp.ErrTooLarge, int64(4*maxFours)))
	}
}

// makeFours returns an empty list with room for so many fours.
func makeFours(p *bsp.Proc, fours int) [][4]int32 {
	requireOffsets(p, fours)
	p.RequireMemory(fourBytes*float64(fours), reductionName, "")
	return make([][4]int32, 0, fours)
}

// sized returns a slice of length n, in the memory of old if that is large enough. What old held
// may be lost. Without a processor, the memory must have been asked for.
func sized[T any](p *bsp.Proc, old []T, n int, what string) []T {
	if n <= cap(old) {
		return old[:n]
	}
	room := n + n/4 // so that slightly larger ones fit too
	if p != nil {
		p.RequireMemory(memory.SizeOf[T]()*float64(room), what, "")
	}
	return make([]T, n, room)
}
