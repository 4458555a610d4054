package checkpoint_test

import (
	"errors"
	"io/fs"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/superstep/superstep/bench/generate"
	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/checkpoint"
	"github.com/superstep/superstep/circle"
	"github.com/superstep/superstep/cliques"
)

// The cost of a checkpoint has two parts: keeping the accounts, and the saves. Each is the median
// of many short comparisons. BenchmarkDefaultInterval times both in one long count.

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

// BenchmarkDefaultInterval reports the percentage that a checkpoint file adds to a count that lasts
// about an interval. A shared machine's cores drift by a fifth in that time, each on its own. So the two
// counts run at once and take turns on all cores. The slower one ends later by all its extra work.
func BenchmarkDefaultInterval(b *testing.B) {
	long := diagramCount(generate.Random(300000, 1).Chords(), circle.Options{}, false)
	processors := runtime.GOMAXPROCS(0)
	var percentages []float64
	for b.Loop() {
		store := &forgetful{file: checkpoint.File(filepath.Join(b.TempDir(), "state"))}
		var (
			plain, kept timing
			both        sync.WaitGroup
		)
		both.Go(func() { plain = timeCount(b, long, processors, nil) })
		both.Go(func() { kept = timeCount(b, long, processors, &checkpoint.Options{Store: store}) })
		both.Wait()
		requireSameAnswer(b, plain, kept)
		alone := min(plain.seconds, kept.seconds) / 2
		percentages = append(percentages, 100*(kept.seconds-plain.seconds)/alone)
		b.ReportMetric(float64(store.saves), "saves")
	}
	reportMedian(b, percentages, "%")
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
	var runs [4]timing
	for i, keep := range []*checkpoint.Options{nil, keep, keep, nil} {
		runs[i] = timeCount(b, count, 2, keep)
		requireSameAnswer(b, runs[0], runs[i])
	}
	return runs[0].seconds + runs[3].seconds, runs[1].seconds + runs[2].seconds
}

type timing struct {
	answer  []string
	err     error
	seconds float64
}

func requireSameAnswer(b *testing.B, one, other timing) {
	require.NoError(b, errors.Join(one.err, other.err))
	require.Equal(b, one.answer, other.answer)
}

func timeCount(b *testing.B, count count, processors int, keep *checkpoint.Options) timing {
	start := time.Now()
	counts, err := count(b.Context(), bsp.Local(processors), false, keep)
	elapsed := time.Since(start)
	return timing{answer: texts(counts), err: err, seconds: elapsed.Seconds()}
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
