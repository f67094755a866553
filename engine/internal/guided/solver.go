// Package guided decides reachability by a saturation that adds only the
// transitions that matter for trees which can arise from the start.
//
// Trees are abstracted to their profiles: the states that accept them so far.
// Play is followed on profiles, and each step whose result is accepted gives a
// transition. When nothing is left to do, every configuration that play can
// reach is accepted exactly if it wins.
package guided

import (
	"aotps/engine/internal/budget"
	"aotps/engine/internal/flow"
	"aotps/engine/internal/grammar"
	"aotps/engine/internal/table"
)

type solver struct {
	*automaton
	wiring
	starts
	flow *flow.Flow

	// All below describes play under the current profiles, and goes at a restart.
	cellKeys     table.Tuples
	cells        []cell
	watched      []table.List // cells with users, by symbol
	instanceKeys table.Tuples
	instances    []instance
	slots        []slot
	inners       []table.List // cells, by outlet
	outers       []table.List // cells, by joint
	outletCells  table.Relation
	jointCells   table.Relation
	work         table.Lists
	outdated     int // offers that were followed by a stronger one

	stale, growing table.Queue[int32] // instances
	changed        table.Queue[int32] // symbols with new transitions
	isChanged      []bool

	key, values []int32
	run         run
}

// Solve returns a start that wins, or nil if there is none.
func Solve(g *grammar.Grammar, m *budget.Meter) *Solution {
	f := flow.Analyze(g, m)
	if !mayWin(g, f) {
		return nil
	}
	s := newSolver(g, f, m)
	s.deriveWithoutInstances()
	s.saturate()
	if s.winner == nil {
		return nil
	}
	return &Solution{automaton: s.automaton, samples: s.samples, winner: *s.winner}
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

func newSolver(g *grammar.Grammar, f *flow.Flow, m *budget.Meter) *solver {
	s := &solver{
		automaton: newAutomaton(g, m), wiring: wire(g, f, m), flow: f,
		watched: make([]table.List, len(g.Symbols)), isChanged: make([]bool, len(g.Symbols)),
		outletCells: table.NewRelation(m), jointCells: table.NewRelation(m),
	}
	s.inners, s.outers = make([]table.List, len(s.outlets)), make([]table.List, len(s.joints))
	s.cellKeys.Meter, s.instanceKeys.Meter, s.work.Meter, s.sampleOf.Meter = m, m, m, m
	s.offered = table.NewRelation(m)
	s.indexStarts()
	return s
}

// deriveWithoutInstances handles the rewrites that pop or win at once: each move has only one run.
func (s *solver) deriveWithoutInstances() {
	for id := range s.g.Rewrites {
		rw := &s.g.Rewrites[id]
		if rw.Builds() {
			continue
		}
		for i, move := range rw.Moves {
			s.meter.Check()
			if s.flow.Live[id]&grammar.Bit(move.From) != 0 {
				s.addTransition(int32(id), int32(i), grammar.None)
			}
		}
	}
}

func (s *solver) saturate() {
	limit := 4*len(s.g.Rewrites) + 4096
	s.seed()
	for s.propagate(); s.winner == nil && s.growing.Len() > 0; s.propagate() {
		if len(s.instances) > limit && s.outdated > 0 {
			limit = len(s.instances) * 3 / 2
			s.restart()
			continue
		}
		for range s.growing.Len() {
			s.expand(s.growing.Pop())
		}
	}
}

// propagate carries new transitions through the instances that exist. It comes
// before making more, which would only be built on profiles that are about to change.
func (s *solver) propagate() {
	for s.winner == nil && s.stale.Len()+s.changed.Len() > 0 {
		s.meter.Check()
		if s.stale.Len() > 0 {
			s.evaluate(s.stale.Pop())
		} else {
			s.refresh(s.changed.Pop())
		}
	}
}

// restart keeps the automaton but forgets all instances, many of which are
// built on outdated profiles. Those that still matter are found again.
func (s *solver) restart() {
	s.cellKeys.Clear()
	s.instanceKeys.Clear()
	s.outletCells.Clear()
	s.jointCells.Clear()
	s.work.Clear()
	s.cells, s.instances, s.slots, s.outdated = s.cells[:0], s.instances[:0], s.slots[:0], 0
	clear(s.watched)
	clear(s.inners)
	clear(s.outers)
	s.growing = table.Queue[int32]{}
	s.seed()
}
