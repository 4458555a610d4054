package main

import (
	"cmp"
	"io"
	"math/big"
	"slices"

	"github.com/superstep/superstep/bsp"
	"github.com/superstep/superstep/circle"
	"github.com/superstep/superstep/circle/chordio"
	"github.com/superstep/superstep/cmd/superstep/internal/input"
	"github.com/superstep/superstep/internal/memory"
)

// This file holds circle count and circle list for a file that is spread over the processors.

// recordList names, in a refusal, the tables that every processor has a row of for each record.
const recordList = "the list of records"

// canSpread reports whether the method and the selection work on a spread diagram.
func (c *circleJob) canSpread() bool { return c.sweeps() && len(c.containing) == 0 }

// joinRecords lays the records side by side, and lets go of their chords.
func joinRecords(p *bsp.Proc, records []chordio.DistributedRecord) (*circle.Distributed, error) {
	chords := memory.Make[[]circle.Chord](len(records), recordList)
	for i := range records {
		chords[i] = records[i].Chords
		records[i].Chords = nil
		records[i].Weights = nil
	}
	return circle.JoinDistributed(p.Context(), p, chords...)
}

// titlesOf returns a view that has only the names of the records.
func (c *circleJob) titlesOf(records []chordio.DistributedRecord) *view {
	file := &input.File{Diagrams: memory.Make[chordio.Record](len(records), recordList)}
	for i, r := range records {
		file.Diagrams[i].Name = r.Name
	}
	return &view{file: file, end: len(records)}
}

// spreadCount is circle count, unless it is per chord or by size for each record.
func (c *circleJob) spreadCount(counter *counter, perChord *bool) spreadBody {
	var (
		picture io.Writer
		path    string
	)
	return spreadBody{
		serves: func() bool { return c.canSpread() && !*perChord && (!c.each || !counter.bySize) },
		prepare: func(name string) (err error) {
			path = name
			picture, err = counter.openPlot()
			return err
		},
		run: func(p *bsp.Proc, file *input.DistributedFile) error {
			var titles *view
			if c.each && p.Rank() == 0 {
				titles = c.titlesOf(file.Diagrams)
			}
			d, err := joinRecords(p, file.Diagrams)
			if err != nil {
				return err
			}
			*file = input.DistributedFile{} // a count needs no names, so the text may go
			counts, err := c.countSpread(p, d, counter.bySize, c.each)
			if err != nil || p.Rank() != 0 {
				return err
			}
			if !c.each {
				return counter.printSums(counts, picture, path)
			}
			for i, count := range counts {
				c.printRow(titles.record(i, true), field{"count", count.String()})
			}
			return nil
		},
	}
}

// countSpread returns the count of each size, or of each record, or else the total alone.
func (c *circleJob) countSpread(p *bsp.Proc, d *circle.Distributed, bySize, byRecord bool) ([]*big.Int, error) {
	options := c.options(unit{})
	switch {
	case bySize:
		return circle.CountBySize(p.Context(), p, d, options)
	case byRecord:
		return circle.CountEachDistributed(p.Context(), p, d, options)
	default:
		total, err := circle.Count(p.Context(), p, d, options)
		return []*big.Int{total}, err
	}
}

// spreadList is circle list in parts.
func (c *circleJob) spreadList(offset, limit *natural) spreadBody {
	return spreadBody{
		serves: func() bool { return c.canSpread() && c.out.inParts },
		run: func(p *bsp.Proc, file *input.DistributedFile) error {
			d, err := joinRecords(p, file.Diagrams)
			if err != nil {
				return err
			}
			first := cmp.Or(offset.Int, new(big.Int))
			var end *big.Int
			if limit.isSet() {
				end = new(big.Int).Add(first, limit.Int)
			}
			part, err := circle.LinesDistributed(p.Context(), p, d, first, end, c.options(unit{}))
			if err != nil {
				return err
			}
			style := c.spreadStyle(p, file, part.Chords())
			first, end = part.Bounds()
			return part.Write(p.Context(), p, c.partWriter(p.Rank(), first, end), style)
		},
	}
}

// spreadStyle returns the style of the lines that hold some chords of a file. It is collective.
func (c *circleJob) spreadStyle(p *bsp.Proc, file *input.DistributedFile, chords []int) *circle.Style {
	titles := c.titlesOf(file.Diagrams)
	ends := memory.Make[int](len(file.Diagrams), recordList) // by record, one past the number of its last chord
	total := 0
	for i, r := range file.Diagrams {
		total += r.Size
		ends[i] = total
	}

	p.Phase("names")
	names := file.ChordNames(p, chords)
	l := c.newEmptyLister(new(view), "clique")
	for _, name := range names {
		c.addName(l, name)
	}
	style := l.style()
	prefixes := memory.Make[string](len(file.Diagrams), recordList)
	style.Prefix = func(first int) string {
		record, _ := slices.BinarySearch(ends, first+1)
		if prefixes[record] == "" {
			prefixes[record] = c.prefix(titles.record(record, c.each), "clique")
		}
		return prefixes[record]
	}
	return style
}
