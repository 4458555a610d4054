package sweep

import (
	"math/bits"
	"math/rand/v2"
)

// A shape is a diagram in the making.
type shape struct{ left, right []int }

func (s *shape) add(left, right int) {
	s.left = append(s.left, left)
	s.right = append(s.right, right)
}

func (s *shape) line() Line {
	l, _, _ := Arrange(s.left, s.right)
	return l
}

// mirrored reads the line from its other end.
func (s *shape) mirrored() *shape {
	m := &shape{}
	for i := range s.left {
		m.add(-s.right[i], -s.left[i])
	}
	return m
}

// stairs has two nests, in which chord i of the first crosses chords 0 to i of the second.
func stairs(n int) *shape {
	s := &shape{}
	for i := range n {
		s.add(n-1-i, n+2*i+1)
		s.add(n+2*i, 4*n-i)
	}
	return s
}

// withHub adds a chord to stairs(n) that lies between the two nests in every clique.
func (s *shape) withHub(n int) *shape {
	for i := range s.left {
		s.left[i], s.right[i] = 2*s.left[i], 2*s.right[i]
	}
	s.add(2*n-1, 6*n+1)
	return s
}

// funnel has a nest of n sources, a hub, and a nest of n of its successors, of which the sources cross only one.
func funnel(n int) *shape {
	s := &shape{}
	s.add(n, 4*n)
	s.add(n+1, 9*n)
	for i := range n {
		s.add(n-1-i, n+2+i)
		s.add(2*n+2+i, 9*n-1-i)
	}
	return s
}

// band has two nests, in which chord i of the first crosses about width chords of the second.
func band(n, width int) *shape {
	s := &shape{}
	for i := range n {
		s.add(-2*i, 4*n+2*i)
		s.add(-2*(i-width)+1, 4*n+2*i+1+2*width)
	}
	return s
}

// sliding has n chords, of which each crosses the next k.
func sliding(n, k int) *shape {
	s := &shape{}
	for i := range n {
		s.add(8*i, 8*(i+k)+4)
	}
	return s
}

// circulant is sliding round the whole circle, so the last chords cross the first.
func circulant(n, k int) *shape {
	s := sliding(n, k)
	for i := n - k; i < n; i++ {
		s.left[i], s.right[i] = s.right[i]-8*n, s.left[i]
	}
	return s
}

// withTabs adds to sliding a short chord over each right end.
func (s *shape) withTabs() *shape {
	for _, end := range s.right {
		s.add(end-1, end+1)
	}
	return s
}

// layers has nests of the given sizes, which all cross each other.
func layers(sizes ...int) *shape {
	s := &shape{}
	for layer, size := range sizes {
		for range size {
			s.add(layer, len(sizes)+layer)
		}
	}
	return s
}

// nests has a nest in place of each chord of a random diagram. Their ends are so far apart
// that about so many nests overlap.
func nests(random *rand.Rand, count, size, overlap int) *shape {
	s := &shape{}
	for range count {
		a, b := random.IntN(2*count*size), random.IntN(2*count*size)
		for i := range size {
			s.add(min(a, b)-i*overlap, max(a, b)+i*overlap+1)
		}
	}
	return s
}

// bitReversal is the permutation on which every merge finds the most to do, with a nest for each chord.
func bitReversal(levels, size int) *shape {
	s := &shape{}
	for i := range uint32(1) << levels {
		for range size {
			s.add(int(i), 1<<levels+int(bits.Reverse32(i)>>(32-levels)))
		}
	}
	return s
}

// rake has a clique of n chords, and a short chord over the right end of each.
func rake(n int) *shape {
	s := &shape{}
	for i := range n {
		s.add(i, n+3*i+1)
		s.add(n+3*i, n+3*i+2)
	}
	return s
}

// bridges has n short chords in a row, and a few long ones over them.
func bridges(n, long int) *shape {
	random := rand.New(rand.NewPCG(1, 5))
	s := &shape{}
	for i := range n {
		s.add(16*i, 16*i+random.IntN(160))
	}
	for range long {
		s.add(random.IntN(8*n), 8*n+random.IntN(8*n))
	}
	return s
}

// detours has one source and one sink. Between them a clique takes a single chord, or else k
// steps, each of one chord or of two. So C(k, i) cliques have 2 + k + i chords, and one has 3.
func detours(k int) *shape {
	s := &shape{}
	right := 4*k + 10 // past all left ends
	s.add(0, right)
	s.add(1, right+3*k+1)
	for i := range k {
		left, step := 2+3*i, right+1+3*i
		s.add(left, step+2)
		s.add(left+1, step)
		s.add(left+2, step+1)
	}
	s.add(3*k+2, right+3*k+2)
	return s
}
