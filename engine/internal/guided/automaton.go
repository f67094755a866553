package guided

import (
	"slices"

	"aotps/engine/internal/flow"
	"aotps/engine/internal/grammar"
	"aotps/engine/internal/table"
)

// An automaton accepts configurations that are known to win. It outlives the
// search, as witnesses are read from it.
type automaton struct {
	*states
	*turn
	g *grammar.Grammar

	transitions []transition // by age
	asks        []set
	symbols     []symbolInfo
	byFamily    table.Pairs[table.List] // the transitions not subsumed, by symbol and family
	lists       table.Lists

	universal []grammar.Test // the tests that hold for all symbols of an order
	blank     map[int32]set  // by order, what these say of a tree
	patterns  [][]set        // what each pattern asks of its children; made on demand

	found []state
	asked []set
}

// A transition says that its state accepts its symbol over children that are
// as it asks. Its derivation is the move, with a run on the rewrite's right
// side that takes only older transitions.
type transition struct {
	state         state
	asks          int32 // where they begin
	rewrite, move int32 // None in a test
	subsumed      bool
}

type symbolInfo struct {
	transitions []int32
	interior    []int32 // those of them whose state is no location
	lookaheads  []int32 // the positions that rules look into
}

func newAutomaton(g *grammar.Grammar, t *turn) *automaton {
	m := t.limits
	a := &automaton{
		states: newStates(g.States, m), turn: t, g: g, symbols: make([]symbolInfo, len(g.Symbols)),
		blank: map[int32]set{}, patterns: make([][]set, len(g.Patterns)),
	}
	t.known = a.states
	a.byFamily.Meter, a.lists.Meter = m, m
	for i := range g.Rewrites {
		if rw := &g.Rewrites[i]; rw.Inner != grammar.None {
			if info := &a.symbols[g.Patterns[rw.Outer].Symbol]; !slices.Contains(info.lookaheads, rw.Position) {
				info.lookaheads = append(info.lookaheads, rw.Position)
			}
		}
	}
	for _, test := range g.Tests {
		if test.Symbol == grammar.None {
			a.universal = append(a.universal, test)
			continue
		}
		asks := make([]set, len(test.Children))
		for i, ask := range test.Children {
			asks[i] = a.setOf(ask.Order, ask.States)
		}
		a.store(test.Symbol, transition{state: test.State, rewrite: grammar.None}, asks)
	}
	return a
}

func (a *automaton) asksOf(id, symbol int32) []set {
	first := a.transitions[id].asks
	return a.asks[first : first+a.g.Symbols[symbol].Rank]
}

// A demand is what a run on a right side asks of each variable.
type demand = []set

// addPops handles the rewrites that pop or win at once, where each move has only one run.
func (a *automaton) addPops(f *flow.Flow) {
	for id := range int32(len(a.g.Rewrites)) {
		rw := &a.g.Rewrites[id]
		if rw.Builds() {
			continue
		}
		for i, move := range rw.Moves {
			if f.Live[id]&grammar.Bit(move.From) != 0 {
				a.found = append(a.found[:0], move.To...)
				a.addDerived(id, int32(i), demand{a.setOf(a.g.Nodes[rw.Variables].Order, a.found)})
			}
		}
	}
}

// addDerived adds the transition for a move with a run, and returns its symbol.
func (a *automaton) addDerived(rewrite, move int32, d demand) (symbol int32, added bool) {
	rw := &a.g.Rewrites[rewrite]
	t := transition{state: rw.Moves[move].From, rewrite: rewrite, move: move}
	symbol, d = a.g.Patterns[rw.Outer].Symbol, a.fillAsks(rw.Outer, d)
	if rw.Inner != grammar.None {
		t.state = a.context(t.state, symbol, rw.Position, a.asked)
		symbol = a.g.Patterns[rw.Inner].Symbol
		a.fillAsks(rw.Inner, d)
	}
	return symbol, a.add(symbol, t, a.asked)
}

// fillAsks sets asked for a pattern, and returns the demands on the variables
// after its own. A variable's order is asked for even where nothing else is.
func (a *automaton) fillAsks(pattern int32, d demand) demand {
	a.asked = append(a.asked[:0], a.patternAsks(pattern)...)
	for i, slot := range a.g.Patterns[pattern].Slots {
		if !slot.Kept {
			continue
		}
		if a.summaries[d[0]].order == slot.Order {
			a.asked[i] = d[0]
		} else {
			a.asked[i] = a.union(a.asked[i], d[0])
		}
		d = d[1:]
	}
	return d
}

// add stores a transition unless another one says as much.
func (a *automaton) add(symbol int32, t transition, asks []set) bool {
	family := a.family[t.state]
	a.spend(16)
	rivals := a.byFamily.Get(symbol, family)
	for id := range a.lists.All(rivals) {
		a.spend(2)
		if a.entailsEach(asks, a.asksOf(id, symbol)) && a.implies(a.transitions[id].state, t.state) {
			return false
		}
	}
	*a.byFamily.At(symbol, family) = a.lists.Filter(rivals, func(id int32) bool {
		old := &a.transitions[id]
		old.subsumed = a.entailsEach(a.asksOf(id, symbol), asks) && a.implies(t.state, old.state)
		return !old.subsumed
	})
	a.store(symbol, t, asks)
	a.meter.CountTransition()
	return true
}

func (a *automaton) store(symbol int32, t transition, asks []set) {
	id := int32(len(a.transitions))
	t.asks = int32(len(a.asks))
	a.transitions = table.Append(a.meter, a.transitions, t)
	a.asks = table.Append(a.meter, a.asks, asks...)
	a.symbols[symbol].transitions = append(a.symbols[symbol].transitions, id)
	if t.state >= a.g.Locations {
		a.symbols[symbol].interior = append(a.symbols[symbol].interior, id)
	}
	a.lists.Push(a.byFamily.At(symbol, a.family[t.state]), id)
}

// blankProfile is what is known of every tree of the order.
func (a *automaton) blankProfile(order int32) set {
	profile, known := a.blank[order]
	if !known {
		var members []state
		for _, test := range a.universal {
			if test.Order == 0 || test.Order == order {
				members = append(members, test.State)
			}
		}
		profile = a.setOf(order, members)
		a.blank[order] = profile
	}
	return profile
}

// baseProfile is what is known of the symbol over the children without its own transitions.
func (a *automaton) baseProfile(symbol int32, children []set) set {
	a.found = a.found[:0]
	for _, position := range a.symbols[symbol].lookaheads {
		a.fitting(children[position], symbol, position, children, func(_ state, location int32) bool {
			a.found = append(a.found, location)
			return true
		})
	}
	return a.with(a.blankProfile(a.g.Symbols[symbol].Order), a.found)
}

// extend adds to the profile of the symbol over the children what the transitions say.
func (a *automaton) extend(profile set, symbol int32, children []set, transitions []int32, skipSubsumed bool) set {
	a.found = a.found[:0]
	low := a.summaries[profile].low
	for _, id := range transitions {
		t := &a.transitions[id]
		if t.subsumed && skipSubsumed || isLow(t.state) && low&(1<<t.state) != 0 || !a.entailsEach(children, a.asks[t.asks:int(t.asks)+len(children)]) {
			continue
		}
		if isLow(t.state) {
			low |= 1 << t.state
		} else if a.has(profile, t.state) {
			continue
		}
		a.found = append(a.found, t.state)
	}
	return a.with(profile, a.found)
}

// patternAsks returns what a pattern asks of each child, whatever the rule does with it.
func (a *automaton) patternAsks(pattern int32) []set {
	if a.patterns[pattern] == nil {
		slots := a.g.Patterns[pattern].Slots
		asks := make([]set, len(slots))
		for i, slot := range slots {
			if slot.State == grammar.None {
				asks[i] = a.setOf(slot.Order, nil)
			} else {
				asks[i] = a.setOf(slot.Order, []state{slot.State})
			}
		}
		a.patterns[pattern] = asks
	}
	return a.patterns[pattern]
}

// appendKept appends the children that the pattern keeps.
func appendKept[T any](values []T, pattern *grammar.Pattern, children []T) []T {
	for i, slot := range pattern.Slots {
		if slot.Kept {
			values = append(values, children[i])
		}
	}
	return values
}
