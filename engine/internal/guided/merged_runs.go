package guided

import (
	"slices"

	"aotps/engine/internal/grammar"
)

// runFinder remembers the least demands of each node and state, for one rewrite at a time.
type runFinder struct {
	rewrite *grammar.Rewrite
	nothing []demand // the one run that asks nothing
	known   map[[2]int32][]demand
}

func (r *runFinder) reset(rw *grammar.Rewrite) {
	*r = runFinder{rw, []demand{make(demand, rw.Sites-rw.Variables)}, map[[2]int32][]demand{}}
}

func (s *merged) runsOfAll(node int32, members []state) []demand {
	if slices.ContainsFunc(members, func(q state) bool { return !s.mayHave(node, q) }) {
		return nil
	}
	demands := s.runs.nothing
	for _, q := range members {
		demands = s.product(demands, s.runsOf(node, q))
	}
	return demands
}

// runsOf needs a state that the node may have. On a ground node that is exact.
func (s *merged) runsOf(node int32, q state) []demand {
	n := s.g.Nodes[node]
	if s.ground[node] || n.IsSite() && s.has(s.blankProfile(n.Order), q) {
		return s.runs.nothing
	}
	if !n.IsSite() {
		return s.asking(node, s.setOf(n.Order, []state{q}))
	}
	demands, known := s.runs.known[[2]int32{node, q}]
	if known {
		return demands
	}
	children := s.g.Children(node)
	for id := range s.lists.All(s.byFamily.Get(n.Symbol, s.family[q])) {
		if s.implies(s.transitions[id].state, q) {
			demands = append(demands, s.runsBelow(children, s.asksOf(id, n.Symbol))...)
		}
	}
	for _, position := range s.symbols[n.Symbol].lookaheads {
		for context := range s.links.All(s.byKin.Get(children[position], s.familyAt(q, n.Symbol, position))) {
			if beside := s.runsBelow(children, s.siblings(context)); beside != nil {
				demands = append(demands, s.product(beside, s.runsOf(children[position], context))...)
			}
		}
	}
	s.runs.known[[2]int32{node, q}] = demands
	return demands
}

func (s *merged) asking(variable int32, ask set) []demand {
	d := slices.Clone(s.runs.nothing[0])
	d[variable-s.runs.rewrite.Variables] = ask
	return []demand{d}
}

func (s *merged) runsBelow(children []int32, asks []set) []demand {
	if !s.mayBe(children, asks) {
		return nil
	}
	demands := s.runs.nothing
	for i, ask := range asks {
		if s.g.Nodes[children[i]].IsSite() {
			demands = s.product(demands, s.runsOfAll(children[i], s.members(ask)))
		} else if ask != anything {
			demands = s.product(demands, s.asking(children[i], ask))
		}
	}
	return demands
}

// product combines each demand of as with each of bs. Where that multiplies
// them, it keeps only the least.
func (s *merged) product(as, bs []demand) []demand {
	if len(as) == 1 && &as[0] == &s.runs.nothing[0] {
		return bs
	}
	var demands []demand
	multiplies := len(as) > 1 && len(bs) > 1
	for _, a := range as {
		for _, b := range bs {
			s.spend(2*len(a) + 16)
			both := make(demand, len(a))
			for i := range both {
				both[i] = s.union(a[i], b[i])
			}
			if multiplies {
				s.spend(2 * len(demands))
				if slices.ContainsFunc(demands, func(d demand) bool { return s.entailsEach(both, d) }) {
					continue
				}
				demands = slices.DeleteFunc(demands, func(d demand) bool { return s.entailsEach(d, both) })
			}
			demands = append(demands, both)
		}
	}
	return demands
}
