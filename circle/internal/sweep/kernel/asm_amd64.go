//go:build !purego

package kernel

//go:noescape
func addPathsAVX512(pass *Pass, dst, src *Row, bits uint, carried *byte, fetches int) int

//go:noescape
func addPathsAVX2(pass *Pass, dst, src *Row, bits uint, carried *byte, fetches int) int

//go:noescape
func maxPathsAVX512(pass *Pass, rows *Row, weights *float64) int

//go:noescape
func maxPathsAVX2(pass *Pass, rows *Row, weights *float64) int

//go:noescape
func selectAVX512(vertices *int32, count int, slot *int32, key []int32, first, low, span int32) int

//go:noescape
func selectAVX2(vertices *int32, count int, slot *int32, key []int32, first, low, span int32, packings *[256]packing) int

//go:noescape
func narrowAVX512(kept *int32, vertices []int32, carried *byte, slot, height *int32, flip int32) int
