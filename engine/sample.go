package engine

import (
	"context"
	"encoding/binary"

	"aotps/engine/internal/budget"
)

// Sample returns a shallow tree of the set, or nil if the set is empty. A zero
// set stands for every tree.
func Sample(ctx context.Context, s *System, set Term, opts Options) (*Tree, error) {
	in, err := s.validate()
	if err != nil {
		return nil, err
	}
	var sets conjunction
	if set != 0 {
		if err := in.checkSet(set); err != nil {
			return nil, err
		}
		sets = conjunction{set}
	}
	var tree *Tree
	err = opts.within(ctx, func(m *budget.Meter) { tree = newSampler(newAutomaton(s, m)).sample(sets) })
	return tree, err
}

// A sampler runs the subset construction from the top, and builds trees from the bottom.
type sampler struct {
	*automaton
	goals      map[string]*goal
	unexpanded []*goal
	ready      []*recipe
}

type goal struct {
	sets    conjunction
	tree    *Tree
	waiting []*recipe
}

// A recipe makes a tree for its goal once each of its parts has one.
type recipe struct {
	goal    *goal
	symbol  Symbol
	parts   []*goal
	missing int
}

func newSampler(a *automaton) *sampler {
	return &sampler{automaton: a, goals: map[string]*goal{}}
}

func (sa *sampler) sample(sets conjunction) *Tree {
	wanted := sa.goalOf(sets)
	for wanted.tree == nil && len(sa.ready)+len(sa.unexpanded) > 0 {
		sa.meter.Check()
		if len(sa.ready) > 0 {
			r := sa.ready[0]
			sa.ready = sa.ready[1:]
			sa.build(r)
		} else {
			g := sa.unexpanded[0]
			sa.unexpanded = sa.unexpanded[1:]
			sa.expand(g)
		}
	}
	return wanted.tree
}

func (sa *sampler) goalOf(sets conjunction) *goal {
	key := sets.appendKey(nil)
	g := sa.goals[string(key)]
	if g == nil {
		g = &goal{sets: sets}
		sa.goals[string(key)] = g
		sa.unexpanded = append(sa.unexpanded, g)
	}
	return g
}

func (c conjunction) appendKey(key []byte) []byte {
	for _, t := range c {
		key = binary.AppendUvarint(key, uint64(t))
	}
	return append(key, 0)
}

func (sa *sampler) expand(g *goal) {
	for _, h := range sa.withSymbols(sa.headsOfAll(g.sets)) {
		sa.addRecipe(g, h.symbol, h.children)
	}
}

func (sa *sampler) addRecipe(g *goal, symbol Symbol, children []conjunction) {
	sa.meter.Check()
	r := &recipe{goal: g, symbol: symbol}
	for _, sets := range children {
		part := sa.goalOf(sets)
		r.parts = append(r.parts, part)
		if part.tree == nil {
			r.missing++
			part.waiting = append(part.waiting, r)
		}
	}
	if r.missing == 0 {
		sa.ready = append(sa.ready, r)
	}
}

func (sa *sampler) build(r *recipe) {
	if r.goal.tree != nil {
		return
	}
	r.goal.tree = &Tree{Symbol: r.symbol, Children: make([]*Tree, len(r.parts))}
	for i, part := range r.parts {
		r.goal.tree.Children[i] = part.tree
	}
	for _, w := range r.goal.waiting {
		if w.missing--; w.missing == 0 {
			sa.ready = append(sa.ready, w)
		}
	}
	r.goal.waiting = nil
}
