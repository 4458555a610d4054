package bsp

import (
	"time"

	"github.com/superstep/superstep/bsp/internal/link"
	"github.com/superstep/superstep/internal/memory"
)

// A round is an exchange in progress, between beginRound and end.
type round struct {
	link.Inbox
	p       *Proc
	call    activity
	arrived time.Time // if it is logged
}

// beginRound offers the processor's load, and waits until the whole group has
// come. It does not return if the run fails.
func (p *Proc) beginRound(kind link.Kind, e *element) *round {
	self, s := p.self, p.scope()
	r := &self.round
	r.Inbox, r.p = s.team.port, p
	if p.uncounted {
		self.load.Members, self.load.Sender = nil, p.rank
		self.header = link.Header{Members: uint32(p.size), Kind: kind}
		self.offer(s.team)
		return r
	}
	if s.failure != nil {
		self.load.Clear()
		p.Fail(s.failure)
	}
	if s.logged {
		r.arrived = time.Now()
	}
	r.call.kind, r.call.announcement, r.call.element = kind, self.announced, e
	self.announced = announcement{}
	state, cause := self.contextState()
	if !p.meet(&r.call, state, cause) {
		p.Fail(s.failure)
	}
	return r
}

// end waits until the data has arrived. Received is the bytes from the others.
func (r *round) end(received int) {
	self, s := r.p.self, r.p.scope()
	self.finishStep(s.team)
	if s.logged && !r.p.uncounted {
		self.record(r, r.sent(), received)
	}
	self.load.Clear()
}

// inboxName is what a refusal calls an inbox.
const inboxName = "the data of a round"

// makeInbox returns room for so many values to arrive in. If they do not fit, the processor
// leaves the round without them, and fails the run. The runtime's own steps cannot fail.
func makeInbox[T any](r *round, count int) []T {
	if r.p.uncounted {
		return make([]T, count)
	}
	values, err := memory.Allocate[T](count, inboxName)
	if err != nil {
		r.Drop()
		r.end(0)
		r.p.Fail(err)
	}
	return values
}

// sent returns the bytes of the load that went to other processors.
func (r *round) sent() int {
	load := &r.p.self.load
	total := len(load.All) * (r.p.size - 1)
	for rank := range load.Dense.Len() {
		if rank != load.Sender {
			total += load.Dense.Size(rank)
		}
	}
	for _, parcel := range load.Sparse {
		if parcel.To != load.Sender {
			total += len(parcel.Data)
		}
	}
	return total
}

// sizes returns the bytes of all arrivals, and of those from other processors.
func (r *round) sizes() (total, fromOthers int) {
	for i := range r.Arrivals() {
		sender, size := r.Arrival(i)
		total += size
		if sender != r.p.rank {
			fromOthers += size
		}
	}
	return total, fromOthers
}
