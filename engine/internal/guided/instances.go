package guided

import (
	"slices"

	"aotps/engine/internal/grammar"
)

// An instance is a rewrite with a profile for each variable that it keeps. Its
// key is the rewrite and the cells of its patterns.
type instance struct {
	open      uint64 // the locations from which it may fire, and is not known to win
	slots     int32  // where the slots of its sites begin; None before it is evaluated
	root      set    // the profile of the right side when transitions were last derived
	stale     bool   // it waits to be evaluated
	scheduled bool   // it waits to offer its sites' cells
}

// A slot holds the cell of one site in one instance.
type slot struct{ instance, cell, offered int32 }

func (s *solver) addInstance(rewrite, outer, inner int32) {
	s.spend(8)
	id, added := s.instanceKeys.Intern([]int32{rewrite, outer, inner})
	if !added {
		return
	}
	s.spend(60)
	open := s.flow.Live[rewrite]
	if s.g.Rewrites[rewrite].Choice != grammar.None {
		open = 1 // an alternative of the start is never done with
	}
	s.instances.Push(s.meter, instance{open: open, slots: grammar.None, root: unknown})
	s.schedule(id, rewrite)
}

// reevaluate reports whether the instance still matters.
func (s *solver) reevaluate(id int32) bool {
	in := s.instances.At(id)
	if in.open != 0 && !in.stale {
		in.stale = true
		s.stale.Push(s.meter, id)
	}
	return in.open != 0
}

// settle drops the locations in which the instance's left side is accepted, and
// reports whether any remain. Play need not be followed past a known win.
func (s *solver) settle(id int32) bool {
	in, key := s.instances.At(id), s.instanceKeys.At(id)
	switch rw := &s.g.Rewrites[key[0]]; {
	case rw.Choice != grammar.None || in.open == 0:
	case rw.Inner == grammar.None:
		in.open &^= s.word(s.profileOf(key[1]), rw.Word)
	default:
		outer := s.cellKeys.At(key[1])
		s.fitting(s.profileOf(key[2]), outer[0], rw.Position, outer[1:], func(_ state, location int32) bool {
			if location>>6 == rw.Word {
				in.open &^= grammar.Bit(location)
			}
			return in.open != 0
		})
	}
	return in.open != 0
}

// evaluate finds the cell of each site, and derives what the root's profile allows.
func (s *solver) evaluate(id int32) {
	in, key := s.instances.At(id), s.instanceKeys.At(id)
	rw := &s.g.Rewrites[key[0]]
	if in.open == 0 || in.slots == grammar.None && !s.settle(id) {
		return
	}
	if in.slots == grammar.None {
		in.slots = int32(s.slots.Len())
		for range rw.End - rw.Sites {
			s.slots.Push(s.meter, slot{id, grammar.None, grammar.None})
		}
	}
	s.spend(16 + 3*int(rw.End-rw.Sites))
	values := s.values[:0]
	if rw.Choice != grammar.None {
		values = append(values, s.childrenOf(key[1])...)
	} else if values = appendKept(values, &s.g.Patterns[rw.Outer], s.childrenOf(key[1])); rw.Inner != grammar.None {
		values = appendKept(values, &s.g.Patterns[rw.Inner], s.childrenOf(key[2]))
	}
	grown := false
	for site := rw.Sites; site < rw.End; site++ {
		s.key = append(s.key[:0], s.g.Nodes[site].Symbol)
		for _, child := range s.g.Children(site) {
			s.key = append(s.key, values[child-rw.Variables])
		}
		slot := in.slots + site - rw.Sites
		cell := s.slots.At(slot).cell
		if cell == grammar.None || !slices.Equal(s.cellKeys.At(cell), s.key) {
			cell = s.cellOf(s.key)
			s.use(slot, cell, s.key[0])
			grown = grown || s.siteOutlets[site] != 0
		}
		values = append(values, s.profileOf(cell))
	}
	s.values, in.stale = values, false

	if root := values[rw.Root-rw.Variables]; root != in.root {
		in.root = root
		if rw.Choice != grammar.None {
			s.noteStart(id)
			grown = true
		} else {
			s.derive(id)
		}
	}
	if grown && in.open != 0 {
		s.schedule(id, key[0])
	}
}

// expand offers the cells of an instance's sites to the rewrites that they bind.
func (s *solver) expand(id int32) {
	s.instances.At(id).scheduled = false
	if !s.settle(id) {
		return
	}
	in, rw := *s.instances.At(id), &s.g.Rewrites[s.instanceKeys.At(id)[0]]
	for site := rw.Sites; site < rw.End; site++ {
		slot := s.slots.At(in.slots + site - rw.Sites)
		if slot.offered == slot.cell || s.siteOutlets[site] == 0 {
			continue
		}
		s.outdated = s.outdated || slot.offered != grammar.None
		slot.offered = slot.cell
		s.offer(site, slot.cell)
	}
	if rw.Choice != grammar.None {
		s.offerStart(rw.Choice, in.root)
	}
}
