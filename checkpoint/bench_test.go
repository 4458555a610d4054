package checkpoint_test

import (
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/bench/generate"
	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/checkpoint"
	"github.com/superstep/superstep/circle"
	"github.com/superstep/superstep/cliques"
)

// The cost of a checkpoint has two parts: keeping the accounts, and the saves. One long run cannot
// show 2% on a shared machine, so each part is the median of many short comparisons.

type namedCount struct {
	name  string
	count count
}

func countsToTime() []namedCount {
	return []namedCount{
		{"long-chords", diagramCount(generate.Random(30000, 1).Chords(), circle.Options{}, false)},
		{"short-chords", diagramCount(generate.Local(200000, 1, 400).Chords(), circle.Options{}, false)},
		{"by-size", diagramCount(generate.Random(4000, 1).Chords(), circle.Options{}, true)},
		{"dense-graph", graphCount(randomGraph(300, 22000), cliques.Options{}, false)},
		{"sparse-graph", graphCount(randomGraph(100000, 800000), cliques.Options{}, false)},
	}
}

// BenchmarkAccounts reports the percentage that a checkpoint adds when a save costs nothing.
func BenchmarkAccounts(b *testing.B) {
	for _, c := range countsToTime() {
		b.Run(c.name, func(b *testing.B) {
			var percentages []float64
			for b.Loop() {
				plain, kept := compare(b, c.count, &checkpoint.Options{Store: &forgetful{}})
				percentages = append(percentages, 100*(kept/plain-1))
			}
			reportMedian(b, percentages, "%")
		})
	}
}

// BenchmarkSave reports the milliseconds that a save into a file adds, with the wait for all processors.
func BenchmarkSave(b *testing.B) {
	for _, c := range countsToTime() {
		b.Run(c.name, func(b *testing.B) {
			var milliseconds []float64
			for b.Loop() {
				store := &forgetful{file: checkpoint.File(filepath.Join(b.TempDir(), "state"))}
				plain, kept := compare(b, c.count, &checkpoint.Options{Store: store, Every: 10 * time.Millisecond})
				milliseconds = append(milliseconds, 1000*(kept-plain)/float64(store.saves))
			}
			reportMedian(b, milliseconds, "ms/save")
		})
	}
}

// A forgetful store never has a checkpoint. It counts the saves, and writes them if it has a file.
type forgetful struct {
	file  checkpoint.File
	saves int
}

func (s *forgetful) Load() ([]byte, error) { return nil, fs.ErrNotExist }

func (s *forgetful) Save(data []byte) error {
	s.saves++
	if s.file == "" {
		return nil
	}
	return s.file.Save(data)
}

// compare returns the seconds of two counts without a checkpoint, and of two with one. In this
// order, a steady drift of the machine's speed falls on both alike.
func compare(b *testing.B, count count, keep *checkpoint.Options) (plain, kept float64) {
	var answers [][]string
	seconds := func(keep *checkpoint.Options) float64 {
		start := time.Now()
		counts, err := count(b.Context(), bsp.Local(2), false, keep)
		elapsed := time.Since(start)
		require.NoError(b, err)
		answers = append(answers, texts(counts))
		return elapsed.Seconds()
	}
	plain = seconds(nil)
	kept = seconds(keep) + seconds(keep)
	plain += seconds(nil)
	require.Equal(b, answers[0], answers[1])
	return plain, kept
}

// reportMedian also reports the ends of its 95% interval.
func reportMedian(b *testing.B, samples []float64, unit string) {
	slices.Sort(samples)
	middle := len(samples) / 2
	reach := int(math.Sqrt(float64(len(samples))))
	b.ReportMetric(samples[middle], unit)
	b.ReportMetric(samples[max(middle-reach, 0)], "least-"+unit)
	b.ReportMetric(samples[min(middle+reach, len(samples)-1)], "most-"+unit)
}
