package pivot

// The shared search with a checkpoint. Work changes hands only at meetings, so the accounts that
// all processors write at the start of one add up.

import (
	"context"
	"slices"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cliques/internal/budget"
	"github.com/superstep/superstep/internal/csr"
	"github.com/superstep/superstep/internal/ledger"
)

// Last returns the order of a graph from [Orient] as a checkpoint stores it.
func (g *Graph) Last() (last ledger.Numbers) {
	byDegree := slices.IsSortedFunc(g.order, func(v, w int32) int {
		if difference := len(g.all.Row(int(v))) - len(g.all.Row(int(w))); difference != 0 {
			return difference
		}
		return int(v - w)
	})
	if byDegree {
		return nil
	}
	for _, v := range g.order {
		last = last.Append(int(v))
	}
	return last
}

// OrientAs is [Orient] in the order of a checkpoint: by degree and then number, but with some
// vertices last.
func OrientAs(ctx context.Context, all *csr.Lists, last ledger.Numbers) (*Graph, error) {
	o := newOrienter(ctx, all)
	o.sortByDegree()
	const listed = -1
	vertices, _ := last.Ints()
	for _, v := range vertices {
		o.place[v] = listed
	}
	o.order = slices.DeleteFunc(o.order, func(v int32) bool { return o.place[v] == listed })
	for _, v := range vertices {
		o.order = append(o.order, int32(v))
	}
	for place, v := range o.order {
		o.place[v] = int32(place)
	}
	o.direct(all.Rows())
	return o.result()
}

// A resumer is a search that takes the saved branches, and then the roots that are not done.
type resumer struct {
	*search
	keeper      *ledger.Keeper
	further     int             // members of every clique that are not in the graph
	branches    []ledger.Branch // while those are the tasks
	finished    []int32         // roots, since the account was written
	polls       int
	hasAdvanced bool     // whether any task has ended
	branchRoot  int      // whose cells these are
	rootCells   []uint64 // nil until there are any
}

// Resume counts into a keeper what its checkpoint lacks. Each clique is taken to have so many
// further members. All processors call it, with a graph in the checkpoint's order.
//
// Cost: the rounds of [Count], and one more at each meeting.
func Resume(p *bsp.Proc, g *Graph, sizes Sizes, further int, k *ledger.Keeper) {
	r := &resumer{keeper: k, further: further, branches: k.Before.Open}
	r.search = newSearch(p, g, sizes, r.meetKeeper)
	r.onlyTotal = !k.Before.Question.BySize && sizes.allowAll(g.widest)
	if p.Size() == 1 { // which has no meetings
		r.spend = r.spendAlone
	}
	if len(r.branches) > 0 {
		r.share(len(r.branches), r.savedBranch)
		r.branches = nil
	}
	r.share(g.all.Rows(), func(v int) {
		if !k.DoneBefore.Has(v) {
			r.root(v)
			r.finished = append(r.finished, int32(v))
			r.hasAdvanced = true
		}
	})
}

func (r *resumer) spendAlone(work int64) {
	r.gauge.Work(work)
	r.polls++
	if r.polls%pollsPerRecord == 0 || r.keeper.IsDue() {
		r.meetKeeper()
	}
}

// taskDepth is the depth of a task's first node. The frame above has the tasks.
const taskDepth = 1

// meetKeeper writes the accounts, unless some processor is still on the way to its task. Nor may
// one be at the start of its first, so that even the first save is a step forward.
func (r *resumer) meetKeeper() {
	r.keeper.Together(r.preset == 0 && (r.hasAdvanced || r.depth != taskDepth), r.record)
	r.p.Phase("search")
}

func (r *resumer) record() {
	k := r.keeper
	r.moveCounts(k, r.further)
	for _, v := range r.finished {
		k.Done.Add(int(v))
	}
	r.finished = r.finished[:0]

	tasks := r.frames[0]
	name := func(v int32) int { return int(v) }
	switch {
	case r.depth == 0:
		k.Open = nil
	case r.branches == nil:
		k.Open = r.leftOfRoot(k, tasks.current, taskDepth, name)
	default:
		k.Open = r.leftOf(r.branches[tasks.current], taskDepth, name)
		for i := tasks.next; i < tasks.count; i += tasks.stride {
			k.Open = append(k.Open, r.branches[i])
		}
	}
}

func (r *resumer) savedBranch(i int) {
	b := r.branches[i]
	candidates := r.g.later.Row(b.First)
	if r.rootCells == nil || r.branchRoot != b.First {
		r.branchRoot, r.rootCells = b.First, r.cellsOf(b.First)
	}
	r.searchBranch(b, candidates, r.rootCells, func(vertex int) int {
		if column, found := slices.BinarySearch(candidates, int32(vertex)); found {
			return column
		}
		return -1
	})
	r.hasAdvanced = true
	r.cells = nil // so that the next root does not write over those
}

// cellsOf returns the cells of a root, as [Solver.Solve] takes them. It reports no work, because
// not every processor that searches a branch needs to call it.
func (r *resumer) cellsOf(root int) []uint64 {
	neighbours, candidates := r.g.all.Row(root), r.g.later.Row(root)
	if len(candidates) == 0 {
		r.p.Fail(ledger.ErrBadBranch)
	}
	words := WordsFor(len(candidates))
	r.p.RequireMemory(budget.Word*float64(words)*float64(len(neighbours)), "the bit matrix of a neighbourhood", budget.FewerProcessors)
	cells := make([]uint64, words*len(neighbours))
	nextEarlier := len(candidates)
	for _, x := range neighbours {
		r.p.Check()
		row, isCandidate := slices.BinarySearch(candidates, x)
		if !isCandidate {
			row = nextEarlier
			nextEarlier++
		}
		column := 0
		for _, v := range r.g.later.Row(int(x)) {
			for column < len(candidates) && candidates[column] < v {
				column++
			}
			if column < len(candidates) && candidates[column] == v {
				add(cells[row*words:], column)
			}
		}
	}
	return cells
}
