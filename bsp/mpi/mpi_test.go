//go:build mpi

package mpi_test

import (
	"bytes"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	gompi "github.com/sbromberger/gompi"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/bsp/mpi"
	"github.com/superstep/superstep/cgm"
	"github.com/superstep/superstep/internal/launcher"
	"github.com/superstep/superstep/internal/testing/conformance"
	"github.com/superstep/superstep/internal/testing/mpitest"
)

func TestMain(m *testing.M) {
	status := m.Run()
	if _, launched := launcher.Detect(); launched {
		mpi.Exit(status)
	}
	os.Exit(status)
}

func open(t *testing.T) *mpi.Machine {
	t.Helper()
	m, err := mpi.Init()
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, m.Close()) })
	return m
}

func TestConformance(t *testing.T) {
	if mpitest.OnRanks(t, 1, 2, 3, 8) {
		conformance.Run(t, open(t))
	}
}

func TestSoak(t *testing.T) {
	if testing.Short() {
		t.Skip("large")
	}
	if mpitest.OnRanks(t, 4) {
		conformance.Soak(t, open(t), 1000, 1400)
	}
}

func TestMisuse(t *testing.T) {
	if !mpitest.OnRanks(t, 2) {
		return
	}
	m := open(t)
	nothing := func(*bsp.Proc) error { return nil }
	err := bsp.Run(t.Context(), m, func(*bsp.Proc) error { return bsp.Run(t.Context(), m, nothing) })
	require.ErrorContains(t, err, "in a run already")

	if m.Rank() == 1 {
		require.ErrorContains(t, bsp.Run(t.Context(), m, nothing), "called Close")
	}
	require.NoError(t, m.Close())
	require.ErrorContains(t, bsp.Run(t.Context(), m, nothing), "closed")
	_, err = mpi.Init()
	assert.ErrorContains(t, err, "finalized")
}

// TestAdopt runs on ranks 3, 0 and 2 while the program's own messages, with every
// tag that the machine uses, are under way on the same communicator.
func TestAdopt(t *testing.T) {
	if !mpitest.OnRanks(t, 4) {
		return
	}
	runtime.LockOSThread()
	gompi.Start(false)
	defer gompi.Stop()
	members := []int{3, 0, 2}
	comm := gompi.NewCommunicator(members)
	if !slices.Contains(members, gompi.WorldRank()) {
		return
	}
	for tag := range 5 {
		comm.SendInt32(int32(100+tag), (comm.Rank()+1)%3, tag)
	}
	m, err := mpi.Adopt(comm)
	require.NoError(t, err)
	conformance.Run(t, m)
	require.NoError(t, bsp.Run(t.Context(), m, func(p *bsp.Proc) error {
		assert.Equal(t, members, cgm.AllGather(p, []int{gompi.WorldRank()}))
		return nil
	}))
	require.NoError(t, m.Close())
	for tag := range 5 {
		got, _ := comm.RecvInt32((comm.Rank()+2)%3, tag)
		assert.EqualValues(t, 100+tag, got)
	}
}

// Two ranks refuse each other's data, while the third takes theirs.
func TestAnInboxThatCannotFitFailsTheRun(t *testing.T) {
	if !mpitest.OnRanks(t, 3) {
		return
	}
	m := open(t)
	const mib = 1 << 20
	if m.Rank() < 2 {
		debug.SetMemoryLimit(50 * mib)
	}
	data := make([]byte, 20*mib+1)
	for _, round := range []func(*bsp.Proc){
		func(p *bsp.Proc) { bsp.Exchange(p, [][]byte{data, data, data}) },
		func(p *bsp.Proc) { bsp.ExchangeAll(p, data) },
		func(p *bsp.Proc) {
			next := (p.Rank() + 1) % 3
			bsp.ExchangeSparse(p, []bsp.Message[byte]{{Rank: next, Data: data}, {Rank: next, Data: data[:9]}, {Rank: next, Data: data}})
		},
	} {
		err := bsp.Run(t.Context(), m, func(p *bsp.Proc) error { round(p); return nil })
		require.ErrorIs(t, err, bsp.ErrTooLarge)
		require.ErrorContains(t, err, "the data of a round is too large")

		// No piece of that round is left to be taken for a later one.
		ones := bytes.Repeat([]byte{1}, mib)
		require.NoError(t, bsp.Run(t.Context(), m, func(p *bsp.Proc) error {
			assert.Equal(t, 3*mib, bytes.Count(bsp.ExchangeAll(p, ones), []byte{1}))
			return nil
		}))
	}
}

func TestExchangeOfMoreThan2GiB(t *testing.T) {
	if raceDetector {
		t.Skip("the race detector multiplies the memory; scripts/test runs this test without it")
	}
	if !mpitest.OnRanks(t, 2) {
		return
	}
	// A period that is odd shows any piece that lands in the wrong place.
	pattern := []byte("superstep")
	const repeats = (1<<31)/9 + 1000
	require.NoError(t, bsp.Run(t.Context(), open(t), func(p *bsp.Proc) error {
		outbox := make([][]byte, 2)
		if p.Rank() == 0 {
			outbox[1] = bytes.Repeat(pattern, repeats)
		}
		if got := bsp.Exchange(p, outbox)[0]; p.Rank() == 1 {
			assert.True(t, len(got) == 9*repeats && bytes.HasPrefix(got, pattern) && bytes.Equal(got[9:], got[:len(got)-9]))
		}
		return nil
	}))
}
