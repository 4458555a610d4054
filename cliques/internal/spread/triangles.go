package spread

// An arc matters to the search only if its two ends have a later neighbour in common. Then
// the tail's candidates are joined, and the tail may extend cliques of the head. In a sparse
// graph few arcs do. So the tail's owner first sends the head's owner a short fingerprint
// of each candidate. Equal fingerprints of different vertices only cost some time.

import (
	"slices"

	"github.com/superstep/superstep/internal/csr"
)

type fingerprint uint16

const fingerprintBits = 16

func fingerprintOf(a address) fingerprint { return fingerprint(hash(a) >> (64 - fingerprintBits)) }

// A survey holds all probes from one processor to another. Each probe has its part of the
// fingerprints and of the heads, in order.
type survey struct {
	probes       []probe
	fingerprints []fingerprint
	heads        []address
	// matter answers the survey before, with the tails of the arcs that may matter. Riding
	// here, it takes no round of its own.
	matter []address
}

// A probe asks about some arcs of one tail.
type probe struct {
	tail         address
	fingerprints int32 // how many it has
	firstHead    int32 // its heads end where those of the next probe begin
}

// headsOf returns where the heads of a probe begin and end.
func (v *survey) headsOf(probe int) (lo, hi int) {
	hi = len(v.heads)
	if probe+1 < len(v.probes) {
		hi = int(v.probes[probe+1].firstHead)
	}
	return int(v.probes[probe].firstHead), hi
}

func surveyBytes(surveys []survey) (bytes int) {
	for _, s := range surveys {
		bytes += bytesOf(s.probes) + bytesOf(s.fingerprints) + bytesOf(s.heads) + bytesOf(s.matter)
	}
	return bytes
}

// A surveyor is one processor's memory for probing and answering.
type surveyor struct {
	*Graph
	fingerprints []fingerprint // of the entries of later, and a step of spare ones
	surveys      *post[survey]
	draft        *draft // of earlier

	marked [1 << fingerprintBits / 64]uint64 // the fingerprints of the probe being answered
	heads  []int32                           // the indices of those in the survey being answered
}

// surveyFor returns the next survey that goes to a rank.
func (s *surveyor) surveyFor(rank int) *survey {
	v, isNew := s.surveys.only(rank)
	if isNew {
		*v = survey{v.probes[:0], v.fingerprints[:0], v.heads[:0], v.matter[:0]}
	}
	return v
}

// findTriangles sets earlier and inTriangle. It takes two rounds, and one for each batch.
func (g *Graph) findTriangles() {
	s := &surveyor{
		Graph: g, fingerprints: make([]fingerprint, len(g.later.entries)+stepLength),
		surveys: newPost[survey](g.proc), draft: g.newDraft(),
	}
	for i, a := range g.later.entries {
		s.fingerprints[i] = fingerprintOf(a)
	}
	g.inTriangle = make([]bool, len(g.degrees))
	tails := make([]int32, 0, len(g.degrees))
	for index := range scattered(len(g.degrees)) {
		if len(g.later.at(index)) > 1 {
			tails = append(tails, int32(index))
		}
	}
	batches := append(g.batches(tails, g.probesCost), nil) // an empty one carries the last answers
	for _, batch := range batches {
		for tails := range slices.Chunk(batch, tailsInCache) {
			loadLists(tails, s.later.start, s.later.entries)
			loadLists(tails, s.later.start, s.fingerprints)
			for _, index := range s.byLength(tails) {
				s.probe(int(index))
			}
		}
		surveys, surveysHeld := s.surveys.exchange(surveyBytes)
		for _, m := range surveys {
			s.answer(m.Rank, &m.Data[0])
			for _, tail := range m.Data[0].matter {
				g.inTriangle[g.index(tail)] = true
			}
		}
		g.hold(surveysHeld + bytesOf(s.fingerprints) + bytesOf(s.marked[:]) + bytesOf(s.heads) + s.draft.bytes() + bytesOf(tails))
		g.proc.Gauge().Advance(int64(len(batch)))
	}
	draft := s.draft
	g.earlier = draft.sort(len(g.degrees))
	g.hold(draft.bytes())
}

// tailsInCache is how many tails are put in order at a time.
const tailsInCache = 256

// probesCost returns the most bytes that a tail adds to the surveys of a batch.
func (g *Graph) probesCost(index int) int {
	heads := len(g.later.at(index))
	return min(heads, g.proc.Size())*(sizeOf[probe]()+heads*sizeOf[fingerprint]()) + heads*sizeOf[address]()
}

// byLength returns the tails with those that have equally few arcs together. The loops over
// their fingerprints, here and at the heads' owners, then end where the processor expects.
func (s *surveyor) byLength(tails []int32) []int32 {
	const lengths = 32
	b := csr.NewBuilder(lengths)
	for _, index := range tails {
		b.Count(min(len(s.later.at(int(index))), lengths-1))
	}
	b.Allocate()
	for _, index := range tails {
		b.Add(min(len(s.later.at(int(index))), lengths-1), index)
	}
	return b.Lists().Entries()
}

func (s *surveyor) fingerprintsOf(index int) []fingerprint {
	return s.fingerprints[s.later.start[index]:s.later.start[index+1]]
}

// probe asks about the arcs of a tail. Of those to hubs it assumes the worst.
func (s *surveyor) probe(index int) {
	tail := s.addressAt(index)
	fingerprints := s.fingerprintsOf(index)
	hubs := 0
	for _, a := range s.later.at(index) {
		if s.isHub(a) {
			hubs++
			continue
		}
		v := s.surveyFor(s.rank(a))
		if len(v.probes) == 0 || v.probes[len(v.probes)-1].tail != tail {
			v.probes = append(v.probes, probe{tail, int32(len(fingerprints)), int32(len(v.heads))})
			v.fingerprints = append(v.fingerprints, fingerprints...)
		}
		v.heads = append(v.heads, a)
	}
	if hubs > 1 {
		s.inTriangle[index] = true
	}
}

// probesInCache is how many probes have their heads' lists loaded at a time. Those of a whole
// survey would leave the nearest cache again before their turn.
const probesInCache = 32

// answer notes the arcs of a rank's survey that may matter, and tells it their tails.
func (s *surveyor) answer(rank int, v *survey) {
	s.proc.Check()
	s.findHeads(v.heads)

	fingerprints := v.fingerprints
	for i, probe := range v.probes {
		if i%probesInCache == 0 {
			_, end := v.headsOf(min(i+probesInCache, len(v.probes)) - 1)
			loadLists(s.heads[probe.firstHead:end], s.later.start, s.fingerprints)
		}
		own := fingerprints[:probe.fingerprints]
		for _, f := range own {
			s.marked[f/64] |= 1 << (f % 64)
		}
		anyMatters := false
		lo, hi := v.headsOf(i)
		for _, head := range s.heads[lo:hi] {
			if s.anyMarked(s.fingerprintsOf(int(head))) {
				s.draft.add(int(head), probe.tail)
				anyMatters = true
			}
		}
		if anyMatters {
			reply := s.surveyFor(rank)
			reply.matter = append(reply.matter, probe.tail)
		}
		for _, f := range own {
			s.marked[f/64] = 0
		}
		fingerprints = fingerprints[probe.fingerprints:]
	}
	s.proc.Gauge().Work(int64(len(v.fingerprints) + len(v.heads)))
}

func (s *surveyor) findHeads(addresses []address) {
	s.heads = slices.Grow(s.heads[:0], len(addresses))[:len(addresses)]
	for i, a := range addresses {
		s.heads[i] = int32(s.index(a))
	}
}

// stepLength is how many fingerprints anyMarked tries at once.
const stepLength = 8

// anyMarked takes whole steps, to spare a branch that could not be predicted. So it also
// tries a few fingerprints that follow the list, which is on the safe side.
func (s *surveyor) anyMarked(list []fingerprint) bool {
	for i := 0; i < len(list); i += stepLength {
		f := (*[stepLength]fingerprint)(list[i : i+stepLength])
		low := s.mark(f[0]) | s.mark(f[1]) | s.mark(f[2]) | s.mark(f[3])
		high := s.mark(f[4]) | s.mark(f[5]) | s.mark(f[6]) | s.mark(f[7])
		if (low|high)&1 == 1 {
			return true
		}
	}
	return false
}

// mark returns a word whose lowest bit says whether a fingerprint is marked.
func (s *surveyor) mark(f fingerprint) uint64 { return s.marked[f/64] >> (f % 64) }
