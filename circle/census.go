package circle

import (
	"math"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cgm"
	"github.com/superstep/superstep/circle/internal/sector"
	"github.com/superstep/superstep/internal/memory"
)

// A census is what every processor learns of the chords that all pass to JoinDistributed.
type census struct {
	starts     []int   // as in a Distributed
	before     []int   // by diagram, how many chords the lower ranks pass
	hulls      []Chord // by diagram, from its lowest position to its highest
	mostPassed int     // by any processor
}

const diagramList = "the list of diagrams"

// noHull is the hull of no chords.
var noHull = Chord{Left: math.MaxInt, Right: math.MinInt}

// widen returns the hull with room for both ends of a chord.
func widen(hull, c Chord) Chord {
	return Chord{Left: min(hull.Left, c.Left, c.Right), Right: max(hull.Right, c.Left, c.Right)}
}

// A contribution describes the chords that one processor passes of one diagram.
type contribution struct {
	rank, diagram, chords int
	hull                  Chord
}

// takeCensus takes 1 round.
func takeCensus(p *bsp.Proc, diagrams [][]Chord) census {
	const bytesPerDiagram = 4 * intBytes // its start, those before, and its hull
	p.RequireMemory(bytesPerDiagram*float64(len(diagrams)), diagramList, "")
	c := census{starts: make([]int, len(diagrams)+1), before: make([]int, len(diagrams)), hulls: make([]Chord, len(diagrams))}
	var mine []contribution
	for i, chords := range diagrams {
		c.hulls[i] = noHull
		hull := noHull
		for _, chord := range chords {
			hull = widen(hull, chord)
		}
		if len(chords) > 0 {
			mine = memory.Append(mine, contribution{rank: p.Rank(), diagram: i, chords: len(chords), hull: hull}, diagramList)
		}
	}

	var rank, passed int
	for _, next := range cgm.AllGather(p, mine) {
		c.starts[next.diagram+1] += next.chords
		c.hulls[next.diagram] = widen(c.hulls[next.diagram], next.hull)
		if next.rank < p.Rank() {
			c.before[next.diagram] += next.chords
		}
		if next.rank != rank {
			rank = next.rank
			passed = 0
		}
		passed += next.chords
		c.mostPassed = max(c.mostPassed, passed)
	}
	for i := range diagrams {
		c.starts[i+1] += c.starts[i]
	}
	return c
}

// shifts returns what to add to each diagram's positions so that it lies after the one before.
// The sums may wrap around. If the diagrams do not fit side by side, all shifts are 0.
func (c census) shifts() (shifts []int, fit bool) {
	shifts = memory.Make[int](len(c.hulls), diagramList)
	if len(c.hulls) == 1 {
		return shifts, true
	}
	free := math.MinInt // the lowest position that is not taken
	for i, hull := range c.hulls {
		if hull == noHull {
			continue
		}
		width := uint(hull.Right - hull.Left)
		if width >= uint(math.MaxInt-free) {
			clear(shifts)
			return shifts, false
		}
		shifts[i] = free - hull.Left
		free += int(width) + 1
	}
	return shifts, true
}

// number returns this processor's chords, shifted and with their numbers in the whole.
func (c census) number(p *bsp.Proc, diagrams [][]Chord, shifts []int) []sector.Chord {
	passed := 0
	for _, chords := range diagrams {
		passed += len(chords)
	}
	p.RequireMemory(float64(sector.ChordBytes)*float64(passed), "a share of the chords", "use more processors")
	block := make([]sector.Chord, 0, passed)
	for i, chords := range diagrams {
		for k, chord := range chords {
			block = append(block, sector.Chord{
				Left:   min(chord.Left, chord.Right) + shifts[i],
				Right:  max(chord.Left, chord.Right) + shifts[i],
				Number: c.starts[i] + c.before[i] + k,
			})
		}
	}
	return block
}
