package sweep

import (
	"math/big"
	"slices"
	"time"

	"github.com/superstep/superstep/bsp"
)

// A Journal lets a count stop after any few bundles, and go on in a later run. It speaks only of
// sources, so that run may form other lanes and bundles.
type Journal interface {
	// IsFresh reports whether no earlier run has counted anything.
	IsFresh() bool
	// IsDone reports whether an earlier run has counted the cliques that start at a chord.
	IsDone(source int32) bool
	// IsDue reports whether the journal is waiting for a record.
	IsDue() bool
	// Record takes the counts of the cliques that start at some sources: by size, or else one
	// total. It may take rounds, and must not keep its arguments.
	Record(sources []int32, counts []*big.Int)
}

// Resume counts this processor's share of the wanted cliques that a journal lacks, after at most
// 1 round. A chord at which no clique starts may go unrecorded.
func Resume(p *bsp.Proc, l Line, wanted Sizes, bySize bool, journal Journal) {
	l.divideAmong(p, allSources(l).withoutPools()).resume(wanted, bySize, journal)
}

// Resume is the function of that name for all of a strip's sources, and takes no round.
func (strip Strip) Resume(p *bsp.Proc, wanted Sizes, bySize bool, journal Journal) {
	strip.shareAmong(p, strip.sources().withoutPools()).resume(wanted, bySize, journal)
}

func (s *share) resume(wanted Sizes, bySize bool, journal Journal) {
	isDone := func(source int32) bool { return journal.IsDone(s.base + source) }
	if !journal.IsFresh() {
		s.dropSources(isDone)
	}

	t := s.newTally(wanted, bySize)
	var sources []int32
	addSource := func(source int32) { sources = append(sources, s.base+source) }
	recorded := time.Now()
	record := func() {
		journal.Record(sources, t.take())
		sources = sources[:0]
		recorded = time.Now()
	}
	for _, v := range s.ownLone {
		if !isDone(v) {
			addSource(v)
		}
	}
	t.addLone(len(sources))
	for _, c := range s.takeSoleCliques().list {
		t.addSole(c)
		addSource(c.source)
	}
	if len(sources) > 0 {
		record()
	}

	batches := s.formBatches()
	s.eachBundle(func(w *worker) {
		t.addBundle(w)
		batches[0].bundles--
		if batches[0].bundles > 0 {
			return
		}
		for i := range batches[0].lanes {
			s.eachSource(&batches[0].lanes[i], addSource)
		}
		batches = batches[1:]
		if len(batches) == 0 || journal.IsDue() || time.Since(recorded) > mostUnrecorded {
			record()
		}
	})
}

// mostUnrecorded is the work that an interrupt may lose. A record costs as much as a light bundle.
const mostUnrecorded = 10 * time.Millisecond

// A batch is some consecutive bundles, which hold all the cliques of some sources.
type batch struct {
	bundles int
	lanes   []lane // as they were before pooling, so each source is in one
}

// Each batch of pooled lanes may visit all sinks, so there are at most mostPools of them. A
// smaller share pools leastPooled lanes at a time.
const (
	mostPools   = 128
	leastPooled = 1024
)

// formBatches pools the share's lanes, but only within batches. A bundle that has no lane with
// many sinks is a batch of its own.
func (s *share) formBatches() (batches []batch) {
	k := s.newPooler()
	var (
		bundles []bundle
		long    []lane
	)
	for _, b := range s.bundles {
		if slices.ContainsFunc(b, k.isLong) {
			long = append(long, b...)
		} else {
			bundles = append(bundles, b)
			batches = append(batches, batch{bundles: 1, lanes: b})
		}
	}
	sortByFloor(long)
	for lanes := range slices.Chunk(long, max(leastPooled, len(long)/mostPools+1)) {
		pooled := cluster(k.poolLanes(lanes))
		bundles = append(bundles, pooled...)
		batches = append(batches, batch{bundles: len(pooled), lanes: lanes})
	}
	s.bundles = bundles
	return batches
}

// dropSources takes some sources out of the share's lanes.
func (s *share) dropSources(isDropped func(source int32) bool) {
	s.dropLanes(func(l *lane) bool {
		s.dropFromLane(l, isDropped)
		return l.sources == none
	})
}

// dropFromLane shrinks the lane's rectangle to the sources that stay.
func (s *share) dropFromLane(l *lane, isDropped func(source int32) bool) {
	old := *l
	l.sources, l.first = none, l.top
	link := &l.sources
	s.eachSource(&old, func(source int32) {
		if !isDropped(source) {
			*link = source
			link = &s.nextSource[source]
			l.first, l.floor = min(l.first, source), s.Right[source]
		}
	})
}
