package spread

// From a list of edges to each vertex's later neighbours. The ends of the edges go to
// their owners to be counted, their degrees come back, and each edge then goes to the
// owner of its earlier end. All this happens in pieces, to keep the messages small.

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cgm"
	"github.com/superstep/superstep/cliques/internal/budget"
	"github.com/superstep/superstep/graph"
	"github.com/superstep/superstep/graph/distributed"
)

const (
	mostPieces  = 8
	leastPiece  = 64 // edges
	endsPerEdge = 2
)

// Build gives each vertex's neighbours to its owner, without loops and repeats. All
// processors call it.
//
// Cost: 2 rounds to find the hubs, 2 more if there are any, 3 for each piece, and those
// of findTriangles.
func Build(p *bsp.Proc, input *distributed.Graph) *Graph { return build(p, input, (*Graph).findHubs) }

func build(p *bsp.Proc, input *distributed.Graph, chooseHubs func(*Graph, []graph.Edge)) *Graph {
	edges := input.Edges(p)
	g := &Graph{owners: newOwners(p.Size()), proc: p, order: input.Order(), share: (input.Size() + p.Size() - 1) / p.Size()}
	const buildBytesPerEdge = endsPerEdge*budget.Vertex + draftEntryBytes + budget.Word // its ends, the draft and the lists
	p.RequireMemory(buildBytesPerEdge*float64(g.share), "a share of the graph", moreProcessors)
	if g.order > endsPerEdge*input.Size() {
		g.used = new(places)
		g.used.reset(0)
	}
	pieces := make([]piece, min(max(g.share/leastPiece, 1), mostPieces))
	for i := range pieces {
		lo, hi := cgm.Span(len(edges), len(pieces), i)
		pieces[i].edges = edges[lo:hi]
	}

	p.Phase("hubs")
	chooseHubs(g, edges)
	g.shareHubEdges(edges)
	p.Phase("degrees")
	g.countDegrees(pieces)
	p.Phase("orient")
	p.Gauge().Work(int64(endsPerEdge * len(edges)))
	g.orient(pieces)
	p.Phase("triangles")
	g.findTriangles()
	return g
}

// A piece is some of this processor's edges, and the ends that it got of the others'
// pieces with the same number, as indices.
type piece struct {
	edges []graph.Edge
	ends  []bsp.Message[int32]
}

func endsBytes(pieces []piece) (bytes int) {
	for _, piece := range pieces {
		for _, m := range piece.ends {
			bytes += bytesOf(m.Data)
		}
		bytes += bytesOf(piece.ends)
	}
	return bytes
}

// countDegrees gives each vertex with edges an index, and sets its degree.
func (g *Graph) countDegrees(pieces []piece) {
	guard := budget.NewGuard(g.proc, "a share of the vertices", moreProcessors)
	if g.used == nil {
		slots := g.slotsOf(g.proc.Rank(), g.order)
		requireVertices(g.proc, guard, slots)
		g.degrees = make([]uint32, slots)
	}
	ends := newPost[address](g.proc)
	for i := range pieces {
		for _, e := range pieces[i].edges {
			if e.U == e.V {
				continue
			}
			if u := g.addressOf(e.U); !g.isHub(u) {
				ends.add(g.rank(u), u)
			}
			if v := g.addressOf(e.V); !g.isHub(v) {
				ends.add(g.rank(v), v)
			}
		}
		inbox, held := ends.exchange(bytesOf)
		for _, m := range inbox {
			indices := make([]int32, len(m.Data))
			for j, a := range m.Data {
				if g.used != nil && g.used.add(a) == len(g.degrees) {
					g.degrees = append(g.degrees, 0)
					requireVertices(g.proc, guard, len(g.degrees))
				}
				indices[j] = int32(g.index(a))
			}
			countEnds(g.degrees, indices)
			pieces[i].ends = append(pieces[i].ends, bsp.Message[int32]{Rank: m.Rank, Data: indices})
		}
		g.hold(held + endsBytes(pieces))
	}
}

// countEnds and appendDegrees are loops of their own for the reason that loadLists is.
func countEnds(degrees []uint32, indices []int32) {
	for _, index := range indices {
		degrees[index] = min(degrees[index]+1, hubDegree-1)
	}
}

func appendDegrees(to, degrees []uint32, indices []int32) []uint32 {
	for _, index := range indices {
		to = append(to, degrees[index])
	}
	return to
}

// hubDegree stands for the degree of a hub, and is above all others.
const hubDegree = math.MaxUint32

// requireVertices fails the run unless one processor can have so many.
func requireVertices(p *bsp.Proc, guard *budget.Guard, count int) {
	const mostVertices = graph.MaxOrder - 1 // so that an index, and the one after the next, are int32
	if count > mostVertices {
		p.Fail(fmt.Errorf("a share of %d vertices is %w: the limit is %d; %s", count, bsp.ErrTooLarge, mostVertices, moreProcessors))
	}
	const vertexBytes = 2*budget.Vertex + 2*budget.Word // its degree, its place in a batch, and the starts of two lists
	guard.Require(vertexBytes * float64(count))
}

// An arc is an edge from its earlier end to its later one.
type arc struct{ tail, head address }

// orient sets the later neighbours. The order is by degree, and then by number.
func (g *Graph) orient(pieces []piece) {
	later := g.newDraft()
	degrees := newPost[uint32](g.proc)
	arcs := newPost[arc](g.proc)
	unread := make([][]uint32, g.proc.Size()) // the degrees from each rank, in the order of the ends
	degreeOf := func(end address) uint32 {
		if g.isHub(end) {
			return hubDegree
		}
		rest := &unread[g.rank(end)]
		degree := (*rest)[0]
		*rest = (*rest)[1:]
		return degree
	}
	for i := range pieces {
		for _, m := range pieces[i].ends {
			reply := degrees.to(m.Rank)
			*reply = appendDegrees(*reply, g.degrees, m.Data)
		}
		replies, repliesHeld := degrees.exchange(bytesOf)
		for _, m := range replies {
			unread[m.Rank] = m.Data
		}
		for _, e := range pieces[i].edges {
			if e.U == e.V {
				continue
			}
			u, v := g.addressOf(e.U), g.addressOf(e.V)
			if a := directed(e, u, v, degreeOf(u), degreeOf(v)); !g.isHub(a.tail) {
				arcs.add(g.rank(a.tail), a)
			}
		}
		inbox, arcsHeld := arcs.exchange(bytesOf)
		for _, m := range inbox {
			for _, a := range m.Data {
				later.add(g.index(a.tail), a.head)
			}
		}
		g.hold(repliesHeld + arcsHeld + bytesOf(unread) + endsBytes(pieces) + later.bytes())
		pieces[i] = piece{}
	}
	g.later = later.sort(len(g.degrees))
	g.hold(later.bytes())
	g.later.dropRepeats(g.proc)
}

// directed takes an edge, and the addresses and degrees of its ends. It has no branches, because
// they could not be predicted.
func directed(e graph.Edge, u, v address, uDegree, vDegree uint32) arc {
	_, tie := bits.Sub64(uint64(e.V), uint64(e.U), 0)
	_, vIsEarlier := bits.Sub64(uint64(vDegree), uint64(uDegree), tie)
	swap := (u ^ v) & -address(vIsEarlier)
	return arc{tail: u ^ swap, head: v ^ swap}
}
