//go:build !linux

package memory

func adviseHugePages([]byte) {}

func hugePagesNeedAdvice() bool { return false }
