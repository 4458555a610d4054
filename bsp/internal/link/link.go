// Package link is the contract between package bsp and the machines under it.
// It is internal so that the contract can change.
package link

// A Network connects a fixed number of processors.
type Network interface {
	Size() int
	// InOneProcess reports whether all processors live in this process. If not,
	// each has a process to itself.
	InOneProcess() bool
	// Launch calls body for each processor that lives in this process, and
	// returns when all of those calls have.
	Launch(body func(Port)) error
}

// A Port is one processor's connection to its team: the processors that take
// their steps together. A step is an Offer and then a Finish, on all of them.
type Port interface {
	// Rank returns the processor's place in the team.
	Rank() int
	// Steps returns how many steps this port has finished. It is safe for
	// concurrent use.
	Steps() uint64

	// Offer waits until the whole team has made its offers, and returns their
	// tally. The header and the load must stay unchanged, and the tally is valid,
	// until Finish.
	//
	// If two headers conflict while other processors are still at work, the team
	// gets a notice without waiting for those.
	Offer(h *Header, load *Load) *Tally
	// The Inbox may be used only in a step whose tally serves this processor, which
	// must then receive every arrival.
	Inbox
	// Open returns a port to a new team, of the group in the load. All its members
	// call it in the step that serves their offers of kind Start.
	Open() Port
	// Finish ends the step. It returns when the data has arrived, and the load is
	// free.
	Finish()
	// Close releases a port that Open returned.
	Close()

	// Notify delivers n to the whole team, this processor included, whatever they
	// are doing. It is safe for concurrent use.
	Notify(n Notice)
	// Listen sets the function, called from any goroutine, that takes notices. It
	// also gets those that came too early for it.
	Listen(func(Notice))
}

// An Inbox is the parcels that a step brings to one processor. What is received
// has been copied by the end of Finish.
type Inbox interface {
	// DenseSizes stores the bytes of each member's part, in a Dense step.
	DenseSizes(sizes []int)
	// ReceiveDense fills parts of those sizes.
	ReceiveDense(into Parts)

	// Arrivals returns the number of parcels in a Sparse or All step. They are in the
	// order of their senders. An All step may leave out the empty ones.
	Arrivals() int
	// Arrival returns the size of a parcel in bytes, and its sender's rank in the group.
	Arrival(i int) (sender, size int)
	// Receive fills a buffer of that size.
	Receive(i int, into []byte)
	// Joined returns all parcels of an All step laid end to end, if the machine
	// has them so. They need not be received then. They are read-only, and outlive
	// the step.
	Joined() (data []byte, ok bool)

	// Drop takes the place of receiving, for a processor that has no room for its parcels.
	Drop()
}

// A Notice warns that the run at Depth is going to fail in the team's step
// number Step.
type Notice struct {
	Step  uint64
	Depth uint32
}

// Covers reports whether n makes other redundant.
func (n Notice) Covers(other Notice) bool { return n.Step == other.Step && n.Depth <= other.Depth }
