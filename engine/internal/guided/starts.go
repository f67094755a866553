package guided

import (
	"slices"

	"aotps/engine/internal/grammar"
	"aotps/engine/internal/table"
)

// starts tracks the profiles that the trees of each choice have.
type starts struct {
	choices []choiceInfo
	offered table.Relation // a choice, and one of its profiles

	// For each profile of each choice, how a tree with it was first made.
	samples  []sample
	sampleOf table.Pairs[int32] // numbered from 1
	winner   *winner
}

type choiceInfo struct {
	profiles  []set
	uses      []use
	locations []int32 // in which play starts with it
}

type use struct{ rewrite, variable int32 }

// A sample is an alternative with an older sample for each variable.
type sample struct {
	rewrite int32
	parts   []int32
}

type winner struct{ location, sample int32 }

// startKey begins the key of an alternative's cell with a symbol that does not exist.
func (s *solver) startKey() []int32 { return []int32{int32(len(s.g.Symbols))} }

func (s *solver) indexStarts() {
	g := s.g
	s.choices = make([]choiceInfo, len(g.Choices))
	for _, start := range g.Starts {
		s.choices[start.Choice].locations = append(s.choices[start.Choice].locations, start.Location)
	}
	for _, choice := range g.Choices {
		for _, id := range choice.Alternatives {
			for v := g.Rewrites[id].Variables; v < g.Rewrites[id].Sites; v++ {
				used := &s.choices[g.Nodes[v].First]
				used.uses = append(used.uses, use{id, v})
			}
		}
	}
}

// seed makes the instances that all others come from.
func (s *solver) seed() {
	s.offered.Clear()
	for i, choice := range s.g.Choices {
		s.choices[i].profiles = nil
		for _, id := range choice.Alternatives {
			if rw := &s.g.Rewrites[id]; rw.Variables == rw.Sites {
				s.addInstance(id, s.cellOf(s.startKey()), grammar.None)
			}
		}
	}
}

// noteStart records the tree of an alternative's instance, and whether it wins.
func (s *solver) noteStart(id int32) {
	key, profile := s.instanceKeys.At(id), s.instances.At(id).root
	rw := &s.g.Rewrites[key[0]]
	if s.sampleOf.Get(rw.Choice, profile) != 0 {
		return
	}
	made := sample{rewrite: key[0]}
	for i, part := range s.childrenOf(key[1]) {
		made.parts = append(made.parts, s.sampleOf.Get(s.g.Nodes[rw.Variables+int32(i)].First, part)-1)
	}
	s.samples = append(s.samples, made)
	*s.sampleOf.At(rw.Choice, profile) = int32(len(s.samples))
	locations := s.choices[rw.Choice].locations
	if i := slices.IndexFunc(locations, func(l int32) bool { return s.has(profile, l) }); i >= 0 && s.winner == nil {
		s.winner = &winner{locations[i], int32(len(s.samples) - 1)}
	}
}

// offerStart combines a choice's profile with those of its neighbours in each alternative.
func (s *solver) offerStart(choice int32, profile set) {
	if !s.offered.Add(choice, profile) {
		return
	}
	s.choices[choice].profiles = append(s.choices[choice].profiles, profile)
	for _, u := range s.choices[choice].uses {
		s.combine(u, profile, s.startKey())
	}
}

func (s *solver) combine(u use, profile set, key []int32) {
	s.spend(2)
	rw := &s.g.Rewrites[u.rewrite]
	switch v := rw.Variables + int32(len(key)-1); v {
	case rw.Sites:
		s.addInstance(u.rewrite, s.cellOf(key), grammar.None)
	case u.variable:
		s.combine(u, profile, append(key, profile))
	default:
		for _, other := range s.choices[s.g.Nodes[v].First].profiles {
			s.combine(u, profile, append(key, other))
		}
	}
}
