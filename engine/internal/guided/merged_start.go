package guided

import "aotps/engine/internal/goal"

// A quest is met by an alternative of its choice, with a tree for each variable.
type quest = goal.Goal[wantedStart]

type wantedStart struct {
	choice int32
	ask    set
	sample int32
}

// findStart looks for a start that the automaton accepts. What the nodes may
// have cannot tell, since it mixes the states of different trees.
func (s *merged) findStart() *Solution {
	quests := map[wantedStart]*quest{}
	var open []*quest
	questFor := func(choice int32, ask set) *quest {
		wanted := wantedStart{choice: choice, ask: ask}
		if quests[wanted] == nil {
			quests[wanted] = &quest{Data: wanted}
			open = append(open, quests[wanted])
		}
		return quests[wanted]
	}
	solution := &Solution{automaton: s.automaton}
	for _, start := range s.g.Starts {
		wanted := questFor(start.Choice, s.setOf(0, []state{start.Location}))
		for ; !wanted.Met && len(open) > 0; open = open[1:] {
			s.pursue(open[0], questFor, solution.addSample)
		}
		if wanted.Met {
			solution.winner = winner{start.Location, wanted.Data.sample}
			return solution
		}
	}
	return nil
}

func (s *merged) pursue(q *quest, questFor func(choice int32, ask set) *quest, met func(*quest)) {
	for _, id := range s.g.Choices[q.Data.choice].Alternatives {
		rw := &s.g.Rewrites[id]
		if !s.mayBe([]int32{rw.Root}, []set{q.Data.ask}) {
			continue
		}
		s.runs.reset(rw)
		for _, d := range s.runsOfAll(rw.Root, s.members(q.Data.ask)) {
			s.spend(8 * len(d))
			parts := make([]*quest, len(d))
			for i, ask := range d {
				parts[i] = questFor(s.g.Nodes[rw.Variables+int32(i)].First, ask)
			}
			q.Offer(int(id), parts, met)
		}
	}
}

func (s *Solution) addSample(q *quest) {
	made := sample{rewrite: int32(q.Label)}
	for _, part := range q.Parts {
		made.parts = append(made.parts, part.Data.sample)
	}
	q.Data.sample = int32(len(s.samples))
	s.samples = append(s.samples, made)
}
