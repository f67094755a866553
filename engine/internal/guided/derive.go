package guided

import (
	"slices"

	"aotps/engine/internal/grammar"
)

// A run collects what one accepting run on a right side asks of each node.
type run struct {
	rewrite *grammar.Rewrite
	slots   int32
	asked   [][]state // by node of the rewrite
	touched []int32
	demand  demand
}

// derive adds a transition for each open move whose successors accept the
// right side. One run is enough, as every combination of profiles that really
// occurs has an instance of its own.
func (s *solver) derive(id int32) {
	in, rewrite := s.instances.At(id), s.instanceKeys.At(id)[0]
	rw := &s.g.Rewrites[rewrite]
	if in.open&(rw.Leave|rw.Stay&s.word(in.root, rw.Word)) == 0 {
		return
	}
	settled := false
	for i := range rw.Moves {
		move := &rw.Moves[i]
		bit := grammar.Bit(move.From)
		if in.open&bit == 0 || slices.ContainsFunc(move.To, func(to state) bool { return !s.has(in.root, to) }) {
			continue
		}
		if !settled {
			settled = true
			if s.settle(id); in.open&bit == 0 {
				continue
			}
		}
		in.open &^= bit
		s.cutShort = s.cutShort || in.open == 0
		s.addTransition(rewrite, int32(i), in.slots)
	}
}

func (s *solver) addTransition(rewrite, moveIndex, slots int32) {
	rw, r := &s.g.Rewrites[rewrite], &s.run
	move := &rw.Moves[moveIndex]
	r.rewrite, r.slots = rw, slots
	for len(r.asked) < int(rw.End-rw.Variables) {
		r.asked = append(r.asked, nil)
	}
	for _, to := range move.To {
		s.ask(rw.Root, to)
	}

	r.demand = r.demand[:0]
	for v := rw.Variables; v < rw.Sites; v++ {
		r.demand = append(r.demand, s.setOf(s.g.Nodes[v].Order, r.asked[v-rw.Variables]))
	}
	for _, node := range r.touched {
		r.asked[node] = r.asked[node][:0]
	}
	r.touched = r.touched[:0]
	if symbol, added := s.addDerived(rewrite, moveIndex, r.demand); added {
		s.markChanged(symbol)
	}
}

// ask continues the run with a state that the node's profile is known to imply.
func (s *solver) ask(node int32, q state) {
	r := &s.run
	local := node - r.rewrite.Variables
	if slices.Contains(r.asked[local], q) {
		return
	}
	if len(r.asked[local]) == 0 {
		r.touched = append(r.touched, local)
	}
	r.asked[local] = append(r.asked[local], q)
	if node < r.rewrite.Sites {
		return
	}
	s.spend(8)
	children := s.g.Children(node)
	asks, context, position := s.reason(s.slots.At(r.slots+node-r.rewrite.Sites).cell, q)
	if context != grammar.None {
		s.ask(children[position], context)
	}
	for i, asked := range asks {
		for _, p := range s.members(asked) {
			s.ask(children[i], p)
		}
	}
}

// reason returns what the children of a cell must be for q to accept it: the
// asks, and perhaps a context at one position.
func (s *solver) reason(cell int32, q state) (asks []set, context state, position int32) {
	key := s.cellKeys.At(cell)
	symbol, children := key[0], key[1:]
	context = grammar.None
	if len(s.universal) > 0 && s.has(s.blankProfile(s.g.Symbols[symbol].Order), q) {
		return nil, context, 0
	}
	for id := range s.lists.All(s.byFamily.Get(symbol, s.family[q])) {
		if asks := s.asksOf(id, symbol); s.entailsEach(children, asks) && s.implies(s.transitions[id].state, q) {
			return asks, context, 0
		}
	}
	for _, position := range s.symbols[symbol].lookaheads {
		s.fitting(children[position], symbol, position, children, func(c state, location int32) bool {
			if location == q {
				context = c
			}
			return location != q
		})
		if context != grammar.None {
			return s.siblings(context), context, position
		}
	}
	panic("guided: a profile holds a state that no transition gives")
}
