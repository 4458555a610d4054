package circle_test

import (
	"io"
	"math/big"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/bench/generate"
	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/circle"
)

// BenchmarkQuestions times each question and a count in turns, and reports the ratio of their best times.
func BenchmarkQuestions(b *testing.B) {
	ctx, m := b.Context(), bsp.Local(1)
	d := diagram(b, generate.Random(20000, 1).Chords())
	total := must(circle.Count(ctx, m, d, nil))
	for _, c := range []struct {
		name string
		ask  func() int // returns the length of the answer
	}{
		{"largest", func() int { return len(must(circle.Largest(ctx, m, d, nil))) }},
		{"offset", func() int {
			return len(must(circle.Cliques(ctx, m, d, nil)).At(new(big.Int).Div(total, big.NewInt(3))))
		}},
		{"1000-samples", func() int { return len(slices.Collect(must(circle.Cliques(ctx, m, d, nil)).Samples(1, 0, 1000))) }},
		{"per-chord", func() int { return len(must(circle.CountPerChord(ctx, m, d, nil))) }},
		{"by-size", func() int { return len(must(circle.CountBySize(ctx, m, d, nil))) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			count, question := time.Hour, time.Hour
			for b.Loop() {
				start := time.Now()
				must(circle.Count(ctx, m, d, nil))
				counted := time.Now()
				require.Positive(b, c.ask())
				question = min(question, time.Since(counted))
				count = min(count, counted.Sub(start))
			}
			b.ReportMetric(float64(question)/float64(count), "counts")
		})
	}
}

// BenchmarkLines times Lines.Write and a loop that formats what Set.All yields, in turns. It
// reports how many times as fast the first is.
func BenchmarkLines(b *testing.B) {
	const chords = 240
	set := must(circle.Cliques(b.Context(), bsp.Local(1), diagram(b, generate.Random(chords, 1).Chords()), nil))
	names := make([]string, chords)
	for v := range names {
		names[v] = strconv.Itoa(v)
	}
	byLines, byLoop := time.Hour, time.Hour
	for b.Loop() {
		start := time.Now()
		require.NoError(b, set.Lines(nil, nil).Write(b.Context(), bsp.Local(1), io.Discard, nil))
		byLines = min(byLines, time.Since(start))

		start = time.Now()
		var line []byte
		for clique := range set.All() {
			line = line[:0]
			for _, v := range clique {
				line = append(append(line, names[v]...), ' ')
			}
		}
		byLoop = min(byLoop, time.Since(start))
	}
	b.ReportMetric(float64(byLoop)/float64(byLines), "×loop")
}

// BenchmarkSampleLines times writing many draws and finding the same ones singly, in turns. It
// reports how many times as fast the first is, which is the gain from sharing passes.
func BenchmarkSampleLines(b *testing.B) {
	const chords, draws = 5000, 10000
	set := must(circle.Cliques(b.Context(), bsp.Local(1), diagram(b, generate.Random(chords, 1).Chords()), nil))
	together, singly := time.Hour, time.Hour
	for b.Loop() {
		start := time.Now()
		require.NoError(b, set.SampleLines(1, 0, draws).Write(b.Context(), bsp.Local(1), io.Discard, nil))
		together = min(together, time.Since(start))

		start = time.Now()
		for number := range draws {
			require.Len(b, slices.Collect(set.Samples(1, number, number+1)), 1)
		}
		singly = min(singly, time.Since(start))
	}
	b.ReportMetric(float64(singly)/float64(together), "×singly")
}
