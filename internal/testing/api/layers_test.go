package api_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// layers lists every package but the examples, from the bottom up. A package may
// import only from earlier lines. A new one goes on any line below all that it
// imports and above all that import it, or on a new line.
const layers = `
	internal/launcher  internal/simd  internal/radix  internal/splitmix  internal/csr  internal/figure/glyphs
	internal/memory  internal/text  internal/textio/disk
	internal/textio/text  internal/topo  graph  checkpoint
	internal/textio/format
	graph/gonumgraph  internal/textio/pieces

	bsp/internal/link  bsp/internal/codec  bsp/internal/digest  bsp/internal/cputime
	bsp/internal/local  bsp/mpi/internal/route
	bsp
	bsp/mpi  cgm
	bsp/launch  graph/distributed  internal/textio/share  internal/ledger
	graph/graphio

	internal/matrix/modular  internal/matrix/tiled  internal/klwalk
	internal/matrix/semiring
	transitive  components
	udsearch

	cliques/internal/adjacency  cliques/internal/budget
	cliques/internal/neighbourhood
	cliques/internal/pivot  cliques/internal/tsukiyama  cliques/internal/dahlhaus  cliques/internal/relabel
	cliques/internal/protti  cliques/internal/spread
	cliques

	circle/internal/wide  circle/internal/sweep/kernel
	circle/internal/sweep  circle/internal/paper
	circle/internal/sector  circle/internal/independent
	circle
	circle/recognize/internal/lexbfs  circle/recognize/internal/splittree
	circle/recognize  circle/chordio  circle/draw

	bench/generate
	bench  internal/figure
	bench/chart

	cmd/superstep/internal/input  cmd/superstep/internal/recipe  cmd/superstep/internal/outfile
	cmd/superstep/internal/measure
	cmd/superstep

	internal/testing/api  internal/testing/conformance  internal/testing/mpitest  internal/testing/readcost
`

func TestImportsRunOneWay(t *testing.T) {
	layerOf := map[string]int{}
	for layer, line := range strings.Split(layers, "\n") {
		for name := range strings.FieldsSeq(line) {
			layerOf[name] = layer
		}
	}
	packages := listPackages(t)
	for name := range layerOf {
		exists := slices.ContainsFunc(packages, func(p goPackage) bool { return p.name() == name })
		assert.True(t, exists, "%s is in the layers, but is no package", name)
	}
	for _, p := range slices.DeleteFunc(packages, goPackage.isExample) {
		layer, listed := layerOf[p.name()]
		if !listed {
			t.Errorf("add %s to the layers in layers_test.go", p.name())
			continue
		}
		for _, imported := range p.ownImports() {
			assert.Less(t, layerOf[imported], layer, "%s imports %s, which is not on an earlier line", p.name(), imported)
		}
	}
}

func TestExamplesImportOnlyWhatUsersCan(t *testing.T) {
	for _, p := range listPackages(t) {
		if p.isExample() {
			assert.False(t, slices.ContainsFunc(p.ownImports(), isInternal), "%s imports %v", p.name(), p.ownImports())
		}
	}
}

// It would add 2 MB to the command, and 5% to the time of a small job.
func TestNothingLinksHTTP(t *testing.T) {
	for _, p := range listPackages(t) {
		if p.isPublic() || p.name() == "cmd/superstep" {
			assert.NotContains(t, p.Deps, "net/http", p.name())
		}
	}
}

func TestLibrariesLinkNoPlotsFlagsOrNeedlessMPI(t *testing.T) {
	for _, p := range listPackages(t) {
		if !p.isPublic() {
			continue
		}
		for _, dependency := range p.Deps {
			assert.NotRegexp(t, `spf13|testify`, dependency, p.name())
			if p.name() != "bench/chart" {
				assert.NotContains(t, dependency, "gonum.org/v1/plot", p.name())
			}
			if p.name() != "bsp/mpi" && p.name() != "bsp/launch" {
				assert.NotContains(t, dependency, "gompi", p.name())
			}
		}
	}
}
