package circle

import (
	"context"
	"errors"
	"io"
	"iter"
	"math/big"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cgm"
	"github.com/superstep/superstep/circle/internal/sweep"
)

// Lines is a range of the cliques or of the samples of a [Set], to be written as text, one clique
// to a line. It holds only the bounds of the range. The zero value is empty.
//
// Writing a range of cliques is several times as fast as formatting those that [Set.Range] yields,
// because neighbouring lines share most of their text.
type Lines struct {
	set        *Set
	first, end *big.Int // indices of cliques, or numbers of draws; first ≤ end
	sampled    bool
	seed       uint64
}

// Lines returns the cliques that [Set.Range] yields for the same bounds.
func (s *Set) Lines(first, end *big.Int) Lines {
	s = s.orEmpty()
	first, end = s.index.Clip(first, end)
	return Lines{set: s, first: first, end: end}
}

// SampleLines returns the draws that [Set.Samples] yields for the same arguments.
func (s *Set) SampleLines(seed uint64, first, end int) Lines {
	if end < first || s.Count().Sign() == 0 {
		end = first
	}
	return Lines{set: s.orEmpty(), first: big.NewInt(int64(first)), end: big.NewInt(int64(end)), sampled: true, seed: seed}
}

var errNilWriter = errors.New("circle: the writer is nil")

// Write writes the lines to w, in order, on rank 0. The other ranks ignore w. Each call of
// w.Write gets whole lines, and they are buffered. If one fails, all processors stop.
//
// Cliques take no rounds, because rank 0 formats them faster than it could receive them. Samples
// are drawn by all processors in turns, and travel through a [cgm.Stream].
func (l Lines) Write(ctx context.Context, m bsp.Machine, w io.Writer, style *Style) error {
	return l.run(ctx, m, "circle.Lines.Write", style, func(p *bsp.Proc, l Lines, style *sweep.Style) error {
		switch {
		case w == nil && p.Rank() == 0:
			return errNilWriter
		case l.sampled:
			l.writeInTurns(p, style, w)
		case p.Rank() == 0:
			l.writeAlone(p, style, w)
		default:
			p.Gauge().Begin(0)
		}
		return nil
	})
}

// WriteParts is [Lines.Write] with each processor writing an even part of the lines, at the same
// time and without rounds. The parts in rank order are the whole.
//
// Each processor calls writer once, even if its part is empty. The part is the cliques, or the
// draws, from first up to but not including end.
func (l Lines) WriteParts(ctx context.Context, m bsp.Machine, writer func(rank int, first, end *big.Int) io.Writer, style *Style) error {
	return l.run(ctx, m, "circle.Lines.WriteParts", style, func(p *bsp.Proc, l Lines, style *sweep.Style) error {
		if writer == nil {
			return errNilWriter
		}
		part := l.part(p.Rank(), p.Size())
		w := writer(p.Rank(), new(big.Int).Set(part.first), new(big.Int).Set(part.end))
		if w == nil {
			return errNilWriter
		}
		part.writeAlone(p, style, w)
		return nil
	})
}

// run compiles the style, and calls body on every processor.
func (l Lines) run(ctx context.Context, m bsp.Machine, name string, style *Style, body func(*bsp.Proc, Lines, *sweep.Style) error) error {
	if l.set == nil {
		l = new(Set).Lines(nil, nil)
	}
	q := l.set.problem
	compiled, err := style.compile(q.input.Len())
	if err != nil {
		return refuse(ctx, m, err)
	}
	return bsp.Run(ctx, q.matched(m, name, l.first, l.end, l.sampled, l.seed, compiled), func(p *bsp.Proc) error {
		p.Phase("list")
		return body(p, l, compiled)
	})
}

func (l Lines) length() *big.Int { return new(big.Int).Sub(l.end, l.first) }

// slice returns the lines from one offset up to another.
func (l Lines) slice(from, to *big.Int) Lines {
	l.end = new(big.Int).Add(l.first, to)
	l.first = new(big.Int).Add(l.first, from)
	return l
}

// part returns one of so many even parts.
func (l Lines) part(part, parts int) Lines {
	boundary := func(part int) *big.Int {
		offset := new(big.Int).Mul(l.length(), big.NewInt(int64(part)))
		return offset.Quo(offset, big.NewInt(int64(parts)))
	}
	return l.slice(boundary(part), boundary(part+1))
}

// draws yields the numbers of sampled lines.
func (l Lines) draws() iter.Seq[int] { return numbersBetween(int(l.first.Int64()), int(l.end.Int64())) }

// dealtDraws yields those of one processor, when tasks of so many lines are dealt in turn.
func (l Lines) dealtDraws(p *bsp.Proc, taskLines uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		length := l.length().Uint64() // the difference of two ints
		tasks := (length-1)/taskLines + 1
		for task := uint64(p.Rank()); task < tasks; task += uint64(p.Size()) {
			from := task * taskLines
			to := from + min(taskLines, length-from)
			for number := range l.slice(new(big.Int).SetUint64(from), new(big.Int).SetUint64(to)).draws() {
				if !yield(number) {
					return
				}
			}
		}
	}
}

// writeAlone formats and writes all the lines on one processor.
func (l Lines) writeAlone(p *bsp.Proc, style *sweep.Style, w io.Writer) {
	beginProgress(p, l.length())
	buffer := newLineBuffer(p, func(text []byte) { write(p, w, text) })
	buffer.pass(l, style)
}

// tasksPerBuffer makes the tasks of writeInTurns smaller than a buffer of the stream, so that they
// run in parallel even if their lines are longer than the first.
const tasksPerBuffer = 4

// writeInTurns deals short ranges of samples round the processors, and rank 0 writes them in order.
func (l Lines) writeInTurns(p *bsp.Proc, style *sweep.Style, w io.Writer) {
	beginProgress(p, l.part(p.Rank(), p.Size()).length())
	if l.length().Sign() == 0 {
		return
	}
	stream := cgm.OpenStream(p, cgm.TaskOrder, func(text []byte) bool {
		write(p, w, text)
		return true
	})
	firstLine := style.AppendLine(nil, l.set.At(draw(l.seed, int(l.first.Int64()), l.set.Count())))
	taskLines := uint64(stream.Capacity()/tasksPerBuffer/len(firstLine) + 1)

	// A batch of draws spans many tasks, since one has too few for them to share passes.
	buffer := newLineBuffer(p, stream.Put)
	endTask := func() {
		buffer.flush()
		stream.EndTask()
	}
	var lines uint64
	for clique := range l.set.samplesOf(l.seed, l.dealtDraws(p, taskLines), p.Check) {
		buffer.add(clique, style)
		lines++
		if lines%taskLines == 0 {
			endTask()
		}
	}
	if lines%taskLines > 0 {
		endTask()
	}
	stream.Close()
}

func write(p *bsp.Proc, w io.Writer, text []byte) {
	if _, err := w.Write(text); err != nil {
		p.Fail(err)
	}
}

// beginProgress announces so many lines, or an unknown number if they are too many to add up.
func beginProgress(p *bsp.Proc, lines *big.Int) {
	const countableBits = 61
	if lines.BitLen() <= countableBits {
		p.Gauge().Begin(lines.Int64())
	} else {
		p.Gauge().Begin(0)
	}
}
