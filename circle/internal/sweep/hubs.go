package sweep

import (
	"cmp"
	"slices"

	"github.com/superstep/superstep/bsp"
)

// A hub is a vertex with very many neighbours on one side. Every bundle that holds it would read them
// all, however few it holds. So they reach the hub through a tree of junctions, of which a region
// holds only the branches that it needs.

// Tests lower these.
var (
	hubFours int32 = 256 // a hub has more neighbours than so many fours hold
	branches       = 16  // of a junction in the tree
)

// withoutHubs returns a network with the same paths and no hubs, which is n if that has none.
func (n *network) withoutHubs(p *bsp.Proc, l Line) *network {
	tamed := n
	if n.before.mostFours() > hubFours {
		tamed = tamed.withTrees(p)
	}
	if tamed.hasHubOfSuccessors(p, l) {
		tamed = tamed.mirrored(p).withTrees(p).mirrored(p)
	}
	if tamed != n {
		tamed.numberChords(l.Len())
	}
	return tamed
}

func (n *network) hasHubOfSuccessors(p *bsp.Proc, l Line) bool {
	var longest int32
	for v, opened := range l.Opened {
		longest = max(longest, opened-int32(v))
	}
	if foursFor(longest) <= hubFours { // which spares short chords a pass over their arcs
		return false
	}
	return foursFor(slices.Max(n.before.uses(p))) > hubFours
}

// A branch is a vertex, or a junction of a tree. Those are numbered on from the last vertex.
type branch struct {
	number int32
	latest int32 // of the vertices that it stands for
	height int32 // of the highest of them
}

// A fan is a junction of a tree.
type fan struct {
	branch
	inputs []branch
}

// plantTrees returns the junctions of all trees, and for each hub those that lead straight to it.
func (n *network) plantTrees(p *bsp.Proc) (fans []fan, tops map[int32][]branch) {
	tops = map[int32][]branch{}
	for hub := range int32(n.vertices()) {
		fours := len(n.before.of(hub))
		if fours <= int(hubFours) {
			continue
		}
		p.RequireMemory(treeBytesPerFour*float64(fours), reductionName, "")
		level := make([]branch, 0, 4*fours)
		n.before.each(hub, func(v int32) { level = append(level, branch{v, v, n.height[v]}) })
		slices.SortFunc(level, func(a, b branch) int { return cmp.Compare(a.latest, b.latest) })
		for len(level) > branches {
			var above []branch
			for inputs := range slices.Chunk(level, branches) {
				highest := slices.MaxFunc(inputs, func(a, b branch) int { return cmp.Compare(a.height, b.height) })
				b := branch{int32(n.vertices() + len(fans)), inputs[len(inputs)-1].latest, highest.height}
				fans = append(fans, fan{b, inputs})
				above = append(above, b)
			}
			level = above
		}
		tops[hub] = level
	}
	return fans, tops
}

// treeBytesPerFour covers four branches, and their part of the fans.
const treeBytesPerFour = 64

// withTrees gives each hub of predecessors a tree. A junction follows the latest vertex that it stands for.
func (n *network) withTrees(p *bsp.Proc) *network {
	fans, tops := n.plantTrees(p)
	slices.SortStableFunc(fans, func(a, b fan) int { return cmp.Compare(a.latest, b.latest) })
	vertices := n.vertices() + len(fans)
	b := newNetworkBuilder(p, vertices, len(n.before.fours)+len(fans)+len(tops))
	renumbered := sized(p, []int32(nil), vertices, reductionName)
	addInput := func(v int32) { b.addInput(renumbered[v]) }
	addInputs := func(inputs []branch) {
		for _, input := range inputs {
			addInput(input.number)
		}
	}
	for v := range int32(n.vertices()) {
		if len(n.before.of(v)) > int(hubFours) {
			addInputs(tops[v])
		} else {
			n.before.each(v, addInput)
		}
		renumbered[v] = b.addVertex(n.chord(v), n.height[v])
		for ; len(fans) > 0 && fans[0].latest == v; fans = fans[1:] {
			addInputs(fans[0].inputs)
			renumbered[fans[0].number] = b.addVertex(none, fans[0].height)
		}
	}
	return b.network
}

// mirrored turns the arcs, the order of the vertices and their heights round.
func (n *network) mirrored(p *bsp.Proc) *network {
	after := n.before.reversed(p, nil)
	b := newNetworkBuilder(p, n.vertices(), len(after.fours))
	last := int32(n.vertices() - 1)
	for v := last; v >= 0; v-- {
		after.each(v, func(w int32) { b.addInput(last - w) })
		b.addVertex(n.chord(v), -n.height[v])
	}
	return b.network
}
