package circle_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/bench/generate"
	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/circle"
)

// written returns what Lines.Write writes.
func written(t *testing.T, m bsp.Machine, lines circle.Lines, style *circle.Style) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, lines.Write(t.Context(), m, &text, style))
	return text.String()
}

// writtenInParts returns what Lines.WriteParts writes, in rank order. It checks that the parts are
// even, and as long as they claim to be.
func writtenInParts(t *testing.T, m bsp.Machine, lines circle.Lines, style *circle.Style) string {
	t.Helper()
	parts := make([]strings.Builder, m.Size())
	lengths := make([]int, m.Size())
	require.NoError(t, lines.WriteParts(t.Context(), m, func(rank int, first, end *big.Int) io.Writer {
		lengths[rank] = int(end.Int64() - first.Int64())
		return &parts[rank]
	}, style))
	var whole strings.Builder
	for rank := range parts {
		require.Equal(t, lengths[rank], strings.Count(parts[rank].String(), "\n"))
		whole.WriteString(parts[rank].String())
	}
	require.LessOrEqual(t, slices.Max(lengths)-slices.Min(lengths), 1)
	return whole.String()
}

// fancyStyle sets every field. Its names differ in length, and some are empty.
func fancyStyle(chords int) *circle.Style {
	style := &circle.Style{Prefix: func(first int) string { return fmt.Sprint(first, "=[") }, Separator: ", ", Suffix: "]\n"}
	style.Names = make([]string, chords)
	for v := range style.Names {
		style.Names[v] = strings.Repeat(strconv.Itoa(v), v%4)
	}
	return style
}

func slowText(cliques [][]int, style *circle.Style) string {
	var text strings.Builder
	for _, clique := range cliques {
		var names []string
		for _, v := range clique {
			names = append(names, style.Names[v])
		}
		text.WriteString(style.Prefix(clique[0]) + strings.Join(names, style.Separator) + style.Suffix)
	}
	return text.String()
}

func TestLinesAgreeWithFormattingTheList(t *testing.T) {
	for seed := range uint64(150) {
		c := newRandomCase(t, 2000+seed, 40)
		set := must(circle.Cliques(t.Context(), c.machine, c.diagram, c.options))
		style := fancyStyle(len(c.chords))
		requireText := func(cliques [][]int, lines circle.Lines) {
			require.Equal(t, slowText(cliques, style), written(t, c.machine, lines, style), c.label)
			require.Equal(t, slowText(cliques, style), writtenInParts(t, c.machine, lines, style), c.label)
		}
		requireText(c.want, set.Lines(nil, nil))
		first, end, inRange := randomRange(c)
		requireText(inRange, set.Lines(first, end))
		firstDraw, endDraw := c.random.IntN(10)-5, c.random.IntN(30)
		requireText(slices.Collect(set.Samples(seed, firstDraw, endDraw)), set.SampleLines(seed, firstDraw, endDraw))
	}
}

func randomSet(t *testing.T, chords int) *circle.Set {
	t.Helper()
	return must(circle.Cliques(t.Context(), bsp.Local(1), diagram(t, generate.Random(chords, 1).Chords()), nil))
}

// A writerFunc is a function as an io.Writer.
type writerFunc func(text []byte) error

func (f writerFunc) Write(text []byte) (int, error) { return len(text), f(text) }

func TestALongRangeComesInWholeLinesAndNoRounds(t *testing.T) {
	set := randomSet(t, 1000)
	style := fancyStyle(1000)
	first := new(big.Int).Rsh(set.Count(), 1)
	end := new(big.Int).Add(first, bigOf(5000))
	var cliques [][]int
	for clique := range set.Range(first, end) {
		cliques = append(cliques, slices.Clone(clique))
	}

	var (
		pieces []string
		trace  bsp.Trace
		meter  bsp.Meter
	)
	w := writerFunc(func(text []byte) error {
		pieces = append(pieces, string(text))
		return nil
	})
	m := bsp.Metered(bsp.Traced(bsp.Local(3), &trace), &meter)
	require.NoError(t, set.Lines(first, end).Write(t.Context(), m, w, style))
	require.Equal(t, slowText(cliques, style), strings.Join(pieces, ""))
	for _, piece := range pieces {
		assert.True(t, strings.HasSuffix(piece, "\n"))
		assert.Less(t, len(piece), 256<<10, "memory must not grow with the list")
	}
	assert.Less(t, len(pieces[0]), 16<<10, "the first lines must come at once")
	assert.Less(t, len(pieces), 30, "later ones must be buffered")
	assert.Empty(t, trace)
	assert.EqualValues(t, 5000, meter.Read()[0].Done)
}

func TestAllProcessorsDrawSamples(t *testing.T) {
	const draws = 12000
	set := randomSet(t, 60)
	style := fancyStyle(60)
	var meter bsp.Meter
	got := written(t, bsp.Metered(bsp.Local(3), &meter), set.SampleLines(7, 0, draws), style)
	require.Equal(t, slowText(slices.Collect(set.Samples(7, 0, draws)), style), got)
	for _, reading := range meter.Read() {
		assert.Greater(t, reading.Done, int64(draws/6))
	}
}

// Long lines make tasks of a few lines, so the ranges end at every place in a task and in a turn.
func TestSamplesKeepTheirOrderAcrossTasks(t *testing.T) {
	set := randomSet(t, 20)
	style := fancyStyle(20)
	style.Suffix = strings.Repeat("-", 20_000) + "\n"
	for _, size := range []int{1, 2, 3, 8} {
		for draws := range 40 {
			want := slowText(slices.Collect(set.Samples(7, -3, draws-3)), style)
			got := written(t, bsp.Local(size), set.SampleLines(7, -3, draws-3), style)
			require.Equal(t, want, got, "%d draws, p = %d", draws, size)
		}
	}
}

func TestAFailingWriterStopsEndlessLines(t *testing.T) {
	errFull := errors.New("the disk is full")
	full := writerFunc(func([]byte) error { return errFull })
	onlyOneFails := func(rank int, _, _ *big.Int) io.Writer {
		if rank == 1 {
			return full
		}
		return io.Discard
	}
	for _, lines := range []circle.Lines{randomSet(t, 1000).Lines(nil, nil), randomSet(t, 30).SampleLines(1, 0, math.MaxInt)} {
		require.ErrorIs(t, lines.Write(t.Context(), bsp.Local(3), full, nil), errFull)
		require.ErrorIs(t, lines.WriteParts(t.Context(), bsp.Local(3), onlyOneFails, nil), errFull)
	}
}

func TestCancellingStopsEndlessLines(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	w := writerFunc(func([]byte) error {
		cancel()
		return nil
	})
	require.ErrorIs(t, randomSet(t, 1000).Lines(nil, nil).Write(ctx, bsp.Local(2), w, nil), context.Canceled)
}
