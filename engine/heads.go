package engine

import (
	"slices"

	"aotps/engine/internal/budget"
)

// A conjunction is a sorted list of sets that a tree must all be in.
type conjunction []Term

func (c conjunction) and(d conjunction) conjunction {
	if len(d) == 0 {
		return c
	}
	both := slices.Concat(c, d)
	slices.Sort(both)
	return slices.Compact(both)
}

func (c conjunction) subsetOf(d conjunction) bool {
	for _, t := range c {
		if _, found := slices.BinarySearch(d, t); !found {
			return false
		}
	}
	return true
}

// A head is one way to be in a set: a transition of the set's automaton.
type head struct {
	symbol   Symbol // or anySymbol
	order    int    // 0 if any will do
	children []conjunction
}

const anySymbol Symbol = -1

// meet returns the head of the trees that fit both.
func (h head) meet(g head) (head, bool) {
	switch {
	case h.order != g.order && h.order != 0 && g.order != 0:
		return head{}, false
	case g.symbol == anySymbol:
		h.order = max(h.order, g.order)
		return h, true
	case h.symbol == anySymbol:
		return g, true
	case h.symbol != g.symbol:
		return head{}, false
	}
	h.children = andEach(h.children, g.children)
	return h, true
}

func andEach(a, b []conjunction) []conjunction {
	both := make([]conjunction, len(a))
	for i := range both {
		both[i] = a[i].and(b[i])
	}
	return both
}

func asksNoMore(a, b []conjunction) bool {
	return slices.EqualFunc(a, b, conjunction.subsetOf)
}

// An automaton reads sets and patterns as the states of an alternating tree automaton.
type automaton struct {
	system *System
	meter  *budget.Meter
	heads  map[Term][]head
}

func newAutomaton(s *System, m *budget.Meter) *automaton {
	return &automaton{s, m, map[Term][]head{}}
}

func (a *automaton) headsOf(t Term) []head {
	heads, known := a.heads[t]
	if known {
		return heads
	}
	s := a.system
	switch s.kind(t) {
	case KindAny, KindVariable:
		heads = []head{{symbol: anySymbol, order: s.order(t)}}
	case KindApply:
		children := make([]conjunction, len(s.children(t)))
		for i, c := range s.children(t) {
			children[i] = a.conjunctionOf(c)
		}
		heads = []head{{s.symbol(t), s.order(t), children}}
	case KindIntersection:
		heads = a.headsOfAll(s.children(t))
	default:
		heads = a.headsOfAny(t)
	}
	a.heads[t] = heads
	return heads
}

// headsOfAny visits each nested union once, as unions may share their parts.
func (a *automaton) headsOfAny(union Term) []head {
	var heads []head
	seen := map[Term]bool{}
	for pending := []Term{union}; len(pending) > 0; pending = pending[1:] {
		for _, c := range a.system.children(pending[0]) {
			a.meter.Check()
			if seen[c] {
				continue
			}
			seen[c] = true
			_, known := a.heads[c]
			if kind := a.system.kind(c); !known && (kind == KindUnion || kind == KindSet) {
				pending = append(pending, c)
			} else {
				heads = append(heads, a.headsOf(c)...)
			}
		}
	}
	return heads
}

func (a *automaton) headsOfAll(sets []Term) []head {
	if len(sets) == 0 {
		return []head{{symbol: anySymbol}}
	}
	heads := a.headsOf(sets[0])
	for _, t := range sets[1:] {
		var met []head
		others := a.headsOf(t)
		for _, h := range heads {
			for _, g := range others {
				a.meter.Check()
				if both, ok := h.meet(g); ok {
					met, _ = addHead(met, both)
				}
			}
		}
		heads = met
	}
	return heads
}

// withSymbols replaces each head for any symbol by one for each symbol that fits.
func (a *automaton) withSymbols(heads []head) []head {
	var concrete []head
	for _, h := range heads {
		if h.symbol != anySymbol {
			concrete = append(concrete, h)
			continue
		}
		for symbol, info := range a.system.symbols {
			if h.order == 0 || h.order == info.Order {
				concrete = append(concrete, head{Symbol(symbol), info.Order, make([]conjunction, info.Rank)})
			}
		}
	}
	return concrete
}

// addHead keeps heads free of those that another one covers. It leaves the old slice intact.
func addHead(heads []head, h head) (_ []head, added bool) {
	if slices.ContainsFunc(heads, func(old head) bool { return old.covers(h) }) {
		return heads, false
	}
	if slices.ContainsFunc(heads, h.covers) {
		heads = slices.DeleteFunc(slices.Clone(heads), h.covers)
	}
	return append(heads, h), true
}

func (h head) covers(g head) bool {
	if h.symbol == anySymbol {
		return h.order == 0 || h.order == g.order
	}
	return h.symbol == g.symbol && asksNoMore(h.children, g.children)
}

func (a *automaton) conjunctionOf(t Term) conjunction {
	switch s := a.system; {
	case s.kind(t) == KindIntersection:
		return conjunction(nil).and(s.children(t))
	case t == 0 || s.kind(t) == KindAny && s.order(t) == 0:
		return nil
	}
	return conjunction{t}
}
