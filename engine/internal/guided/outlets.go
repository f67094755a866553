package guided

import (
	"aotps/engine/internal/budget"
	"aotps/engine/internal/flow"
	"aotps/engine/internal/grammar"
	"aotps/engine/internal/table"
)

// wiring is the flow's bindings, arranged so that a site's new cell finds the
// rewrites that it makes instances of.
type wiring struct {
	siteOutlets []table.List
	outlets     []outlet
	joints      []joint
	wires       table.Lists
}

// An outlet is a site seen through a pattern.
type outlet struct {
	pattern  int32
	rewrites table.List // shallow ones that it binds
	outerOf  table.List // joints
	innerOf  table.List
}

// A joint is a deep rewrite with one inner outlet. Its instances pair that
// outlet's cells with those of all its outer outlets.
type joint struct{ rewrite, inner int32 }

func wire(g *grammar.Grammar, f *flow.Flow, m *budget.Meter) wiring {
	w := wiring{siteOutlets: make([]table.List, len(g.Nodes)), wires: table.Lists{Meter: m}}
	outletIDs, jointIDs := table.Pairs[int32]{Meter: m}, table.Pairs[int32]{Meter: m} // numbered from 1
	outletOf := func(site, pattern int32) int32 {
		id := outletIDs.At(site, pattern)
		if *id == 0 {
			w.wires.Push(&w.siteOutlets[site], int32(len(w.outlets)))
			w.outlets = table.Append(m, w.outlets, outlet{pattern: pattern})
			*id = int32(len(w.outlets))
		}
		return *id - 1
	}
	for _, b := range f.Bindings {
		m.Check()
		rw := &g.Rewrites[b.Rewrite]
		outer := outletOf(b.Outer, rw.Outer)
		if b.Inner == grammar.None {
			w.wires.Push(&w.outlets[outer].rewrites, b.Rewrite)
			continue
		}
		inner := outletOf(b.Inner, rw.Inner)
		id := jointIDs.At(b.Rewrite, inner)
		if *id == 0 {
			w.wires.Push(&w.outlets[inner].innerOf, int32(len(w.joints)))
			w.joints = table.Append(m, w.joints, joint{b.Rewrite, inner})
			*id = int32(len(w.joints))
		}
		w.wires.Push(&w.outlets[outer].outerOf, *id-1)
	}
	return w
}

// offer makes the instances that a site's cell gives rise to.
func (s *solver) offer(site, cell int32) {
	for id := range s.wires.All(s.siteOutlets[site]) {
		s.spend(4)
		out := &s.outlets[id]
		seen, matches := s.project(cell, out.pattern)
		if !matches {
			continue
		}
		for rewrite := range s.wires.All(out.rewrites) {
			rw := &s.g.Rewrites[rewrite]
			if s.flow.At.Word(site, rw.Word)&rw.From&^s.word(s.cells.At(cell).profile, rw.Word) != 0 {
				s.addInstance(rewrite, seen, grammar.None)
			}
		}
		if (out.outerOf != 0 || out.innerOf != 0) && s.outletCells.Add(id, seen) {
			s.offerInner(id, seen)
			s.offerOuter(id, seen)
		}
	}
}

// offerInner pairs a lookahead's cell with the roots that may stand above it.
func (s *solver) offerInner(outlet, inner int32) {
	joints := s.outlets[outlet].innerOf
	if joints != 0 {
		s.work.Push(&s.inners[outlet], inner)
	}
	for j := range s.wires.All(joints) {
		for outer := range s.work.All(s.outers[j]) {
			s.addInstance(s.joints[j].rewrite, outer, inner)
		}
	}
}

// offerOuter pairs a root's cell with the lookaheads that may stand below it.
func (s *solver) offerOuter(outlet, outer int32) {
	for j := range s.wires.All(s.outlets[outlet].outerOf) {
		if !s.jointCells.Add(j, outer) {
			continue
		}
		s.work.Push(&s.outers[j], outer)
		for inner := range s.work.All(s.inners[s.joints[j].inner]) {
			s.addInstance(s.joints[j].rewrite, outer, inner)
		}
	}
}

// project matches a cell with a pattern, and forgets all else about the children that are not kept.
func (s *solver) project(cell, pattern int32) (projected int32, matches bool) {
	asks, slots, key := s.patternAsks(pattern), s.g.Patterns[pattern].Slots, s.cellKeys.At(cell)
	if !s.entailsEach(key[1:], asks) {
		return 0, false
	}
	s.key = append(s.key[:0], key...)
	same := true
	for i, slot := range slots {
		if !slot.Kept && key[1+i] != asks[i] {
			s.key[1+i], same = asks[i], false
		}
	}
	if same {
		return cell, true
	}
	return s.cellOf(s.key), true
}
