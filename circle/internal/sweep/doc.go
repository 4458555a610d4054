// Package sweep counts and ranks the maximal cliques of a chord diagram without
// building its crossings. The page docs/sweep.md explains the method and its words.
//
// By Szwarcfiter and Barroso's theorem, a maximal clique is a path in the
// transitive reduction between the ends of a maximal edge. Its first chord is a
// source, and its last a sink. Seen as points (left end, right end), its chords
// rise in both coordinates. The stages are:
//
//  1. Order the chords' ends (arrange.go).
//  2. Find the reduction, which joins chords with no point between them (reduction.go).
//     If it is dense, find a smaller network with the same paths (junctions.go).
//  3. Find the maximal edges. Sources with the same sinks form a lane (plan.go, pool.go).
//  4. Put 16 lanes that lie close together into a bundle (cluster.go).
//  5. Find the vertices in a bundle's rectangles (locator.go).
//  6. Count its paths in vector passes, one limb at a time (passes.go).
//
// Long cliques that are alone in their rectangles need no pass (sole.go).
//
// Each processor takes some bundles (share.go). They share stages 2 to 4 too (planblock.go).
//
// On these rest the questions: count.go, bysource.go, perchord.go, heaviest.go and
// arcs.go. An Index turns the counts by source into a ranked list (index.go).
package sweep
