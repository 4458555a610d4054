package main

import (
	"bytes"
	"fmt"
	"io"
	"os"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/cgm"
	"github.com/superstep/superstep/cmd/superstep/internal/input"
	"github.com/superstep/superstep/internal/textio/format"
	"github.com/superstep/superstep/internal/textio/share"
	"github.com/superstep/superstep/internal/textio/text"
)

// An openFile is a command's FILE: all its bytes, or what it takes to spread them or read them in pieces.
type openFile struct {
	path   string    // "-" if the bytes come from stream
	name   string    // for messages
	stream io.Reader // standard input, or a pipe of which the start has been read
	spread bool
	data   []byte // unless it is spread or has pieces

	asStream *input.Stream // nil if the command cannot take pieces
	pieces   *stream
}

// load reads a file that every processor needs in full.
func (j *job) load(path string, want input.Want) (*view, error) {
	file, err := j.open(path, want, false)
	if err != nil {
		return nil, err
	}
	return j.parse(file, want)
}

// open looks at a file on rank 0, the only one that needs to have it.
func (j *job) open(path string, want input.Want, maySpread bool) (*openFile, error) {
	file := newOpenFile(path)
	return file, j.fill(file, want, maySpread)
}

func newOpenFile(path string) *openFile {
	if path == "-" {
		return &openFile{path: path, name: "standard input", stream: os.Stdin}
	}
	return &openFile{path: path, name: path}
}

// fill gives a file its bytes or its pieces, or marks it to be spread.
func (j *job) fill(file *openFile, want input.Want, maySpread bool) error {
	if j.rank == 0 {
		if err := j.fillOnRankZero(file, want, maySpread); err != nil {
			return err
		}
	}
	return j.replicate(file)
}

// hugePagesFrom is the size of file from which huge pages save more time than it takes to ask
// for them. Beside the start of MPI they would save nothing.
const hugePagesFrom = 512 << 10

func (j *job) fillOnRankZero(file *openFile, want input.Want, maySpread bool) error {
	switch {
	case sameFile(file.path, j.timelinePath):
		return fmt.Errorf("--timeline would overwrite the input, %s", file.path)
	case sameFile(file.path, j.tracePath):
		return fmt.Errorf("--trace would overwrite the input, %s", file.path)
	}
	if size, _ := file.size(); size >= hugePagesFrom && !j.launched {
		j.heap.UseHugePages()
	}
	if err := j.look(file); err != nil || file.pieces != nil {
		return err
	}
	if maySpread {
		return j.decide(file, want)
	}
	return file.read()
}

func (j *job) replicate(file *openFile) error {
	if j.process.Size() == 1 {
		return nil
	}
	return bsp.Run(j.ctx, j.machine, file.replicate)
}

// replicate gives every rank the bytes in two rounds, where a broadcast would have h = p
// times as much. A rank that gets no message in the first learns that they are to be spread.
// If there are no bytes, a third round tells whether they will come in pieces.
func (f *openFile) replicate(p *bsp.Proc) error {
	var outbox []bsp.Message[byte]
	if p.Rank() == 0 && !f.spread {
		for rank := range p.Size() {
			lo, hi := cgm.Span(len(f.data), p.Size(), rank)
			outbox = append(outbox, bsp.Message[byte]{Rank: rank, Data: f.data[lo:hi]})
		}
	}
	p.Phase("input")
	p.Announce("Scatter", 0)
	inbox := bsp.ExchangeSparse(p, outbox)
	f.spread = len(inbox) == 0
	if f.spread {
		return nil
	}
	f.data = cgm.AllGather(p, inbox[0].Data)
	if len(f.data) > 0 {
		return nil
	}
	var plans []format.Plan
	if f.pieces != nil {
		plans = append(plans, f.pieces.plan)
	}
	plans = cgm.Broadcast(p, 0, plans)
	if len(plans) > 0 && p.Rank() != 0 {
		f.pieces = &stream{Stream: *f.asStream, plan: plans[0]}
	}
	return nil
}

func (f *openFile) read() (err error) {
	if f.path == "-" {
		f.data, err = text.Load(f.stream, f.name)
	} else {
		f.data, err = text.LoadFile(f.path, f.name)
	}
	return err
}

// size is known only for a regular file with a path.
func (f *openFile) size() (size int64, isKnown bool) {
	info, err := os.Stat(f.path)
	if f.path == "-" || err != nil || !info.Mode().IsRegular() {
		return 0, false
	}
	return info.Size(), true
}

func (f *openFile) isSmallerThan(limit int64) bool {
	size, isKnown := f.size()
	return isKnown && size < limit
}

// peek returns the first bytes of the file and its size, and leaves it to be read from its
// start. The size of a long stream is only a lower bound.
func (f *openFile) peek() (start []byte, size int64, err error) {
	if f.path != "-" {
		file, err := os.Open(f.path)
		if err != nil {
			return nil, 0, text.FileError(f.name, err)
		}
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			defer file.Close() //nolint:errcheck // nothing was written
			start, err = text.Load(io.LimitReader(file, int64(share.LongHeadBytes)), f.name)
			return start, info.Size(), err
		}
		f.path, f.stream = "-", file // a pipe can be opened only once
	}
	start, err = text.Load(io.LimitReader(f.stream, leastSpreadBytes), f.name)
	if len(start) < leastSpreadBytes {
		f.stream = bytes.NewReader(start) // a terminal must not be asked for its end twice
	} else {
		f.stream = io.MultiReader(bytes.NewReader(start), f.stream)
	}
	return start, int64(len(start)), err
}

// parse is called on every rank; goroutines share what their process parsed.
func (j *job) parse(f *openFile, want input.Want) (*view, error) {
	file, err := input.Parse(f.name, f.data, j.reading, want)
	if err != nil {
		return nil, err
	}
	return j.viewOf(f.name, file), nil
}

// viewOf announces a file that has been read, and returns its view.
func (j *job) viewOf(name string, file *input.File) *view {
	v := newView(name, file)
	description := ""
	if j.stats {
		description = v.sizes().describe(name, file.Format)
	}
	j.announce(file.Warnings, description, file.Columns)
	return v
}

// announce prints a file's warnings, and keeps its description for --stats.
func (j *job) announce(warnings []string, description, columns string) {
	for _, warning := range warnings {
		j.warn(warning)
	}
	j.input = description
	if columns != "" {
		j.input += "; " + columns
	}
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}
