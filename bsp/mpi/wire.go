//go:build mpi

package mpi

/*
#cgo linux CFLAGS: -I/usr/lib/x86_64-linux-gnu/openmpi/include -I/usr/lib/aarch64-linux-gnu/openmpi/include
#cgo LDFLAGS: -lmpi
#include <stdlib.h>
#include "wire.h"
*/
import "C"

import (
	"runtime"
	"sync"
	"unsafe"
)

const bulletinBytes = C.int(unsafe.Sizeof(bulletin{}))

// A wire is the calls of wire.h, one at a time. Ranks are those of the machine.
type wire struct {
	mu     sync.Mutex
	c      *C.wire
	pinner runtime.Pinner // holds the posted parcels in place
}

// openWire is collective over the given world ranks, or all if there are none.
func openWire(worldRanks []int32) *wire {
	return &wire{c: C.wire_open((*C.int32_t)(unsafe.SliceData(worldRanks)), C.int(len(worldRanks)))}
}

func (w *wire) close() {
	w.mu.Lock()
	defer w.mu.Unlock()
	C.wire_close(w.c, bulletinBytes)
	w.c = nil
}

func (w *wire) rank() int { return int(w.c.rank) }

func (w *wire) size() int { return int(w.c.size) }

// messages returns how many this rank has sent.
func (w *wire) messages() int {
	w.mu.Lock()
	defer w.mu.Unlock()
	return int(w.c.messages)
}

func (w *wire) callsFromOtherThreads() int {
	w.mu.Lock()
	defer w.mu.Unlock()
	return int(w.c.foreign_calls)
}

func (w *wire) swap(to, from int, packet []byte) (complete bool) {
	w.mu.Lock()
	handle := C.uintptr_t(uintptr(unsafe.Pointer(w.c)))
	complete = C.wire_swap(handle, C.int(to), C.int(from), (*C.uchar)(&packet[0]), C.int64_t(len(packet))) != 0
	w.mu.Unlock()
	return complete
}

// swapped returns the packet that a complete swap has brought, until the next.
func (w *wire) swapped() []byte {
	const lengthBytes = 8
	return unsafe.Slice((*byte)(unsafe.Pointer(w.c.in.data)), w.c.in.length)[lengthBytes:]
}

func (w *wire) send(to int, parcel []byte) {
	w.pinner.Pin(&parcel[0])
	w.mu.Lock()
	defer w.mu.Unlock()
	C.wire_send(w.c, C.int(to), unsafe.Pointer(&parcel[0]), C.int64_t(len(parcel)))
}

func (w *wire) receive(from int, parcel []byte) {
	w.pinner.Pin(&parcel[0])
	w.mu.Lock()
	defer w.mu.Unlock()
	C.wire_receive(w.c, C.int(from), unsafe.Pointer(&parcel[0]), C.int64_t(len(parcel)))
}

func (w *wire) drop(from, bytes int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	C.wire_drop(w.c, C.int(from), C.int64_t(bytes))
}

func (w *wire) wait() (complete bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return C.wire_wait(w.c) != 0
}

// completeParcels returns when all parcels have been sent and received.
func (w *wire) completeParcels() {
	for !w.wait() {
		runtime.Gosched()
	}
	w.pinner.Unpin()
}

func (w *wire) sendBulletin(to int, b bulletin) {
	w.mu.Lock()
	defer w.mu.Unlock()
	data := unsafe.Pointer(&b)
	C.wire_send_bulletin(w.c, C.int(to), data, bulletinBytes)
}

func (w *wire) takeBulletin() (b bulletin, found bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	data := unsafe.Pointer(&b)
	found = C.wire_take_bulletin(w.c, data, bulletinBytes) != 0
	return b, found
}

func finalized() bool { return C.wire_finalized() != 0 }

func anyThreadMayCall() bool { return C.wire_any_thread_may_call() != 0 }

func onMainThread() bool { return C.wire_on_main_thread() != 0 }

func exit(status int) { C.exit(C.int(status)) }
