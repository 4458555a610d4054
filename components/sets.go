package components

import "slices"

// sets are disjoint sets of the numbers from 0. Each number leads to a lower one in
// its set, or to itself if it is the lowest.
type sets []int32

func newSets(n int) sets {
	s := make(sets, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// join unites the sets of a and b, and reports whether they were two. It is Rem's
// method: it climbs from both at once, and splices the higher path onto the lower.
func (s sets) join(a, b int32) bool {
	for s[a] != s[b] {
		if s[a] < s[b] {
			a, b = b, a
		}
		above := s[a]
		s[a] = s[b]
		if above == a {
			return true
		}
		a = above
	}
	return false
}

// flatten makes each number lead straight to the lowest of its set, and returns how
// many sets there are.
func (s sets) flatten() (count int) {
	for i, above := range s {
		s[i] = s[above]
		if int(above) == i {
			count++
		}
	}
	return count
}

// largest returns the lowest number of a largest set. The sets are flat.
func (s sets) largest() (lowest int32) {
	sizes := make([]int32, len(s))
	for _, set := range s {
		sizes[set]++
	}
	return int32(slices.Index(sizes, slices.Max(sizes)))
}
