package memory

import (
	"bytes"
	"io/fs"
	"syscall"
)

// adviseHugePages takes memory that starts on a page, as large allocations do on
// most systems. Where the advice is refused, small pages serve as well.
func adviseHugePages(memory []byte) { _ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) }

// hugePagesNeedAdvice reports whether the system gives huge pages, but only when asked.
func hugePagesNeedAdvice() bool {
	modes, _ := fs.ReadFile(system, "sys/kernel/mm/transparent_hugepage/enabled")
	return bytes.Contains(modes, []byte("[madvise]"))
}
