// Package csr stores adjacency lists in compressed sparse rows.
package csr

import "slices"

// Lists holds one row of vertices for each vertex. The zero value has no rows.
type Lists struct {
	start   []int
	entries []int32
}

// New wraps rows laid end to end: row v is entries[start[v]:start[v+1]].
func New(start []int, entries []int32) *Lists {
	return &Lists{start: start, entries: entries}
}

// Rows returns the number of rows.
func (l *Lists) Rows() int { return max(len(l.start)-1, 0) }

// Len returns the number of entries in all rows.
func (l *Lists) Len() int { return len(l.entries) }

// Row returns row v, which the caller must not change.
func (l *Lists) Row(v int) []int32 { return l.entries[l.start[v]:l.start[v+1]] }

// Entries returns all rows laid end to end, which the caller must not change.
func (l *Lists) Entries() []int32 { return l.entries }

// Start returns the number of entries before row v, for v up to Rows.
func (l *Lists) Start(v int) int { return l.start[v] }

// Transpose returns the lists with every arc reversed. Its rows are sorted.
func (l *Lists) Transpose() *Lists {
	b := NewBuilder(l.Rows())
	for _, w := range l.entries {
		b.Count(int(w))
	}
	b.Allocate()
	for v := range l.Rows() {
		for _, w := range l.Row(v) {
			b.Add(int(w), int32(v))
		}
	}
	return b.Lists()
}

// DropRepeats keeps the first of equal entries in each row, in place.
func (l *Lists) DropRepeats() {
	const wordBits = 64
	seen := make([]uint64, l.Rows()/wordBits+1) // a bit for each vertex, so it stays in the cache
	l.rewrite(func(row, kept []int32) []int32 {
		rowStart := len(kept)
		for _, w := range row {
			word, bit := uint32(w)/wordBits, uint64(1)<<(uint32(w)%wordBits)
			if seen[word]&bit == 0 {
				seen[word] |= bit
				kept = append(kept, w)
			}
		}
		for _, w := range kept[rowStart:] {
			seen[uint32(w)/wordBits] = 0
		}
		return kept
	})
}

// SortRows sorts each row and drops its repeats, in place.
func (l *Lists) SortRows() {
	l.rewrite(func(row, kept []int32) []int32 {
		slices.Sort(row)
		return append(kept, slices.Compact(row)...)
	})
}

// rewrite replaces each row by what keep appends, which must be no longer.
func (l *Lists) rewrite(keep func(row, kept []int32) []int32) {
	kept := l.entries[:0]
	for v := range l.Rows() {
		row := l.Row(v)
		l.start[v] = len(kept)
		kept = keep(row, kept)
	}
	if l.Rows() > 0 {
		l.start[l.Rows()] = len(kept)
	}
	l.entries = kept
}

// A Builder makes Lists in two passes: Count every entry, Allocate, then Add
// every entry. Each row keeps the order of its Add calls.
type Builder struct {
	// While counting, next[v+2] is the length of row v. Allocate makes next[v+1] its
	// start, and each Add moves that on, until it is the start of row v+1.
	next    []int
	entries []int32
}

// NewBuilder returns a builder of n rows.
func NewBuilder(n int) Builder { return Builder{next: make([]int, n+2)} }

// Count announces one entry of row v.
func (b *Builder) Count(v int) { b.next[v+2]++ }

// Allocate ends the counting pass.
func (b *Builder) Allocate() {
	for i := 2; i < len(b.next); i++ {
		b.next[i] += b.next[i-1]
	}
	b.entries = make([]int32, b.next[len(b.next)-1])
}

// Add appends w to row v.
func (b *Builder) Add(v int, w int32) {
	b.entries[b.next[v+1]] = w
	b.next[v+1]++
}

// Lists returns the finished lists.
func (b *Builder) Lists() *Lists { return New(b.next[:len(b.next)-1], b.entries) }

// AppendConverted appends vertices in another type. Lists and messages hold them as
// int32, and the public API as int.
func AppendConverted[To, From int | int32](to []To, vertices []From) []To {
	length := len(to)
	to = slices.Grow(to, len(vertices))[:length+len(vertices)]
	for i, v := range vertices {
		to[length+i] = To(v)
	}
	return to
}
