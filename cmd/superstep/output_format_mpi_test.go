//go:build mpi

package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// The writer on rank 0 lists a closure once or twice, and the other ranks must follow.
func TestRanksWriteTheGraphsThatGoroutinesDo(t *testing.T) {
	many, _ := manyDOTs()
	file := randomDOT(3, 6) + many
	for _, args := range []string{"closure - --output-format dot", "components - --forest --output-format graphml"} {
		assert.Equal(t, result{stdout: succeed(t, args, file)}, pipeToRankZero(t, 3, args, file), args)
	}
}
