package pivot

// What is left of a search, in terms that any other search can take up: the maximal cliques of a
// root that hold some vertices and lack some others. A node's branch number i holds the node's
// vertex number i, and lacks those before it.

import (
	"math/big"
	"slices"

	"github.com/superstep/superstep/internal/ledger"
)

// A fork holds the candidates on which an open node branches: those of a narrow node, or if there
// are none of those, the columns of a wide one.
type fork struct {
	narrow uint64
	wide   []uint64
}

// forkAt returns the vertices of the open node at a depth, in the order of its branches.
func (s *search) forkAt(depth int, name func(int32) int) (vertices []int) {
	set, names := s.forks[depth].wide, s.vertices
	if narrow := s.forks[depth].narrow; narrow != 0 {
		set, names = []uint64{narrow}, s.small.names[:]
	}
	for v := range members(set) {
		vertices = append(vertices, name(names[v]))
	}
	return vertices
}

// leftOf returns this processor's branches that are left of the one that it is searching, whose
// first node is at depth top. The search must be at a poll, where the current branch of the
// deepest node has not begun, and must have entered all frames of its task.
func (s *search) leftOf(node ledger.Branch, top int, name func(int32) int) (left []ledger.Branch) {
	for depth := top; depth < s.depth; depth++ {
		f := s.frames[depth]
		vertices := s.forkAt(depth, name)
		from := func(i int) ledger.Branch { // the branches from number i on
			return ledger.Branch{First: node.First, With: node.With, Without: slices.Concat(node.Without, vertices[:i])}
		}
		only := func(i int) ledger.Branch {
			b := from(i)
			b.With = slices.Concat(b.With, vertices[i:i+1])
			return b
		}
		if f.stride == 1 && f.next < f.count {
			left = append(left, from(f.next))
		} else {
			for i := f.next; i < f.count; i += f.stride {
				left = append(left, only(i))
			}
		}
		node = only(f.current)
	}
	return append(left, node)
}

// leftOfRoot is leftOf for a whole root. Once the root has branches it is marked as done, since
// they stand for the rest of it.
func (s *search) leftOfRoot(k *ledger.Keeper, root, top int, name func(int32) int) []ledger.Branch {
	if s.depth == top {
		return nil
	}
	k.Done.Add(root)
	return s.leftOf(ledger.Branch{First: root}, top, name)
}

// searchBranch searches a branch of the root whose candidates and cells are given, as for
// [Solver.Solve]. Column returns the place of a vertex among the candidates, or -1.
func (s *search) searchBranch(b ledger.Branch, vertices []int32, cells []uint64, column func(vertex int) int) {
	columnOf := func(vertex int) int {
		c := column(vertex)
		if c < 0 {
			s.p.Fail(ledger.ErrBadBranch)
		}
		return c
	}
	candidates, excluded, anyCliques := s.takeRoot(vertices, cells)
	if !anyCliques {
		return
	}
	for _, vertex := range b.Without {
		if c := columnOf(vertex); holds(candidates, c) {
			remove(candidates, c)
			excluded = append(excluded, int32(c))
		}
	}
	for _, vertex := range b.With {
		c := columnOf(vertex)
		if !holds(candidates, c) {
			s.p.Fail(ledger.ErrBadBranch)
		}
		remove(candidates, c)
		intersect(candidates, candidates, s.row(c))
		excluded = slices.DeleteFunc(excluded, func(x int32) bool { return !holds(s.row(int(x)), c) })
	}
	s.wide(1+len(b.With), candidates, excluded)
}

// moveCounts moves the counts so far into an account. The cliques have so many further members.
func (s *search) moveCounts(k *ledger.Keeper, further int) {
	s.dropOtherSizes()
	s.bySize[0] += s.total // which is 0 if sizes matter
	s.total = 0
	for size, count := range s.bySize {
		if count > 0 {
			k.Add(size+further, big.NewInt(count))
		}
	}
	clear(s.bySize)
}

// pollsPerRecord is how often a processor that trades no work writes its account, unless a save
// is due. It is about 20 ms, which is what an interrupt may cost.
const pollsPerRecord = 64
