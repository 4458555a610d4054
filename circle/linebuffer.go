package circle

import (
	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/circle/internal/sweep"
)

// The limits of a lineBuffer, in bytes.
const (
	firstBufferBytes = 1 // so that the first lines come at once
	fullBufferBytes  = 128 << 10
)

// A lineBuffer gathers whole lines into larger and larger pieces.
type lineBuffer struct {
	p     *bsp.Proc
	emit  func(text []byte)
	text  []byte
	lines int64 // in text
	limit int   // the bytes at which text is emitted
}

func newLineBuffer(p *bsp.Proc, emit func(text []byte)) *lineBuffer {
	return &lineBuffer{p: p, emit: emit, limit: firstBufferBytes}
}

// pass formats the lines, and emits them all.
func (b *lineBuffer) pass(l Lines, style *sweep.Style) {
	if l.sampled {
		for clique := range l.set.samplesOf(l.seed, l.draws(), b.p.Check) {
			b.add(clique, style)
		}
	} else {
		l.set.index.Print(l.first, l.end, style, &b.text, b.noteLines)
	}
	b.flush()
}

func (b *lineBuffer) add(clique []int, style *sweep.Style) {
	b.text = style.AppendLine(b.text, clique)
	b.noteLines(1)
}

// noteLines is told of lines that were appended to the text, and may emit it.
func (b *lineBuffer) noteLines(lines int) {
	b.p.Check()
	b.lines += int64(lines)
	if len(b.text) >= b.limit {
		b.limit = min(2*len(b.text), fullBufferBytes)
		b.flush()
	}
}

func (b *lineBuffer) flush() {
	if len(b.text) == 0 {
		return
	}
	b.emit(b.text)
	b.p.Gauge().Advance(b.lines)
	b.text = b.text[:0]
	b.lines = 0
}
