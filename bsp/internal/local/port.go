package local

import (
	"bytes"
	"sync"
	"sync/atomic"

	"github.com/superstep/superstep/bsp/internal/link"
)

// A port is one goroutine's place on a board.
type port struct {
	board *board
	rank  int
	steps atomic.Uint64
	heed  func(link.Notice) // guarded by board.mu

	header   *link.Header
	load     *link.Load // which the others read in an All step
	found    findings
	tally    link.Tally // if all headers are alike
	arrivals []*envelope

	// Even and odd steps each have their own, because without a second barrier a
	// goroutine may be one step ahead of another.
	offices [2]postOffice

	shared sharedByGroup // if this goroutine is the first of its group

	_ [64]byte // keeps the ports off each other's cache lines
}

// sharedByGroup is made once in a step, by whichever member needs it first.
type sharedByGroup struct {
	once   sync.Once
	joined []byte
	board  *board
}

// fewMembers is the largest group whose members each copy from all the others in
// an All step. In a larger one they copy from one place.
const fewMembers = 16

func (p *port) Rank() int { return p.rank }

func (p *port) Steps() uint64 { return p.steps.Load() }

func (p *port) Offer(h *link.Header, load *link.Load) *link.Tally {
	p.header, p.load = h, load
	mine := dataIsLent
	switch h.Kind {
	case link.Dense:
		p.board.outboxes[p.rank] = load.Dense
	case link.Sparse, link.End:
		mine = p.postEnvelopes()
	}
	p.found = p.board.meet(h, p.Steps(), mine)
	p.emptyMailbox()
	if p.found&headersDiffer != 0 {
		return &p.board.tally
	}
	p.tally.Unanimous(h, len(p.board.ports))
	return &p.tally
}

func (p *port) member(rank int) *port { return &p.board.ports[p.load.TeamRank(rank)] }

func (p *port) DenseSizes(sizes []int) {
	outboxes, load := p.board.outboxes, p.load
	for sender := range sizes {
		sizes[sender] = outboxes[load.TeamRank(sender)].Size(load.Sender)
	}
}

func (p *port) ReceiveDense(into link.Parts) {
	outboxes, load := p.board.outboxes, p.load
	for sender := range into.Len() {
		if into.Size(sender) > 0 {
			copy(into.Bytes(sender), outboxes[load.TeamRank(sender)].Bytes(load.Sender))
		}
	}
}

func (p *port) Arrivals() int {
	if p.header.Kind == link.Sparse {
		return len(p.arrivals)
	}
	return int(p.header.Members)
}

func (p *port) arrival(i int) (sender int, data []byte) {
	if p.header.Kind == link.Sparse {
		return p.arrivals[i].sender, p.arrivals[i].data
	}
	return i, p.member(i).load.All
}

func (p *port) Arrival(i int) (sender, size int) {
	sender, data := p.arrival(i)
	return sender, len(data)
}

func (p *port) Receive(i int, into []byte) {
	_, data := p.arrival(i)
	copy(into, data)
}

// Drop has nothing to do, since parcels stay with their senders until they are received.
func (p *port) Drop() {}

func (p *port) Joined() ([]byte, bool) {
	if p.header.Members <= fewMembers {
		return nil, false
	}
	shared := &p.member(0).shared
	shared.once.Do(func() {
		parts := make([][]byte, p.header.Members)
		for rank := range parts {
			parts[rank] = p.member(rank).load.All
		}
		shared.joined = bytes.Join(parts, nil)
	})
	return shared.joined, true
}

func (p *port) Open() link.Port {
	shared := &p.member(0).shared
	shared.once.Do(func() { shared.board = newBoard(int(p.header.Members)) })
	return &shared.board.ports[p.load.Sender]
}

func (p *port) Finish() {
	if p.found != 0 {
		p.board.part()
	}
	switch p.header.Kind {
	case link.Dense:
		p.board.outboxes[p.rank] = link.Parts{}
	case link.Sparse:
		if p.found != 0 {
			clear(p.offices[p.Steps()%2].envelopes) // lets go of what was lent
		}
	case link.All, link.Start:
		p.shared = sharedByGroup{}
	}
	p.steps.Add(1)
}

func (p *port) Close() { p.Listen(nil) }

func (p *port) Notify(n link.Notice) {
	p.board.mu.Lock()
	defer p.board.mu.Unlock()
	p.board.notify(n)
}

func (p *port) Listen(heed func(link.Notice)) {
	p.board.mu.Lock()
	defer p.board.mu.Unlock()
	p.heed = heed
	if heed == nil {
		return
	}
	for _, n := range p.board.notices {
		heed(n)
	}
}
