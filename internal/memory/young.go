package memory

import (
	"os"
	"runtime"
	"runtime/debug"
)

// A YoungHeap is the heap of a command before its first collection. Most short runs end with it.
// It is nil if the user has set GOGC, and is then left alone.
type YoungHeap struct {
	usualPercent int
	restoring    runtime.Cleanup
}

// PostponeCollection puts off the first collection, until the heap has 32 MiB.
func PostponeCollection() *YoungHeap {
	const firstGCPercent = 800
	if os.Getenv("GOGC") != "" {
		return nil
	}
	h := &YoungHeap{usualPercent: debug.SetGCPercent(firstGCPercent)}
	h.restoreAfterCollection()
	return h
}

func (h *YoungHeap) restoreAfterCollection() {
	restore := func(percent int) { debug.SetGCPercent(percent) }
	garbage := new([64]byte) // too large to share a block with other small objects
	h.restoring = runtime.AddCleanup(garbage, restore, h.usualPercent)
}

// UseHugePages spares a young heap most of its page faults, which can be a third of a short run.
// It takes about a millisecond, and does nothing where memory is scarce or after a collection.
//
// The runtime forgets any advice about memory that it has yet to map. So this allocates a block
// and frees it again, and the allocations that follow take its place.
func (h *YoungHeap) UseHugePages() {
	const (
		blockBytes = 28 * mib // too few to start a collection
		ampleBytes = 1024 * mib
	)
	if h == nil || readHeap().live > 0 || !hugePagesNeedAdvice() || Available() < ampleBytes {
		return
	}
	h.restoring.Stop()
	adviseHugePages(make([]byte, blockBytes))
	runtime.GC()
	h.restoreAfterCollection()
}
