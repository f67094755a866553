package guided

import "aotps/engine/internal/grammar"

// A quest asks for a tree of a choice that is as a set asks.
type quest struct {
	choice, ask int32
	sample      int32 // None until it is found
	waiting     []*recipe
}

// A recipe answers its quest by an alternative, once each of its parts is answered.
type recipe struct {
	quest   *quest
	rewrite int32
	parts   []*quest
	missing int
}

// findStart looks for a start that the automaton accepts. What the nodes may
// have cannot tell, since it mixes the states of different trees.
func (s *merged) findStart() *Solution {
	quests := map[[2]int32]*quest{}
	var open []*quest
	questFor := func(choice int32, ask set) *quest {
		q := quests[[2]int32{choice, ask}]
		if q == nil {
			q = &quest{choice: choice, ask: ask, sample: grammar.None}
			quests[[2]int32{choice, ask}], open = q, append(open, q)
		}
		return q
	}
	solution := &Solution{automaton: s.automaton}
	for _, start := range s.g.Starts {
		wanted := questFor(start.Choice, s.setOf(0, []state{start.Location}))
		for ; wanted.sample == grammar.None && len(open) > 0; open = open[1:] {
			for _, r := range s.recipes(open[0], questFor) {
				solution.cook(r)
			}
		}
		if wanted.sample != grammar.None {
			solution.winner = winner{start.Location, wanted.sample}
			return solution
		}
	}
	return nil
}

// recipes returns those that are ready, and leaves the others waiting for their parts.
func (s *merged) recipes(q *quest, questFor func(choice int32, ask set) *quest) (ready []*recipe) {
	for _, id := range s.g.Choices[q.choice].Alternatives {
		rw := &s.g.Rewrites[id]
		if !s.mayBe([]int32{rw.Root}, []set{q.ask}) {
			continue
		}
		s.runs.reset(rw)
		for _, d := range s.runsOfAll(rw.Root, s.members(q.ask)) {
			s.spend(8 * len(d))
			r := &recipe{quest: q, rewrite: id}
			for i, ask := range d {
				part := questFor(s.g.Nodes[rw.Variables+int32(i)].First, ask)
				if r.parts = append(r.parts, part); part.sample == grammar.None {
					r.missing++
					part.waiting = append(part.waiting, r)
				}
			}
			if r.missing == 0 {
				ready = append(ready, r)
			}
		}
	}
	return ready
}

// cook answers a recipe's quest, and then those that waited only for it.
func (s *Solution) cook(first *recipe) {
	for ready := []*recipe{first}; len(ready) > 0; ready = ready[1:] {
		r := ready[0]
		if r.quest.sample != grammar.None {
			continue
		}
		made := sample{rewrite: r.rewrite}
		for _, part := range r.parts {
			made.parts = append(made.parts, part.sample)
		}
		r.quest.sample = int32(len(s.samples))
		s.samples = append(s.samples, made)
		for _, w := range r.quest.waiting {
			if w.missing--; w.missing == 0 {
				ready = append(ready, w)
			}
		}
	}
}
