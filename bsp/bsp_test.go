package bsp_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/internal/testing/conformance"
)

func TestConformance(t *testing.T) {
	for _, p := range []int{1, 2, 3, 8, 19} {
		t.Run(fmt.Sprint(p), func(t *testing.T) { conformance.Run(t, bsp.Local(p)) })
	}
}

func TestSoakLeaksNothing(t *testing.T) {
	seeds := uint64(400)
	if testing.Short() {
		seeds = 100
	}
	before := runtime.NumGoroutine()
	for i, p := range []int{1, 2, 3, 5, 8} {
		conformance.Soak(t, bsp.Local(p), seeds*uint64(i), seeds*uint64(i+1))
	}
	for deadline := time.Now().Add(10 * time.Second); runtime.NumGoroutine() > before; runtime.Gosched() {
		require.True(t, time.Now().Before(deadline), "goroutines leaked")
	}
}

func TestCallerGetsTheOriginalError(t *testing.T) {
	mine := errors.New("mine")
	err := bsp.Run(t.Context(), bsp.Local(5), func(p *bsp.Proc) error {
		if p.Rank() == 3 {
			return mine
		}
		return nil
	})
	require.ErrorIs(t, err, mine)
	assert.EqualError(t, err, "rank 3: mine")
}

func TestGoexitEndsTheRun(t *testing.T) {
	err := bsp.Run(t.Context(), bsp.Local(3), func(p *bsp.Proc) error {
		if p.Rank() == 1 {
			runtime.Goexit()
		}
		bsp.Exchange[int](p, nil)
		return nil
	})
	assert.ErrorContains(t, err, "rank 1: runtime.Goexit")
}

func TestGoexitOfTheOnlyProcessor(t *testing.T) {
	err := bsp.Run(t.Context(), bsp.Local(1), func(*bsp.Proc) error { runtime.Goexit(); return nil })
	assert.ErrorContains(t, err, "rank 0: runtime.Goexit")
}

func TestCancelCauseIsKept(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cause := errors.New("the reason")
	cancel(cause)
	err := bsp.Run(ctx, bsp.Local(2), func(*bsp.Proc) error { return nil })
	require.ErrorIs(t, err, context.Canceled)
	assert.ErrorIs(t, err, cause)
}

func TestAnEmbeddedMachineIsTheSameMachine(t *testing.T) {
	type wrapper struct{ bsp.Machine }
	var trace bsp.Trace
	require.NoError(t, bsp.Run(t.Context(), wrapper{bsp.Traced(bsp.Local(3), &trace)}, func(outer *bsp.Proc) error {
		return bsp.Run(outer.Context(), wrapper{outer}, func(inner *bsp.Proc) error {
			assert.Same(t, outer, inner)
			bsp.Exchange[int](inner, nil)
			return nil
		})
	}))
	assert.Len(t, trace, 1)
}

func TestOrdinaryMistakesAreErrors(t *testing.T) {
	var kept *bsp.Proc
	keep := func(p *bsp.Proc) error { kept = p; return nil }
	require.NoError(t, bsp.Run(t.Context(), bsp.Traced(bsp.Local(1), nil), keep))
	require.ErrorContains(t, bsp.Run(t.Context(), kept, keep), "after its run ended")
	require.ErrorContains(t, bsp.Run(t.Context(), bsp.Traced(nil, nil), keep), "nil")
	assert.ErrorContains(t, bsp.Run(t.Context(), bsp.Local(2), func(*bsp.Proc) error { return (*bsp.Error)(nil) }), "nil pointer")
}

func TestHopelessMachineIsRefused(t *testing.T) {
	assert.ErrorIs(t, bsp.Run(t.Context(), bsp.Local(1<<30), func(*bsp.Proc) error { return nil }), bsp.ErrTooLarge)
}

func TestSteadyRoundsAllocateNothing(t *testing.T) {
	allocations := func(rounds int) float64 {
		return testing.AllocsPerRun(3, func() { require.NoError(t, exchangeOften(t.Context(), 4, rounds)) })
	}
	assert.InDelta(t, allocations(10), allocations(2000), 30)
}

func exchangeOften(ctx context.Context, size, rounds int) error {
	return bsp.Run(ctx, bsp.Local(size), func(p *bsp.Proc) error {
		var inbox [][]int
		outbox := slices.Repeat([][]int{make([]int, 8)}, size)
		for range rounds {
			inbox = bsp.ExchangeInto(p, inbox, outbox)
		}
		return nil
	})
}
