package components

// The giant's first vertices. Growing it from one would take a sweep for each step of
// distance, and the early sweeps find next to nothing. The graph that the lowest
// vertices induce is small enough for every processor to search, and in a random
// network one sweep leads from its largest component to most of the others.

import (
	"math"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cgm"
)

// plant adds a connected set to the empty giant, in one round.
func (s giant) plant(p *bsp.Proc, g edgeList) {
	vertices, mostEdges := sampleSize(g, p.Size())
	reserve(p, bytesOf(s), vertices+mostEdges, 4*int32Bytes, "a sample of the graph")
	sample := cgm.AllGather(p, edgesBelow(p, g, vertices, mostEdges/p.Size()))
	if len(sample) == 0 {
		if p.Rank() == 0 && len(g.edges) > 0 {
			s.add(g.edges[len(g.edges)/2].U)
		}
		return
	}
	joined := newSets(vertices)
	for _, e := range sample {
		joined.join(e[0], e[1])
	}
	joined.flatten()
	largest := joined.largest()
	for v, lowest := range joined {
		if lowest == largest {
			s.add(v)
		}
	}
}

// sampleSize takes as many vertices as would induce one edge each in a random graph,
// four fifths of which are then connected. The sample stays below half a share.
func sampleSize(g edgeList, processors int) (vertices, mostEdges int) {
	const leastParts = 16 // on few processors too, its search must cost less than a sweep
	mostEdges = min(g.size/max(2*processors, leastParts), math.MaxInt32)
	order := float64(g.order)
	return int(min(order*order/float64(g.size), order, float64(mostEdges))), mostEdges
}

// edgesBelow returns the processor's first edges between the lowest vertices.
func edgesBelow(p *bsp.Proc, g edgeList, vertices, mostEdges int) (found [][2]int32) {
	p.Gauge().Work(int64(len(g.edges)))
	for _, e := range g.edges {
		if max(e.U, e.V) < vertices {
			if len(found) == mostEdges {
				break
			}
			found = append(found, [2]int32{int32(e.U), int32(e.V)})
		}
	}
	return found
}
