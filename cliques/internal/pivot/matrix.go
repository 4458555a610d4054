package pivot

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cliques/internal/adjacency"
	"github.com/superstep/superstep/cliques/internal/budget"
	"github.com/superstep/superstep/internal/matrix/tiled"
)

// A matrix is the neighbourhood of one root as rows of bits. Each candidate has
// a column, and the row of the same number, in which its own bit is set. The rows
// of excluded vertices follow.
type matrix struct {
	columns
	words int // in a row
	cells []uint64

	sieves   []sieve // none unless the candidates come from a packed list
	unpacked []int32 // room for those
	searched []int32 // room for the result of searchFor
}

func newMatrix(p *bsp.Proc, g *Graph) matrix { return matrix{columns: newColumns(p, g)} }

// open starts a matrix without rows. The caller ends it with release.
func (m *matrix) open(candidates []int32) {
	m.assign(candidates)
	m.words = WordsFor(len(candidates))
	m.cells = m.cells[:0]
	m.sieves = m.sieves[:0]
}

// Lists are loaded ahead only for a graph too large for the cache, and only so many
// for one root.
const (
	cachedEntries = 1 << 18
	mostRows      = 256
)

// lookAhead starts to load the lists that the next root will read, and where the lists
// start that the root after it will read. For a root, rows gives the vertices of those.
func (m *matrix) lookAhead(roots *frame, rows func(root int) []int32) {
	if len(m.g.entries) > cachedEntries && roots.next+roots.stride < roots.count {
		soon, later := rows(roots.next), rows(roots.next+roots.stride)
		prefetch(m.g.start, m.g.entries, soon[:min(len(soon), mostRows)], later[:min(len(later), mostRows)])
	}
}

func (m *matrix) row(i int) []uint64 { return m.cells[i*m.words : (i+1)*m.words] }

// addRows appends empty rows and returns their cells.
func (m *matrix) addRows(count int) []uint64 {
	used, more := len(m.cells), count*m.words
	if used+more > cap(m.cells) {
		m.p.RequireMemory(budget.Growth*budget.Word*float64(used+more), "the bit matrix of a neighbourhood", budget.FewerProcessors)
	}
	m.cells = slices.Grow(m.cells, more)[:used+more]
	clear(m.cells[used:])
	return m.cells[used:]
}

// link fills the empty rows of the candidates, and returns the work that it took. An
// edge is in the list of only one of its ends, and sets a bit in both rows.
func (m *matrix) link(rows []uint64) (work int64) {
	if len(m.sieves) > 0 {
		return m.linkPacked(rows)
	}
	for i, v := range m.vertices {
		list := m.laterOf(v)
		work += int64(len(list) + m.words)
		word, bit := i>>6, uint64(1)<<(i&63)
		if m.words == 1 {
			row := m.word(list)
			rows[i] |= row | bit
			for ; row != 0; row &= row - 1 {
				rows[bits.TrailingZeros64(row)] |= bit
			}
			continue
		}
		row := rows[i*m.words:]
		row[word] |= bit
		for _, c := range m.find(list) {
			add(row, int(c))
			rows[int(c)*m.words+word] |= bit
		}
	}
	return work
}

// linkPacked is link for columns by falling place. The lists fill the rows below the diagonal,
// and those bits are mirrored a tile at a time.
func (m *matrix) linkPacked(rows []uint64) (work int64) {
	for i, v := range m.vertices {
		row := rows[i*m.words:][:m.words]
		_, read := m.fillRow(row, v)
		work += read + int64(m.words)
		add(row, i)
	}
	for down := range m.words {
		height := min(64, len(m.vertices)-64*down)
		for across := range down + 1 {
			var tile tiled.Bits
			for i := range height {
				tile[i] = rows[(64*down+i)*m.words+across]
			}
			if isEmpty(tile[:]) {
				continue
			}
			tile.Transpose()
			for i := range min(64, len(m.vertices)-64*across) {
				rows[(64*across+i)*m.words+down] |= tile[i]
			}
			work += tileWork
		}
	}
	return work
}

// tileWork is the work of transposing 64 words.
const tileWork = 256

// fillRow adds to a row the candidates that are later neighbours of v, and counts them. There are
// more than 64 candidates.
func (m *matrix) fillRow(row []uint64, v int32) (found int, work int64) {
	if len(m.sieves) > 0 {
		if blocks := m.g.blocksOf(int(v)); len(blocks) > 0 {
			return m.sieveInto(row, blocks), int64(len(blocks) + len(m.sieves))
		}
	}
	list := m.laterOf(v)
	columns := m.find(list)
	for _, c := range columns {
		add(row, int(c))
	}
	return len(columns), int64(len(list))
}

// searchWork is the entries of a list that take as long to read as one takes to search for.
const searchWork = 48

// laterOf returns later neighbours of v, among which are all that are candidates. They are
// valid until the next call.
func (m *matrix) laterOf(v int32) []int32 {
	list := m.g.later.Row(int(v))
	if len(list) > searchWork*len(m.vertices) {
		return m.searchFor(list)
	}
	return list
}

// searchFor returns the candidates that are in a list.
func (m *matrix) searchFor(list []int32) []int32 {
	m.searched = m.searched[:0]
	for _, c := range m.vertices {
		if adjacency.Has(list, c) {
			m.searched = append(m.searched, c)
		}
	}
	return m.searched
}

// earlier yields the neighbours of a root that are not candidates, in rising order.
func (m *matrix) earlier(root int) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		later := m.g.later.Row(root)
		for _, x := range m.g.all.Row(root) {
			if len(later) > 0 && later[0] == x {
				later = later[1:]
				continue
			}
			if !yield(x) {
				return
			}
		}
	}
}
