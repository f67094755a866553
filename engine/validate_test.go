package engine

import (
	"context"
	"strings"
	"testing"
)

// sampleSystem has f/2, a/1 and c of order 1, and b/1 and d of order 2.
type sampleSystem struct {
	*System
	f, a, b Symbol
	c, d    Term
	x, y    Term
	p, q    Location
}

func newSampleSystem() sampleSystem {
	s := NewSystem()
	return sampleSystem{
		s, s.AddSymbol("f", 2, 1), s.AddSymbol("a", 1, 1), s.AddSymbol("b", 1, 2),
		s.Apply(s.AddSymbol("c", 0, 1)), s.Apply(s.AddSymbol("d", 0, 2)),
		s.AddVariable("x", 1), s.AddVariable("y", 2), s.AddLocation("p"), s.AddLocation("q"),
	}
}

func (s sampleSystem) rule(left, right Term) {
	s.AddRule(Rule{From: s.p, Left: left, Right: right, To: []Location{s.q}})
}

func TestInvalidSystemsAreRefused(t *testing.T) {
	for want, build := range map[string]func(s sampleSystem){
		"has rank 2, but is given 1": func(s sampleSystem) { s.Apply(s.f, s.c) },
		"symbol 99 is not declared":  func(s sampleSystem) { s.Apply(99) },
		"does not belong":            func(s sampleSystem) { s.Apply(s.a, 99) },
		"rank 0 and order 0":         func(s sampleSystem) { s.AddSymbol("z", 0, 0) },
		"is no named set":            func(s sampleSystem) { s.Define(s.c, s.c) },
		"location 7":                 func(s sampleSystem) { s.AddRule(Rule{From: 7, Left: s.c}) },
		"does not start with":        func(s sampleSystem) { s.rule(s.x, s.x) },
		"right side is missing":      func(s sampleSystem) { s.rule(s.c, 0) },
		"a wildcard stands":          func(s sampleSystem) { s.rule(s.c, s.Any(0)) },
		"a set stands":               func(s sampleSystem) { s.rule(s.Apply(s.a, s.Union()), s.c) },
		"occurs twice":               func(s sampleSystem) { s.rule(s.Apply(s.f, s.x, s.x), s.c) },
		"is not in the left":         func(s sampleSystem) { s.rule(s.c, s.x) },
		"lies below":                 func(s sampleSystem) { s.rule(s.Apply(s.a, s.Apply(s.a, s.Apply(s.a, s.x))), s.x) },
		`"x" is kept, but its order`: func(s sampleSystem) { s.rule(s.Apply(s.f, s.x, s.Apply(s.b, s.y)), s.Apply(s.f, s.x, s.y)) },
		"more than one lookahead": func(s sampleSystem) {
			s.rule(s.Apply(s.f, s.Apply(s.a, s.x), s.Apply(s.b, s.y)), s.Apply(s.f, s.x, s.y))
		},
		"a variable stands": func(s sampleSystem) { s.Define(s.AddSet("open"), s.Apply(s.a, s.x)) },
		"refers to itself": func(s sampleSystem) {
			spin := s.AddSet("spin")
			s.Define(spin, s.Union(s.c, spin))
		},
	} {
		s := newSampleSystem()
		build(s)
		if _, err := Decide(context.Background(), s.System, Question{}, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}

func TestShapes(t *testing.T) {
	s := newSampleSystem()
	s.rule(s.Apply(s.f, s.x, s.y), s.Apply(s.f, s.x, s.x))
	s.rule(s.Apply(s.f, s.y, s.Apply(s.a, s.x)), s.Apply(s.f, s.x, s.y))
	s.rule(s.Apply(s.f, s.x, s.Apply(s.b, s.y)), s.x)
	s.rule(s.Apply(s.a, s.Apply(s.a, s.c)), s.c)
	want := []Shape{
		{Lookahead: -1, Flat: true},
		{Lookahead: 1, Flat: true, Linear: true},
		{Lookahead: -1, Linear: true}, // shallow whatever the orders, but flat only if x were above b
		{Lookahead: -1, Linear: true, Safe: true},
	}
	for i, got := range s.Shapes() {
		if got != want[i] {
			t.Errorf("rule %d: got %+v, want %+v", i, got, want[i])
		}
	}
	if got, want := s.Classes(), (Classes{Order: 2, Rank: 2, Nondeterministic: true}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestCloneLeavesTheOriginalAlone(t *testing.T) {
	s := newSampleSystem()
	set := s.AddSet("set")
	clone := s.Clone()
	clone.Define(set, s.c)
	clone.AddRule(Rule{From: s.p, Left: clone.Apply(s.a, s.c)})
	if tree, err := Sample(context.Background(), s.System, set, Options{}); tree != nil || err != nil || len(s.Rules()) != 0 {
		t.Errorf("the original has changed: %v, %v, %v", tree, err, s.Rules())
	}
	if tree, _ := Sample(context.Background(), clone, set, Options{}); tree == nil {
		t.Error("the clone's set is empty")
	}
}
