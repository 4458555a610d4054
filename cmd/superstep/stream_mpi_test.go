//go:build mpi

package main

import (
	"os/exec"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestRanksAnswerAStreamAsGoroutinesDo(t *testing.T) {
	const args = "circle list --each --containing c3 --offset 100 --limit 200 -"
	file := streamed(randomWords(200))
	assert.Equal(t, result{stdout: succeed(t, args, file)}, pipeToRankZero(t, 3, args, file))
}

func TestRanksAnswerEachRecordBeforeTheNext(t *testing.T) {
	checkEachAnswerComesBeforeTheNextRecord(t, onRanks(t, 2, "cliques count --each -"), oneGraph)
}

func TestRanksGiveTheLineOfALateBadRecord(t *testing.T) {
	checkALateBadRecord(t, func(args string) *exec.Cmd { return onRanks(t, 2, args) })
}
