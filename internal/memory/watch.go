package memory

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"time"
)

// Watch keeps the heap within what the system allows. It takes over the runtime's memory
// limit, so that the collector works harder as room runs out, where garbage would double
// the heap. It returns only if the live data outgrows the room, just before the process
// would die of it.
//
// Exceeding GOMEMLIMIT kills nothing, so that is no reason to return.
func Watch() error {
	const (
		fastestGrowth = 2 << 30 // bytes a second on each core
		shortestPause = 2 * time.Millisecond
		longestPause  = time.Second
	)
	asked := askedLimit()
	limitBeforeWatch.Store(&asked)
	w := watcher{asked: asked}
	for pause := shortestPause; ; {
		time.Sleep(pause)
		free, err := w.look()
		if err != nil {
			return err
		}
		seconds := min(free/fastestGrowth/float64(runtime.GOMAXPROCS(0)), longestPause.Seconds())
		pause = max(time.Duration(seconds*float64(time.Second)), shortestPause)
	}
}

type watcher struct {
	asked        int64   // the limit that was set before
	limit        float64 // that was set last
	mostLive     float64 // so far
	mostResident float64
}

func outgrown(bytes float64, where string) error {
	return fmt.Errorf("the job is %w: it has grown to %s, and no more is free %s", ErrTooLarge, Format(bytes), where)
}

// checkPages fails if this process is writing to the last pages, as the other ranks may be too. Only
// a collection would tell whether they hold garbage, and the process would be killed before that ends.
func (w *watcher) checkPages(heap heapSizes, pages room) error {
	const (
		leastGrowth   = mib
		lastOfReserve = 0.75 // a job that was granted all the room must get by
	)
	written, _ := resident()
	if written < max(w.mostResident+leastGrowth, bytesBetweenLooks) {
		return nil
	}
	w.mostResident = written
	if pages.bytes/ranksOnHost() < reserveBeside(heap)*lastOfReserve {
		return outgrown(written, pages.where)
	}
	return nil
}

// look adjusts the memory limit, and returns the room that garbage leaves.
func (w *watcher) look() (free float64, err error) {
	const (
		garbageShare = 1.0 / 3 // of the room; the rest stays in one piece, for large slices
		leastGarbage = 4 * mib
		leastChange  = 0.25 // of the garbage; setting the limit stops the world
	)
	heap, pages := readHeap(), hostRoom()
	if err := w.checkPages(heap, pages); err != nil {
		return 0, err
	}
	now := hardRoomFor(0, heap, pages)
	garbage := max(heap.objects-heap.live, 0)
	collected := now.bytes + garbage

	// A job that has stopped growing is not to blame if others fill the host.
	isGrowing := heap.live > max(w.mostLive, bytesBetweenLooks)
	w.mostLive = max(w.mostLive, heap.live)
	if collected < 0 && isGrowing {
		return 0, outgrown(heap.live, now.where)
	}

	allowed := max(garbageShare*min(collected, unlimited), leastGarbage)
	limit := heap.total - heap.released - heap.idle - garbage + allowed
	if max(limit-w.limit, w.limit-limit) > leastChange*allowed {
		w.limit = limit
		debug.SetMemoryLimit(min(w.asked, int64(limit)))
	}
	return now.bytes, nil
}
