package cgm

import (
	"math/big"
	"slices"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/internal/memory"
)

// sumsName is what a refusal for lack of memory calls a vector.
const sumsName = "the list of sums"

// A term is one element of one processor's vector.
type term struct {
	index int
	value big.Int
}

// Sum adds up the processors' vectors of integers of any magnitude, and returns
// the result on all of them. Short vectors and nil elements count as zeros, and
// the result is as long as the longest vector.
//
// Zeros do not travel, except one at the end of a vector, which gives its length.
// So a processor that has nothing to add should give nil, which costs nothing.
//
// Cost: 1 round, h < p times the words of the largest vector.
func Sum(p *bsp.Proc, vector []*big.Int) []*big.Int {
	p.Announce("Sum", 0)
	terms := bsp.ExchangeAll(p, termsOf(vector))

	length := 0
	for i := range terms {
		length = max(length, terms[i].index+1)
	}
	const bytesPerSum = 8 + 32 + 8 // the pointer, the integer and its first word
	p.RequireMemory(bytesPerSum*float64(length), sumsName, "")
	sums := slices.Grow([]*big.Int(nil), length)
	for range length {
		sums = append(sums, new(big.Int))
	}
	for i := range terms {
		sum := sums[terms[i].index]
		sum.Add(sum, &terms[i].value)
	}
	return sums
}

// termsOf returns the terms that a processor sends for its vector.
func termsOf(vector []*big.Int) []term {
	var terms []term
	for i, x := range vector {
		switch {
		case x != nil && x.Sign() != 0:
			terms = memory.Append(terms, term{index: i, value: *x}, sumsName)
		case i == len(vector)-1:
			terms = append(terms, term{index: i})
		}
	}
	return terms
}
