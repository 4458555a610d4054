package sweep

import (
	"math/bits"
	"slices"

	"github.com/superstep/superstep/bsp"
)

// An adjacency lists the neighbours of each vertex of a network, on one side. It has
// the form that the kernels read: in fours, with each vertex's last four padded.
type adjacency struct {
	start []int32 // the neighbours of v are fours[start[v]:start[v+1]]
	fours [][4]int32
}

func (a *adjacency) vertices() int32 { return int32(len(a.start) - 1) }

// padding is the number that fills up a four. It is one past the last vertex.
func (a *adjacency) padding() int32 { return a.vertices() }

func foursFor(neighbours int32) int32 { return (neighbours + 3) / 4 }

// of returns the neighbours of v, with their padding.
func (a *adjacency) of(v int32) [][4]int32 { return a.fours[a.start[v]:a.start[v+1]] }

// each calls visit for the neighbours of v, in order.
func (a *adjacency) each(v int32, visit func(w int32)) {
	padding := a.padding()
	for _, four := range a.of(v) {
		for _, w := range four {
			if w != padding {
				visit(w)
			}
		}
	}
}

// last returns the last neighbour of v, or none.
func (a *adjacency) last(v int32) int32 {
	fours := a.of(v)
	if len(fours) == 0 {
		return none
	}
	// To spare a loop with a mispredicted end, count the neighbours by sign bits.
	four := &fours[len(fours)-1]
	isNeighbour := func(w int32) uint32 { return uint32(w-a.padding()) >> 31 }
	return four[isNeighbour(four[1])+isNeighbour(four[2])+isNeighbour(four[3])]
}

// maxLimbBits lets the products of two limbs in all 16 lanes add up within 128 bits.
const maxLimbBits = 60

// limbBits returns the width of a limb at which no vertex's sum overflows 64 bits.
func (a *adjacency) limbBits() int { return min(64-bits.Len(4*uint(a.mostFours())), maxLimbBits) }

func (a *adjacency) mostFours() (most int32) {
	for v := range a.vertices() {
		most = max(most, a.start[v+1]-a.start[v])
	}
	return most
}

// appendFours appends a list, with padding. It returns the list's memory, emptied.
func (a *adjacency) appendFours(list []int32, padding int32) []int32 {
	list = append(list, padding, padding, padding) // enough for any last four
	for i := 0; i+3 < len(list); i += 4 {
		a.fours = append(a.fours, [4]int32(list[i:]))
	}
	return list[:0]
}

// uses returns for each vertex in how many lists it is.
func (a *adjacency) uses(p *bsp.Proc) []int32 {
	n := a.vertices()
	p.RequireMemory(int32Bytes*float64(n), reductionName, "")
	uses := make([]int32, n+1) // the last is that of the padding
	for _, four := range a.fours {
		uses[four[0]]++
		uses[four[1]]++
		uses[four[2]]++
		uses[four[3]]++
	}
	return uses[:n]
}

// reversed returns the lists of the other side. Each is sorted by the given order
// of the vertices, or rises if that is nil.
func (a *adjacency) reversed(p *bsp.Proc, order []int32) *adjacency {
	n := a.vertices()
	degree := a.uses(p)
	p.RequireMemory(int32Bytes*float64(n), reductionName, "")
	b := &adjacency{start: make([]int32, n+1)}
	for v := range n {
		b.start[v+1] = b.start[v] + foursFor(degree[v])
	}
	p.RequireMemory(fourBytes*float64(b.start[n]), reductionName, "")
	b.fours = slices.Repeat([][4]int32{{n, n, n, n}}, int(b.start[n]))

	filled := degree
	clear(filled)
	for w := range n {
		if order != nil {
			w = order[w]
		}
		a.each(w, func(v int32) {
			at := uint32(filled[v])
			b.fours[b.start[v]+int32(at/4)][at%4] = w
			filled[v]++
		})
	}
	return b
}
