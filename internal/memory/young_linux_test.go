//go:build !race

package memory

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"runtime/metrics"
	"strings"
	"testing"
	"time"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	youngVariable = "SUPERSTEP_TEST_YOUNG_HEAP"
	hugePageModes = "sys/kernel/mm/transparent_hugepage/enabled"
)

// inNewProcess runs the body in a process that has not collected garbage yet.
func inNewProcess(t *testing.T, gogc string, body func()) {
	if os.Getenv(youngVariable) != "" {
		body()
		return
	}
	cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), youngVariable+"=1", "GOGC="+gogc)
	output, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", output)
}

func useHost(t *testing.T, modes string, available int) {
	UseSystem(t, map[string]string{hugePageModes: modes, "proc/meminfo": fmt.Sprintf("MemAvailable: %d kB\n", available/kib)})
}

func metric(name string) int {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return int(sample[0].Value.Uint64())
}

func collections() int { return metric("/gc/cycles/total:gc-cycles") }

func gcPercent() int { return metric("/gc/gogc:percent") }

// isAdvised reports whether the kernel has been asked for huge pages at an address.
func isAdvised(t *testing.T, address *byte) bool {
	mappings, err := os.ReadFile("/proc/self/smaps")
	require.NoError(t, err)
	wanted, isWithin := uintptr(unsafe.Pointer(address)), false
	for line := range strings.Lines(string(mappings)) {
		var lo, hi uintptr
		if _, err := fmt.Sscanf(line, "%x-%x", &lo, &hi); err == nil {
			isWithin = lo <= wanted && wanted < hi
		}
		if isWithin && strings.HasPrefix(line, "VmFlags:") {
			return strings.Contains(line, " hg")
		}
	}
	return false
}

func TestAYoungHeapGetsHugePagesAndStaysYoung(t *testing.T) {
	if _, err := os.Stat("/" + hugePageModes); err != nil {
		t.Skip("the kernel has no huge pages")
	}
	inNewProcess(t, "", func() {
		useHost(t, "always [madvise] never", 2000*mib)
		heap := PostponeCollection()
		heap.UseHugePages()
		heap.UseHugePages()
		later := make([]byte, 16*mib)
		assert.True(t, isAdvised(t, &later[len(later)/2]))
		assert.Never(t, func() bool { return gcPercent() == 100 }, 50*time.Millisecond, time.Millisecond)
		assert.Equal(t, 1, collections())

		runtime.GC()
		assert.Eventually(t, func() bool { return gcPercent() == 100 }, time.Minute, time.Millisecond)
	})
}

func TestHugePagesAreNotAskedForInVainOrInScarceMemory(t *testing.T) {
	inNewProcess(t, "", func() {
		heap := PostponeCollection()
		for modes, available := range map[string]int{
			"[always] madvise never": 2000 * mib,
			"always madvise [never]": 2000 * mib,
			"always [madvise] never": 500 * mib,
		} {
			useHost(t, modes, available)
			heap.UseHugePages()
			assert.Zero(t, collections(), modes)
		}
	})
}

func TestAHeapIsLeftAloneUnderGOGC(t *testing.T) {
	inNewProcess(t, "200", func() {
		useHost(t, "always [madvise] never", 2000*mib)
		PostponeCollection().UseHugePages()
		assert.Equal(t, 200, gcPercent())
		assert.Zero(t, collections())
	})
}
