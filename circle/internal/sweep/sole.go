package sweep

import "github.com/superstep/superstep/internal/memory"

// A soleClique is the only clique of its maximal edge. Where each chord crosses the next k, all
// cliques are such, and passes would take n·k/16 steps. A tree finds each in constant time.
type soleClique struct{ source, sink, size int32 }

// soleCliques are some of those. Each is a path in the tree, from its source down to its sink.
type soleCliques struct {
	*plan
	list []soleClique
	tree []treeNode // by vertex
}

// A treeNode hangs a vertex under the predecessor with the longest path to it. The other
// predecessors are its rivals. A path in the tree is the only one between its ends if no rival
// lies in their rectangle.
type treeNode struct {
	parent int32
	chords int32 // on the path from the root, with the vertex itself
	// Of all rivals on that path: the last that comes before its parent, and the greatest height of the others.
	lastRival, highestRival int32
}

// probeSteps is how far a path must run without a fork, for a tree to be worth making. Tests lower it.
var probeSteps = 32

// mostSoleSinks keeps the search linear, where many sources have many sinks each.
const mostSoleSinks = 8

// takeSoleCliques takes sources out of the share's lanes, if they have only sole cliques there and
// some such clique seems to be long. It may miss any, which the passes then count.
func (s *share) takeSoleCliques() *soleCliques {
	sole := &soleCliques{plan: s.plan}
	if s.mayHaveLongSoleCliques() {
		sole.tree = s.newTree()
		s.dropLanes(sole.takeFromLane)
	}
	return sole
}

// takeFromLane reports whether it has taken all sources. It takes only from the head of their list,
// since pooled lanes share their links.
func (sole *soleCliques) takeFromLane(l *lane) bool {
	if !sole.hasFewSinks(l) {
		return false
	}
	for sole.takeSource(l.sources, l) {
		if l.sources == sole.ByRight[l.floor] {
			return true
		}
		l.sources = sole.nextSource[l.sources]
	}
	l.first = l.sources
	sole.eachSource(l, func(source int32) { l.first = min(l.first, source) })
	return false
}

// takeSource lists the cliques from a source to the sinks of a lane, if all are sole.
func (sole *soleCliques) takeSource(source int32, l *lane) bool {
	first := sole.vertex(source)
	hasRival := false
	sole.eachSink(l, func(sink int32) {
		end := &sole.tree[sole.vertex(sink)]
		hasRival = hasRival || end.lastRival >= first || end.highestRival >= sole.Right[source]
	})
	if hasRival {
		return false
	}
	sole.eachSink(l, func(sink int32) {
		size := sole.tree[sole.vertex(sink)].chords - sole.tree[first].chords + 1
		sole.list = memory.Append(sole.list, soleClique{source: source, sink: sink, size: size}, treeName)
	})
	return true
}

func (p *plan) hasFewSinks(l *lane) bool {
	sink := l.top
	for sinks := 1; sink != l.bottom && sinks < mostSoleSinks; sinks++ {
		sink = p.below[sink]
	}
	return sink == l.bottom
}

// mayHaveLongSoleCliques probes one source of each bundle, which costs little beside its pass.
func (s *share) mayHaveLongSoleCliques() (found bool) {
	for i, b := range s.bundles {
		if l := &b[i%len(b)]; s.hasFewSinks(l) {
			s.eachSink(l, func(sink int32) { found = found || s.endsWithoutFork(l.sources, sink) })
		}
	}
	return found
}

// endsWithoutFork reports whether there is just one way to go probeSteps back from a sink towards a source.
func (p *plan) endsWithoutFork(source, sink int32) bool {
	first, v := p.vertex(source), p.vertex(sink)
	if int(v-first) < probeSteps {
		return false
	}
	for range probeSteps {
		ways := 0
		p.before.each(v, func(u int32) {
			if u >= first && p.height[u] >= p.Right[source] {
				ways++
				v = u
			}
		})
		if ways != 1 {
			return false
		}
	}
	return true
}

func (s *share) newTree() []treeNode {
	tree := memory.Make[treeNode](s.vertices(), treeName)
	for v := range int32(len(tree)) {
		if v%checkInterval == 0 {
			s.proc.Check()
		}
		node := treeNode{parent: none, lastRival: none, highestRival: none}
		s.before.each(v, func(u int32) {
			if tree[u].chords > node.chords {
				node = tree[u]
				node.parent = u
			}
		})
		s.before.each(v, func(u int32) {
			if u < node.parent {
				node.lastRival = max(node.lastRival, u)
			} else if u > node.parent {
				node.highestRival = max(node.highestRival, s.height[u])
			}
		})
		if !s.isJunction(v) {
			node.chords++
		}
		tree[v] = node
	}
	s.gauge.Work(fourWork * int64(len(s.before.fours)))
	return tree
}

// eachChord calls visit with every chord that wanted cliques hold, and with their number.
func (sole *soleCliques) eachChord(wanted Sizes, visit func(chord, cliques int32)) {
	// A clique is the path from the root to its sink, less that to its source's parent.
	through := memory.Make[int32](len(sole.tree), treeName)
	addPath := func(end, times int32) {
		if end != none {
			through[end] += times
		}
	}
	for _, c := range sole.list {
		if wanted.has(c.size) {
			addPath(sole.vertex(c.sink), 1)
			addPath(sole.tree[sole.vertex(c.source)].parent, -1)
		}
	}
	for v := int32(len(through)) - 1; v >= 0; v-- {
		addPath(sole.tree[v].parent, through[v])
		if through[v] > 0 && !sole.isJunction(v) {
			visit(sole.chord(v), through[v])
		}
	}
}

// eachWeight calls visit with the source and the weight of every wanted clique. The weights are by vertex.
func (sole *soleCliques) eachWeight(wanted Sizes, weights []float64, visit func(source int32, weight float64)) {
	fromRoot := memory.Make[float64](len(sole.tree), treeName)
	for v, node := range sole.tree {
		fromRoot[v] = weights[v]
		if node.parent != none {
			fromRoot[v] += fromRoot[node.parent]
		}
	}
	for _, c := range sole.list {
		if wanted.has(c.size) {
			source, sink := sole.vertex(c.source), sole.vertex(c.sink)
			visit(c.source, fromRoot[sink]-fromRoot[source]+weights[source])
		}
	}
}
