package guided

import "aotps/engine/internal/table"

// A cell is a symbol over the profiles of its children. It stands for all
// trees that look so, and it has their profile.
type cell struct {
	profile set
	seen    int32      // how many of the symbol's transitions the profile accounts for
	users   table.List // slots of instances that have held it
	watched bool       // it is in its symbol's list of cells with users
}

// cellOf returns the cell for a symbol followed by its children's profiles.
func (s *solver) cellOf(key []int32) int32 {
	s.spend(8 + len(key))
	id, added := s.cellKeys.Intern(key)
	if added {
		s.spend(30 + 4*len(key))
		s.cells.Push(s.meter, cell{profile: unknown})
	}
	return id
}

// unknown is the profile of a cell that has served only as a key so far.
const unknown set = -1

func (s *solver) childrenOf(cell int32) []set { return s.cellKeys.At(cell)[1:] }

// profileOf brings a cell up to date, and has its users evaluated again if that changes it.
func (s *solver) profileOf(id int32) set {
	c, key := s.cells.At(id), s.cellKeys.At(id)
	symbol, children := key[0], key[1:]
	if c.profile == unknown {
		c.profile = s.baseProfile(symbol, children)
	}
	transitions := s.symbols[symbol].transitions
	if int(c.seen) == len(transitions) {
		return c.profile
	}
	s.spend(2 + (len(transitions)-int(c.seen))/2)
	profile := s.extend(c.profile, symbol, children, transitions[c.seen:], true)
	c.seen = int32(len(transitions))
	if profile != c.profile {
		c.profile = profile
		c.users = s.work.Prune(c.users, func(slot int32) bool {
			return s.slots.At(slot).cell == id && s.reevaluate(s.slots.At(slot).instance)
		})
	}
	return profile
}

func (s *solver) use(slot, id, symbol int32) {
	s.slots.At(slot).cell = id
	c := s.cells.At(id)
	s.work.Push(&c.users, slot)
	if !c.watched {
		c.watched = true
		s.work.Push(&s.watched[symbol], id)
	}
}

func (s *solver) markChanged(symbol int32) {
	if !s.isChanged[symbol] {
		s.isChanged[symbol] = true
		s.changed.Push(s.meter, symbol)
	}
}

// refresh carries a symbol's new transitions to the cells that are in use.
func (s *solver) refresh(symbol int32) {
	s.isChanged[symbol] = false
	s.watched[symbol] = s.work.Prune(s.watched[symbol], func(id int32) bool {
		s.profileOf(id)
		s.cells.At(id).watched = s.cells.At(id).users != 0
		return s.cells.At(id).watched
	})
}
