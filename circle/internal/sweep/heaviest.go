package sweep

import (
	"math"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cgm"
	"github.com/superstep/superstep/circle/internal/sweep/kernel"
	"github.com/superstep/superstep/internal/simd"
)

// A score ranks paths: by weight, and then by the place of their first chord in list order.
type score struct {
	weight float64
	place  int32
}

// noScore is beaten by every other.
var noScore = score{weight: math.Inf(-1), place: math.MaxInt32}

func (a score) beats(b score) bool {
	return a.weight > b.weight || a.weight == b.weight && a.place < b.place
}

// A bid is the score of the best clique of one processor.
type bid struct {
	score
	rank int
}

// Heaviest returns the wanted maximal clique with the greatest sum of weights, which must be
// finite. Of several it returns the first in list order, and order gives each chord's place
// in that. It takes at most 3 rounds.
func Heaviest(p *bsp.Proc, l Line, order []int32, weights []float64, wanted Sizes) []int32 {
	s := l.divide(p)
	w := newWeigher(s, order[s.base:], weights[s.base:], wanted)
	if wanted.has(1) {
		for _, v := range s.ownLone {
			w.consider(v, w.weights[s.vertex(v)])
		}
	}
	if addExactly(w.weights[:s.vertices()]) { // or else the tree would round otherwise than a pass
		s.takeSoleCliques().eachWeight(wanted, w.weights, w.consider)
	}
	sizes := sieve{along: w.backwards, wanted: wanted}
	s.eachBundle(func(worker *worker) {
		switch sizes.judge(worker) {
		case allWanted:
			w.weighAll(worker)
		case someWanted:
			w.weighSome(worker.bundle)
		}
	})

	p.Phase("best")
	winner := w.findWinner()
	var clique []int32
	if p.Rank() == winner && w.best != noScore {
		clique = w.heaviestFrom(w.bestSource)
		for i := range clique {
			clique[i] += s.base
		}
	}
	return cgm.Broadcast(p, winner, clique)
}

// addExactly reports whether the weights are whole numbers, and so small that no sum is rounded.
func addExactly(weights []float64) bool {
	const mostExact = 1 << 53
	var total float64
	for _, weight := range weights {
		if weight != math.Trunc(weight) {
			return false
		}
		total += math.Abs(weight)
	}
	return total < mostExact
}

// A weigher finds the source of the heaviest clique of a share.
type weigher struct {
	*share
	backwards *direction
	weights   []float64 // by vertex. A junction weighs nothing.
	place     []int32   // by chord of the plan

	paths subgraph
	ways  []way // by cell

	best       score
	bestSource int32
}

func newWeigher(s *share, place []int32, weights []float64, wanted Sizes) *weigher {
	w := &weigher{share: s, backwards: s.backwards(), weights: weights, place: place, best: noScore}
	w.paths = s.newSubgraph(w.backwards, wanted)
	if s.hasJunctions() {
		w.weights = sized(s.proc, []float64(nil), s.vertices(), passName)
		for v := range int32(s.Len()) {
			w.weights[s.vertex(v)] = weights[v]
		}
	}
	return w
}

// consider takes the weight of a clique that starts at a source.
func (w *weigher) consider(source int32, weight float64) {
	if s := (score{weight, w.place[source]}); s.beats(w.best) {
		w.best = s
		w.bestSource = source
	}
}

// weighAll considers the sources of a bundle whose cliques are all wanted, in one vector pass.
func (w *weigher) weighAll(worker *worker) {
	w.proc.Check()
	worker.rows = withSlots(worker, worker.rows, worker.slots())
	rows := worker.rows
	for i := range rows[0] {
		rows[0][i] = kernel.NoPath
	}
	pass := worker.begin(w.backwards)
	fours := kernel.MaxPaths(simd.Best, &pass, rows, w.weights)
	w.gauge.Work(int64(fours))
	for i := range worker.bundle {
		l := &worker.bundle[i]
		// Unlike AddPaths, MaxPaths leaves the carries as they were.
		w.eachSink(l, func(v int32) { worker.carries[worker.slotOf(v)] = kernel.Carry{} })
		w.eachSource(l, func(v int32) { w.consider(v, math.Float64frombits(rows[worker.slotOf(v)][i])) })
	}
}

// weighSome goes lane by lane, since the kernel cannot tell sizes apart.
func (w *weigher) weighSome(b bundle) {
	for i := range b {
		w.findWays(&b[i])
		w.eachSource(&b[i], func(source int32) {
			n := &w.paths.nodes[w.paths.numberOf(source)]
			if n.depths.count() > 0 && !math.IsInf(w.ways[n.firstCell].weight, -1) {
				w.consider(source, w.ways[n.firstCell].weight)
			}
		})
	}
}

// findWinner returns the rank with the best clique, or 0 if none has any. It takes 1 round.
func (w *weigher) findWinner() int {
	var mine []bid
	if w.best != noScore {
		mine = []bid{{w.best, w.proc.Rank()}}
	}
	winner := bid{score: noScore}
	for _, b := range cgm.AllGather(w.proc, mine) {
		if b.beats(winner.score) {
			winner = b
		}
	}
	return winner.rank
}

// A way is the heaviest completion from a cell.
type way struct {
	weight float64
	next   int32 // the node of the next chord, or none
}

// findWays finds the heaviest wanted completions in a lane. It adds the weights in the kernel's
// order, from the sink backwards, so both round alike.
func (w *weigher) findWays(l *lane) {
	g := &w.paths
	w.ways = sized(w.proc, w.ways, g.layOut(l), pathsName)
	for i := len(g.nodes) - 1; i >= 0; i-- {
		w.proc.Check()
		from := &g.nodes[i]
		for depth := from.depths.Min; depth <= from.depths.Max; depth++ {
			best := w.bestSuccessor(from, g.depthAfter(from, depth))
			best.weight += w.weights[from.vertex]
			w.ways[from.cell(depth)] = best
		}
	}
}

// bestSuccessor returns the heaviest way on from a node to a chord of some depth.
func (w *weigher) bestSuccessor(from *node, depth int32) way {
	if from.endsClique() {
		return way{next: none}
	}
	g := &w.paths
	best := noScore
	bestNext := int32(none)
	for _, next := range g.successorsOf(from) {
		to := &g.nodes[next]
		if !to.depths.has(depth) {
			continue
		}
		onwards := w.ways[to.cell(depth)]
		if to.isJunction() {
			next = onwards.next
		}
		if next == none {
			continue
		}
		if s := (score{onwards.weight, w.place[g.nodes[next].chord]}); s.beats(best) {
			best = s
			bestNext = next
		}
	}
	return way{weight: best.weight, next: bestNext}
}

// heaviestFrom returns the heaviest wanted clique that starts at a source, which must have one.
func (w *weigher) heaviestFrom(source int32) (clique []int32) {
	l := w.planOnly(source)
	w.findWays(&l)
	for next := int32(0); next != none; {
		node := &w.paths.nodes[next]
		clique = append(clique, node.chord)
		next = w.ways[node.cell(w.paths.depthOf(len(clique)))].next
	}
	return clique
}
