//go:build mpi

package mpi

import (
	"cmp"
	"slices"
	"sync/atomic"
	"time"

	"github.com/superstep/superstep/bsp/internal/digest"
	"github.com/superstep/superstep/bsp/internal/link"
	"github.com/superstep/superstep/bsp/mpi/internal/route"
)

// A port is this rank's place in a team. All teams use the one communicator and
// the same tags: any two ranks take their common steps in the same order, and MPI
// keeps the order of messages between them.
type port struct {
	network *network
	team    uint64
	ranks   []int32 // of the machine, for each rank of the team
	steps   atomic.Uint64
	listener

	header   *link.Header
	load     *link.Load
	router   route.Router
	tally    link.Tally
	large    []link.Parcel // to send once the step is served, to ranks of the team
	arrivals []arrival
	posts    bool // whether the step has parcels that do not ride

	// The two halves of a step, bound once so that a step allocates nothing.
	agree, complete func()
}

type arrival struct {
	sender, size int
	place        int    // among the arrivals, before they are sorted
	here         []byte // the parcel, if it rode or is this rank's own
	into         []byte // where it is to be received otherwise
}

func (n *network) openPort(team uint64, ranks []int32, rank int) *port {
	p := &port{network: n, team: team, ranks: ranks, router: route.Router{Rank: rank, Size: len(ranks)}}
	p.agree, p.complete = p.agreeOnStep, p.completeParcels
	n.mu.Lock()
	defer n.mu.Unlock()
	n.ports = append(n.ports, p)
	return p
}

func (p *port) Rank() int { return p.router.Rank }

func (p *port) Steps() uint64 { return p.steps.Load() }

func (p *port) Offer(h *link.Header, load *link.Load) *link.Tally {
	p.header, p.load = h, load
	p.router.Begin(h)
	p.postLoad()
	p.network.thread.do(p.agree)
	p.collectArrivals()
	return &p.tally
}

func (p *port) postLoad() {
	load := p.load
	for rank := range load.Dense.Len() {
		if part := load.Dense.Bytes(rank); len(part) > 0 {
			p.post(rank, part)
		}
	}
	for _, parcel := range load.Sparse {
		p.post(parcel.To, parcel.Data)
	}
	if len(load.All) == 0 {
		return
	}
	if load.Members == nil {
		p.postToEveryone(load.All)
		return
	}
	for rank := range load.Members {
		p.post(rank, load.All)
	}
}

// post addresses a parcel to a rank of the group.
func (p *port) post(to int, parcel []byte) {
	if to == p.load.Sender {
		p.arrive(to, len(parcel), parcel)
		return
	}
	receiver := p.load.TeamRank(to)
	if rides := p.router.Post(p.header.Group, p.load.Sender, receiver, parcel); !rides {
		p.large = append(p.large, link.Parcel{To: receiver, Data: parcel})
	}
}

func (p *port) postToEveryone(parcel []byte) {
	p.arrive(p.load.Sender, len(parcel), parcel)
	if rides := p.router.Post(p.header.Group, p.load.Sender, route.Everyone, parcel); rides {
		return
	}
	// Each rank starts with its neighbour, so that they do not all start with rank 0.
	for i := 1; i < len(p.ranks); i++ {
		p.large = append(p.large, link.Parcel{To: p.router.Above(i), Data: parcel})
	}
}

func (p *port) arrive(sender, size int, here []byte) {
	place := len(p.arrivals)
	p.arrivals = slices.Grow(p.arrivals, 1)[:place+1] // Finish has cleared it
	a := &p.arrivals[place]
	a.sender, a.size, a.place, a.here = sender, size, place, here
}

// agreeOnStep makes the hops, and then sends the large parcels if the step is served.
func (p *port) agreeOnStep() {
	w, size := p.network.wire, len(p.ranks)
	var patience patience
	for hop := 1; hop < size; hop *= 2 {
		to, from := p.ranks[p.router.Above(hop)], p.ranks[p.router.Above(size-hop)]
		for complete := w.swap(int(to), int(from), p.router.Pack(hop)); !complete; complete = w.wait() {
			p.bide(&patience)
		}
		p.router.Unpack(w.swapped())
	}
	p.router.Tally(&p.tally)
	if p.tally.Verdict(p.header) != link.Served {
		return
	}
	for _, parcel := range p.large {
		w.send(int(p.ranks[parcel.To]), parcel.Data)
		p.posts = true
	}
}

// patience is the state of a wait for slower ranks.
type patience struct {
	since    time.Time
	reported bool
}

const (
	spinTime     = 20 * time.Millisecond  // after which a wait leaves the core to ranks that have work
	longestSleep = 2 * time.Millisecond   // between two looks
	reportTime   = 100 * time.Millisecond // after which it tells rank 0 what it waits for
)

// bide passes a moment of a wait. A long one sleeps for a hundredth of its length
// at a time.
func (p *port) bide(wait *patience) {
	if wait.since.IsZero() {
		wait.since = time.Now()
	}
	waited := time.Since(wait.since)
	if waited < spinTime {
		return
	}
	if waited > reportTime && !wait.reported {
		wait.reported = true
		p.reportWaiting()
	}
	p.network.exchangeBulletins()
	time.Sleep(min(waited/100, longestSleep))
}

func (p *port) collectArrivals() {
	for e, parcel := range p.router.Delivered() {
		// A sender that waits in another group will post again.
		if e.Group == p.header.Group && int(e.Sender) != p.load.Sender {
			p.arrive(int(e.Sender), int(e.Size), parcel)
		}
	}
	if p.header.Kind != link.Dense {
		slices.SortFunc(p.arrivals, func(a, b arrival) int { return cmp.Or(a.sender-b.sender, a.place-b.place) })
	}
}

func (p *port) DenseSizes(sizes []int) {
	clear(sizes)
	for _, a := range p.arrivals {
		sizes[a.sender] = a.size
	}
}

func (p *port) ReceiveDense(into link.Parts) {
	for i := range p.arrivals {
		p.Receive(i, into.Bytes(p.arrivals[i].sender))
	}
}

func (p *port) Arrivals() int { return len(p.arrivals) }

func (p *port) Arrival(i int) (sender, size int) { return p.arrivals[i].sender, p.arrivals[i].size }

func (p *port) Receive(i int, into []byte) {
	a := &p.arrivals[i]
	if len(a.here) == a.size {
		copy(into, a.here)
		return
	}
	a.into, p.posts = into, true
}

func (p *port) Joined() ([]byte, bool) { return nil, false }

// Drop must still take the parcels, since they are on their way.
func (p *port) Drop() {
	p.network.thread.do(func() {
		for _, a := range p.arrivals {
			if len(a.here) < a.size {
				p.network.wire.drop(p.machineRank(a.sender), a.size)
			}
		}
	})
}

// machineRank converts a rank of the group.
func (p *port) machineRank(rank int) int { return int(p.ranks[p.load.TeamRank(rank)]) }

func (p *port) Finish() {
	if p.posts {
		p.network.thread.do(p.complete)
	}
	clear(p.large)
	clear(p.arrivals)
	p.large = p.large[:0]
	p.arrivals = p.arrivals[:0]
	p.posts = false
	p.steps.Add(1)
}

func (p *port) completeParcels() {
	w := p.network.wire
	for _, a := range p.arrivals {
		if a.into != nil {
			w.receive(p.machineRank(a.sender), a.into)
		}
	}
	w.completeParcels()
}

func (p *port) Open() link.Port {
	ranks := make([]int32, len(p.load.Members))
	for rank, member := range p.load.Members {
		ranks[rank] = p.ranks[member]
	}
	team := digest.Word(digest.Word(p.team, p.Steps()), p.header.Group)
	return p.network.openPort(team, ranks, p.load.Sender)
}

func (p *port) Close() {
	n := p.network
	n.mu.Lock()
	defer n.mu.Unlock()
	p.heed = nil
	n.ports = slices.DeleteFunc(n.ports, func(open *port) bool { return open == p })
	n.bulletins = slices.DeleteFunc(n.bulletins, func(b bulletin) bool { return b.team == p.team })
}
