//go:build !amd64 || purego

package kernel

// In this build simd.Best is Portable, so nothing calls these. They are functions and not
// variables, so that their callers' arguments stay off the heap.

const noAssembly = "kernel: this build has no assembly"

func addPathsAVX512(*Pass, *Row, *Row, uint, *byte, int) int { panic(noAssembly) }
func addPathsAVX2(*Pass, *Row, *Row, uint, *byte, int) int   { panic(noAssembly) }

func maxPathsAVX512(*Pass, *Row, *float64) int { panic(noAssembly) }
func maxPathsAVX2(*Pass, *Row, *float64) int   { panic(noAssembly) }

func selectAVX512(*int32, int, *int32, []int32, int32, int32, int32) int { panic(noAssembly) }

func selectAVX2(*int32, int, *int32, []int32, int32, int32, int32, *[256]packing) int {
	panic(noAssembly)
}

func narrowAVX512(*int32, []int32, *byte, *int32, *int32, int32) int { panic(noAssembly) }
