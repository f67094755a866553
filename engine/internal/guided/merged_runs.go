package guided

import (
	"slices"

	"aotps/engine/internal/grammar"
)

// runFinder remembers the least demands of each node and state, for one rewrite at a time.
type runFinder struct {
	rewrite *grammar.Rewrite
	nothing []demand // the one run that asks nothing
	arena   []set
	known   map[[2]int32][]demand
}

func (r *runFinder) reset(rw *grammar.Rewrite) {
	r.rewrite, r.arena, r.known = rw, r.arena[:0], map[[2]int32][]demand{}
	r.nothing = []demand{r.newDemand()}
}

func (r *runFinder) isNothing(ds []demand) bool { return len(ds) == 1 && &ds[0] == &r.nothing[0] }

// newDemand returns one that asks nothing yet, and lasts until the next reset.
func (r *runFinder) newDemand() demand {
	size := int(r.rewrite.Sites - r.rewrite.Variables)
	if len(r.arena)+size > cap(r.arena) {
		r.arena = make([]set, 0, size+min(2*cap(r.arena), 1<<20))
	}
	r.arena = r.arena[:len(r.arena)+size]
	d := r.arena[len(r.arena)-size:]
	clear(d)
	return d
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
		d := s.runs.newDemand()
		d[node-s.runs.rewrite.Variables] = s.setOf(n.Order, []state{q})
		return []demand{d}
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

func (s *merged) runsBelow(children []int32, asks []set) []demand {
	if !s.mayBe(children, asks) {
		return nil
	}
	s.spend(16)
	direct := s.runs.newDemand()
	for i, ask := range asks {
		if v := children[i] - s.runs.rewrite.Variables; !s.g.Nodes[children[i]].IsSite() {
			direct[v] = s.union(direct[v], ask)
		}
	}
	demands := []demand{direct}
	for i, ask := range asks {
		if s.g.Nodes[children[i]].IsSite() {
			demands = s.product(demands, s.runsOfAll(children[i], s.members(ask)))
		}
	}
	return demands
}

// product combines each demand of as with each of bs. Where that multiplies
// them, it keeps only the least.
func (s *merged) product(as, bs []demand) []demand {
	if s.runs.isNothing(as) {
		return bs
	}
	if s.runs.isNothing(bs) {
		return as
	}
	var demands []demand
	multiplies := len(as) > 1 && len(bs) > 1
	for _, a := range as {
		for _, b := range bs {
			s.spend(2*len(a) + 16)
			both := s.runs.newDemand()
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
