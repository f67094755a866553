package guided

import (
	"cmp"
	"math"
	"slices"

	"aotps/engine/internal/budget"
	"aotps/engine/internal/table"
)

// A state is plain (a location or a test) or a context. A context accepts the
// trees that win from a location when they stand at a position under a symbol,
// provided that their siblings are as it asks. So it is its own first
// transition, and it implies the contexts of its family that ask more.
type state = int32

// A set is an order (or 0) with an antichain of states, sorted by family. As a
// profile it is what is known of a tree, and as an ask, what is wanted of one.
type set = int32

// anything is the set without an order or a state.
const anything set = 0

// states interns contexts and sets.
type states struct {
	meter *budget.Meter
	plain int32 // the number of plain states, each of which is a family of its own

	families table.Tuples // location, symbol, position
	contexts table.Tuples // family, an ask for each child
	family   []int32      // by state
	implied  []uint64     // by context, the low states that it implies

	sets      table.Tuples // order, states
	summaries []summary
	entailed  []uint64 // a lossy cache of hasAll

	scratch []int32
}

func newStates(plain int32, m *budget.Meter) *states {
	s := &states{meter: m, plain: plain, family: make([]int32, plain), entailed: make([]uint64, 1<<8)}
	s.families.Meter, s.contexts.Meter, s.sets.Meter = m, m, m
	for q := range s.family {
		s.family[q] = int32(q)
	}
	s.intern([]int32{0})
	return s
}

func (s *states) context(location, symbol, position int32, siblings []set) state {
	family, _ := s.families.Intern([]int32{location, symbol, position})
	s.scratch = append(append(s.scratch[:0], s.plain+family), siblings...)
	id, added := s.contexts.Intern(s.scratch)
	if added {
		s.family = table.Append(s.meter, s.family, s.plain+family)
		s.relate(s.plain + id)
	}
	return s.plain + id
}

// familyAt returns the family of the contexts for a place, or one that has no members.
func (s *states) familyAt(location, symbol, position int32) int32 {
	if family, exists := s.families.Find([]int32{location, symbol, position}); exists {
		return s.plain + family
	}
	return math.MaxInt32
}

func (s *states) place(context state) (location, symbol, position int32) {
	key := s.families.At(s.family[context] - s.plain)
	return key[0], key[1], key[2]
}

func (s *states) siblings(context state) []set { return s.contexts.At(context - s.plain)[1:] }

func (s *states) members(x set) []state { return s.sets.At(x)[1:] }

func (s *states) intern(key []int32) set {
	id, added := s.sets.Intern(key)
	if !added {
		return id
	}
	s.summaries = table.Append(s.meter, s.summaries, s.summarize(key[0], key[1:]))
	if size := len(s.entailed); size < 1<<20 && size < 16*len(s.summaries) {
		s.entailed = make([]uint64, 4*size)
	}
	return id
}

// setOf returns the strongest of the states, with the order. It reorders them.
func (s *states) setOf(order int32, members []state) set {
	return s.merge(order, nil, members)
}

// with returns x strengthened by more states, which it reorders.
func (s *states) with(x set, more []state) set {
	if len(more) == 0 {
		return x
	}
	return s.merge(s.summaries[x].order, s.members(x), more)
}

// union returns what both ask. No tree has the order of two that conflict.
func (s *states) union(x, y set) set {
	if x == anything || y == anything || x == y {
		return max(x, y)
	}
	order, other := s.summaries[x].order, s.summaries[y].order
	if order == 0 {
		order = other
	} else if other != 0 && other != order {
		order = -1
	}
	return s.merge(order, s.members(x), slices.Clone(s.members(y)))
}

func (s *states) compare(p, q state) int {
	return cmp.Or(int(s.family[p]-s.family[q]), int(p-q))
}

func (s *states) merge(order int32, old, more []state) set {
	slices.SortFunc(more, s.compare)
	key := append(s.scratch[:0], order)
	for len(more) > 0 {
		family := s.family[more[0]]
		for len(old) > 0 && s.family[old[0]] < family {
			key, old = append(key, old[0]), old[1:]
		}
		first := len(key)
		for len(old) > 0 && s.family[old[0]] == family {
			key, old = append(key, old[0]), old[1:]
		}
		for ; len(more) > 0 && s.family[more[0]] == family; more = more[1:] {
			key = s.insert(key, first, more[0])
		}
	}
	s.scratch = append(key, old...)
	return s.intern(s.scratch)
}

// insert adds q to the antichain key[first:], all of its family.
func (s *states) insert(key []state, first int, q state) []state {
	if slices.ContainsFunc(key[first:], func(p state) bool { return s.implies(p, q) }) {
		return key
	}
	kept := slices.DeleteFunc(key[first:], func(p state) bool { return s.implies(q, p) })
	at, _ := slices.BinarySearch(kept, q)
	return slices.Insert(key[:first+len(kept)], first+at, q)
}

// inFamily returns the members of x from the first of a family on.
func (s *states) inFamily(x set, family int32) []state {
	members := s.members(x)
	low, high := 0, len(members)
	for low < high {
		if middle := (low + high) / 2; s.family[members[middle]] < family {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return members[low:]
}

// word returns the plain states of x that lie in one word of a bit set.
func (s *states) word(x set, word int32) uint64 {
	if word == 0 {
		return s.summaries[x].low & (1<<s.plain - 1)
	}
	var mask uint64
	for _, q := range s.inFamily(x, word<<6) {
		if q >= s.plain || q>>6 != word {
			break
		}
		mask |= 1 << (q & 63)
	}
	return mask
}

// fitting calls f with the contexts of the lookahead's profile that fit under
// the symbol beside the children, until it returns false.
func (s *states) fitting(lookahead set, symbol, position int32, children []set, f func(context state, location int32) bool) {
	if s.summaries[lookahead].others == 0 {
		return
	}
	settled := int32(-1) // the family last reported
	for _, q := range s.inFamily(lookahead, s.plain) {
		if s.family[q] == settled {
			continue
		}
		location, under, at := s.place(q)
		if under == symbol && at == position && s.entailsEach(children, s.siblings(q)) {
			if settled = s.family[q]; !f(q, location) {
				return
			}
		}
	}
}
