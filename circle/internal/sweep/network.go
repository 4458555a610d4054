package sweep

import "github.com/superstep/superstep/bsp"

// A network has the same paths from chord to chord as the reduction. Usually it is the reduction.
// Where that would be too dense, or has hubs, its vertices are the chords and some junctions, each of which
// stands for several predecessors or successors of a chord.
//
// Vertices are numbered in an order that every arc follows, and no arc leads to a lower height.
// So a junction lies in the rectangle of every path through it, just as a chord does.
type network struct {
	before *adjacency // each vertex's predecessors
	height []int32    // by vertex. That of a chord is its right end.
	// These are nil if there are no junctions.
	vertexOf []int32 // by chord, and for the end of the line
	chordOf  []int32 // by vertex, or none
}

func (n *network) vertices() int { return len(n.height) }

func (n *network) hasJunctions() bool { return n.chordOf != nil }

func (n *network) vertex(chord int32) int32 {
	if n.hasJunctions() {
		return n.vertexOf[chord]
	}
	return chord
}

// chord returns none for a junction.
func (n *network) chord(vertex int32) int32 {
	if n.hasJunctions() {
		return n.chordOf[vertex]
	}
	return vertex
}

func (n *network) isJunction(vertex int32) bool { return n.chord(vertex) == none }

// bytes is what a network holds.
func (n *network) bytes() int {
	bytes := fourBytes*cap(n.before.fours) + int32Bytes*len(n.before.start)
	if n.hasJunctions() {
		bytes += int32Bytes * (len(n.height) + len(n.chordOf) + len(n.vertexOf))
	}
	return bytes
}

// orderOfVertices extends an order of the chords to the vertices, with the junctions last.
func (n *network) orderOfVertices(order []int32) []int32 {
	if !n.hasJunctions() {
		return order
	}
	vertices := make([]int32, 0, n.vertices())
	for _, chord := range order {
		vertices = append(vertices, n.vertex(chord))
	}
	for v := range int32(n.vertices()) {
		if n.isJunction(v) {
			vertices = append(vertices, v)
		}
	}
	return vertices
}

// numberChords sets vertexOf.
func (n *network) numberChords(chords int) {
	n.vertexOf = make([]int32, chords+1)
	for v, chord := range n.chordOf {
		if chord != none {
			n.vertexOf[chord] = int32(v)
		}
	}
	n.vertexOf[chords] = int32(n.vertices())
}

// A networkBuilder takes the vertices in order, each after its predecessors. It leaves vertexOf unset.
type networkBuilder struct {
	*network
	proc    *bsp.Proc
	padding int32
	inputs  []int32 // of the next vertex
}

func newNetworkBuilder(p *bsp.Proc, vertices, fours int) *networkBuilder {
	requireOffsets(p, vertices)
	const arrays = 4 // three here, and vertexOf
	p.RequireMemory(arrays*int32Bytes*float64(vertices), reductionName, "")
	return &networkBuilder{proc: p, padding: int32(vertices), network: &network{
		before:  &adjacency{start: make([]int32, 1, vertices+1), fours: makeFours(p, fours)},
		height:  make([]int32, 0, vertices),
		chordOf: make([]int32, 0, vertices),
	}}
}

func (b *networkBuilder) addInput(v int32) { b.inputs = append(b.inputs, v) }

// addVertex returns the number of the new vertex.
func (b *networkBuilder) addVertex(chord, height int32) int32 {
	number := b.vertices()
	if number%checkInterval == 0 {
		b.proc.Check()
	}
	b.inputs = b.before.appendFours(b.inputs, b.padding)
	b.before.start = append(b.before.start, int32(len(b.before.fours)))
	b.height = append(b.height, height)
	b.chordOf = append(b.chordOf, chord)
	return int32(number)
}
