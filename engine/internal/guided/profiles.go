package guided

import (
	"aotps/engine/internal/flow"
	"aotps/engine/internal/grammar"
	"aotps/engine/internal/table"
)

// solver is the search that abstracts trees to their profiles: the states that
// accept them so far. It follows play on profiles, and each step whose result is
// accepted gives a transition.
type solver struct {
	*automaton
	wiring
	starts
	flow *flow.Flow

	// All below describes play under the current profiles, and goes at a restart.
	cellKeys     table.Tuples
	cells        table.Vector[cell]
	watched      []table.List // cells with users, by symbol
	instanceKeys table.Tuples
	instances    table.Vector[instance]
	slots        table.Vector[slot]
	inners       []table.List // cells, by outlet
	outers       []table.List // cells, by joint
	outletCells  table.Relation
	jointCells   table.Relation
	work         table.Lists
	outdated     bool // some offer was followed by a stronger one
	cutShort     bool // some instance has won in all its locations

	agenda    []int32            // the rewrites with scheduled instances
	waiting   []table.List       // these, by rewrite
	stale     table.Queue[int32] // instances
	changed   table.Queue[int32] // symbols with new transitions
	isChanged []bool

	key, values []int32
	run         run
}

func solveByProfiles(g *grammar.Grammar, f *flow.Flow, t *turn) *Solution {
	s := newSolver(g, f, t)
	s.addPops(f)
	s.saturate()
	if s.winner == nil {
		return nil
	}
	return &Solution{automaton: s.automaton, samples: s.samples, winner: *s.winner}
}

func newSolver(g *grammar.Grammar, f *flow.Flow, t *turn) *solver {
	m := t.limits
	s := &solver{
		automaton: newAutomaton(g, t), wiring: wire(g, f, m), flow: f,
		watched: make([]table.List, len(g.Symbols)), isChanged: make([]bool, len(g.Symbols)),
		waiting:     make([]table.List, len(g.Rewrites)),
		outletCells: table.NewRelation(m), jointCells: table.NewRelation(m),
	}
	s.inners, s.outers = make([]table.List, len(s.outlets)), make([]table.List, len(s.joints))
	s.cellKeys.Meter, s.instanceKeys.Meter, s.work.Meter, s.sampleOf.Meter = m, m, m, m
	s.cellKeys.Groups, s.instanceKeys.Groups = len(g.Symbols)+1, len(g.Rewrites)
	s.offered = table.NewRelation(m)
	s.indexStarts()
	return s
}

func (s *solver) saturate() {
	// Slots made before the first offer was outdated are not wasted. The slack
	// grows, so that work which restarts keep cutting short is done in the end.
	sound, slack := 0, 2+len(s.g.Nodes)/4
	var batch []int32
	for s.seed(); s.winner == nil && len(s.agenda) > 0; {
		if !s.outdated {
			sound = s.slots.Len()
		} else if s.slots.Len() > s.growthAllowed()*sound+slack {
			slack += slack / 2
			s.restart()
		}
		batch = s.nextBatch(batch[:0])
		for _, id := range batch {
			if s.instances.At(id).slots == grammar.None {
				s.reevaluate(id)
			}
		}
		if s.propagate(); s.winner != nil {
			return
		}
		for _, id := range batch {
			s.expand(id)
		}
	}
}

// growthAllowed is less after a win, since a restart then also drops all play below it.
func (s *solver) growthAllowed() int {
	if s.cutShort {
		return 3
	}
	return 5
}

// schedule has an instance expanded, and first evaluated if it is new.
func (s *solver) schedule(id, rewrite int32) {
	if s.instances.At(id).scheduled {
		return
	}
	s.instances.At(id).scheduled = true
	if s.waiting[rewrite] == 0 {
		s.agenda = append(s.agenda, rewrite)
	}
	s.work.Push(&s.waiting[rewrite], id)
}

// nextBatch goes depth first: callees settle before more is built on their profiles.
func (s *solver) nextBatch(batch []int32) []int32 {
	rewrite := s.agenda[len(s.agenda)-1]
	s.agenda = s.agenda[:len(s.agenda)-1]
	s.waiting[rewrite] = s.work.Prune(s.waiting[rewrite], func(id int32) bool {
		batch = append(batch, id)
		return false
	})
	return batch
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
	s.cells.Clear()
	s.instances.Clear()
	s.slots.Clear()
	s.outdated, s.cutShort = false, false
	clear(s.watched)
	clear(s.inners)
	clear(s.outers)
	clear(s.waiting)
	s.agenda = s.agenda[:0]
	s.seed()
}
