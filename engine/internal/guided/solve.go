// Package guided decides reachability by a saturation that adds only the
// transitions that matter for trees which can arise from the start. When nothing
// is left to add, a configuration that play can reach is accepted exactly if it wins.
package guided

import (
	"aotps/engine/internal/budget"
	"aotps/engine/internal/flow"
	"aotps/engine/internal/grammar"
)

// A Search is one way to find the transitions that matter.
type Search uint8

const (
	ByProfiles Search = 1 << iota
	Merged
)

// Effort is counted, not timed, so that the same search wins on every run.
const (
	turnEffort     = 100_000 // about half a millisecond's work
	patientEffort  = 150 * turnEffort
	favouredShares = 16
)

// Solve returns a start that wins, or nil if there is none. Each search is
// exponentially better than the other on some inputs, so they take turns.
//
// Once a run proves long, and whenever it has grown four times as long, Solve calls
// shortcut with the effort spent. It returns nil if that reports that it has found the answer.
func Solve(g *grammar.Grammar, searches Search, shortcut func(spent int) bool, m *budget.Meter) *Solution {
	f := flow.Analyze(g, m)
	if !mayWin(g, f) {
		return nil
	}
	profiles := newTurn(m, func(t *turn) *Solution { return solveByProfiles(g, f, t) })
	merged := newTurn(m, func(t *turn) *Solution { return solveMerged(g, f, t) })
	defer profiles.abandon()
	defer merged.abandon()

	profiles.left = 20*turnEffort + 300*(len(g.Nodes)+len(f.Bindings)) // most questions need no more than this
	for spent, patience := 0, patientEffort; ; {
		first, second := profiles.effortAgainst(merged), merged.effortAgainst(profiles)
		if searches&ByProfiles != 0 && profiles.take(first) {
			return profiles.solution
		}
		if searches&Merged != 0 && merged.take(second) {
			return merged.solution
		}
		if spent += first + second; spent >= patience {
			if shortcut(patience) {
				return nil
			}
			patience *= 4
		}
	}
}

// effortAgainst favours the search that has told far fewer sets of states apart.
// A search that drowns does so in sets.
func (t *turn) effortAgainst(rival *turn) int {
	if t.known != nil && rival.known != nil && rival.known.sets.Len() > 2*t.known.sets.Len()+64 {
		return favouredShares * turnEffort
	}
	return turnEffort
}

// mayWin reports whether play may meet a target's location or a rule that wins at once.
func mayWin(g *grammar.Grammar, f *flow.Flow) bool {
	for id := range g.Rewrites {
		if g.Rewrites[id].Root == grammar.None && f.Live[id] != 0 {
			return true
		}
	}
	met := make([]uint64, g.Locations>>6+1)
	for node := range g.Nodes {
		f.At.Each(int32(node), func(word int32, mask uint64) { met[word] |= mask })
	}
	for _, test := range g.Tests {
		if test.State < g.Locations && met[test.State>>6]&grammar.Bit(test.State) != 0 {
			return true
		}
	}
	return false
}
