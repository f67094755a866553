package guided

import (
	"aotps/engine/internal/flow"
	"aotps/engine/internal/grammar"
	"aotps/engine/internal/table"
)

// merged is the search that tells no trees apart. For each node it knows only
// the states that accept some tree there, so it must derive every run that
// these allow. That is cheap when rules neither copy nor branch, which is just
// where profiles, being sets of states, are too many.
type merged struct {
	*automaton
	flow *flow.Flow

	owner  []int32      // by node, its rewrite
	ground []bool       // by node: there is no variable below it
	feeds  []table.List // by node, the variables that it flows into
	// The rewrites with a site of a symbol: by symbol, and by symbol and a location of the site.
	builders   []table.List
	buildersAt table.Pairs[table.List]
	links      table.Lists

	accepts  table.Relation          // a node, and a state
	byKin    table.Pairs[table.List] // the contexts among them, by node and family
	arrivals table.Queue[int32]
	derived  table.Tuples // rewrite, move, demand

	stale   table.Queue[int32]
	isStale []bool

	runs runFinder
	key  []int32
}

func solveMerged(g *grammar.Grammar, f *flow.Flow, t *turn) *Solution {
	m := t.limits
	s := &merged{
		automaton: newAutomaton(g, t), flow: f, accepts: table.NewRelation(m),
		owner: make([]int32, len(g.Nodes)), ground: make([]bool, len(g.Nodes)), feeds: make([]table.List, len(g.Nodes)),
		builders: make([]table.List, len(g.Symbols)), isStale: make([]bool, len(g.Rewrites)),
	}
	s.links.Meter, s.byKin.Meter, s.derived.Meter, s.buildersAt.Meter = m, m, m, m
	s.derived.Groups = len(g.Rewrites)
	s.addPops(f)
	s.connect()
	for tried := 0; s.stale.Len() > 0; {
		s.evaluate(s.stale.Pop())
		if len(s.transitions) > 2*tried {
			tried = len(s.transitions)
			if solution := s.findStart(); solution != nil {
				return solution
			}
		}
	}
	return s.findStart()
}

func (s *merged) connect() {
	g := s.g
	listed := table.NewRelation(s.meter)
	for id := range int32(len(g.Rewrites)) {
		rw := &g.Rewrites[id]
		if !rw.Builds() || rw.Choice == grammar.None && s.flow.Live[id] == 0 {
			continue
		}
		s.reevaluate(id)
		for node := rw.Variables; node < rw.End; node++ {
			s.owner[node] = id
		}
		for site := rw.Sites; site < rw.End; site++ {
			s.ground[site] = true
			for _, child := range g.Children(site) {
				s.ground[site] = s.ground[site] && s.ground[child]
			}
			symbol := g.Nodes[site].Symbol
			if listed.Add(symbol, id) {
				s.links.Push(&s.builders[symbol], id)
			}
			for location := range s.flow.At.All(site) {
				s.spend(4)
				s.links.Push(s.buildersAt.At(symbol, location), id)
			}
		}
	}
	for _, choice := range g.Choices {
		s.owner[choice.Node] = grammar.None
	}
	for _, e := range s.flow.Edges {
		s.meter.Check()
		order, source := g.Nodes[e.Variable].Order, g.Nodes[e.Source]
		if order == 0 || source.Order != 0 {
			s.links.Push(&s.feeds[e.Source], e.Variable)
			continue
		}
		// A choice mixes orders. Contexts of a wrong one would let contexts nest for ever.
		for _, id := range g.Choices[source.First].Alternatives {
			if root := g.Rewrites[id].Root; g.Nodes[root].Order == order {
				s.links.Push(&s.feeds[root], e.Variable)
			}
		}
	}
}

func (s *merged) reevaluate(rewrite int32) {
	if rewrite != grammar.None && !s.isStale[rewrite] {
		s.isStale[rewrite] = true
		s.stale.Push(s.meter, rewrite)
	}
}

// accept notes that a state accepts some tree of a site, and so of all variables that it flows into.
func (s *merged) accept(site int32, q state) {
	for s.note(site, q); s.arrivals.Len() > 0; {
		for variable := range s.links.All(s.feeds[s.arrivals.Pop()]) {
			if s.spend(3); s.note(variable, q) {
				s.reevaluate(s.owner[variable])
			}
		}
	}
}

func (s *merged) note(node int32, q state) bool {
	if !s.accepts.Add(node, q) {
		return false
	}
	if s.spend(4); q >= s.plain {
		s.spend(12)
		s.links.Push(s.byKin.At(node, s.family[q]), q)
	}
	s.arrivals.Push(s.meter, node)
	return true
}

// mayHave reports whether q may accept a tree of the node.
func (s *merged) mayHave(node int32, q state) bool {
	if has := s.accepts.Has(node, q); has || q < s.plain {
		return has
	}
	for p := range s.links.All(s.byKin.Get(node, s.family[q])) {
		if s.spend(1); s.implies(p, q) {
			return true
		}
	}
	return false
}

// mayBe reports whether each of the nodes may have a tree that is as asked.
func (s *merged) mayBe(nodes []int32, asks []set) bool {
	for i, ask := range asks {
		s.spend(3)
		if have, want := s.g.Nodes[nodes[i]].Order, s.summaries[ask].order; have != want && have != 0 && want != 0 {
			return false
		}
		for _, q := range s.members(ask) {
			if !s.mayHave(nodes[i], q) {
				return false
			}
		}
	}
	return true
}

func (s *merged) evaluate(id int32) {
	rw := &s.g.Rewrites[id]
	s.isStale[id] = false
	for site := rw.Sites; site < rw.End; site++ {
		s.evaluateSite(site)
	}
	s.runs.reset(rw)
	for i, move := range rw.Moves {
		if s.flow.Live[id]&grammar.Bit(move.From) == 0 {
			continue
		}
		for _, d := range s.runsOfAll(rw.Root, move.To) {
			s.spend(8 + len(d))
			s.key = append(append(s.key[:0], id, int32(i)), d...)
			if _, isNew := s.derived.Intern(s.key); !isNew {
				continue
			}
			if symbol, added := s.addDerived(id, int32(i), d); added {
				builders := s.builders[symbol]
				if rw.Inner == grammar.None {
					builders = s.buildersAt.Get(symbol, move.From)
				}
				for builder := range s.links.All(builders) {
					s.spend(1)
					s.reevaluate(builder)
				}
			}
		}
	}
}

func (s *merged) evaluateSite(site int32) {
	symbol, children := s.g.Nodes[site].Symbol, s.g.Children(site)
	for _, q := range s.members(s.blankProfile(s.g.Nodes[site].Order)) {
		s.accept(site, q)
	}
	for _, id := range s.symbols[symbol].interior {
		s.spend(2)
		if t := s.transitions[id]; !t.subsumed && !s.accepts.Has(site, t.state) && s.mayBe(children, s.asksOf(id, symbol)) {
			s.accept(site, t.state)
		}
	}
	for location := range s.flow.At.All(site) {
		if s.spend(2); !s.accepts.Has(site, location) && s.mayWinFrom(location, symbol, children) {
			s.accept(site, location)
		}
	}
}

func (s *merged) mayWinFrom(location, symbol int32, children []int32) bool {
	for id := range s.lists.All(s.byFamily.Get(symbol, location)) {
		if s.mayBe(children, s.asksOf(id, symbol)) {
			return true
		}
	}
	for _, position := range s.symbols[symbol].lookaheads {
		for context := range s.links.All(s.byKin.Get(children[position], s.familyAt(location, symbol, position))) {
			if s.mayBe(children, s.siblings(context)) {
				return true
			}
		}
	}
	return false
}
