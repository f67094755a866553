package engine

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"
)

// hardQuestion asks for a tree whose height is a common multiple of many primes.
func hardQuestion() (*System, Question) {
	s := newSampleSystem()
	var cycles []Term
	for _, prime := range []int{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41} {
		set := s.AddSet(fmt.Sprint("cycle", prime))
		cycle := set
		for range prime {
			cycle = s.Apply(s.f, cycle, s.c)
		}
		s.Define(set, s.Union(s.c, cycle))
		cycles = append(cycles, cycle)
	}
	return s.System, Question{Start: []Configs{{s.p, s.Intersection(cycles...)}}, Target: []Configs{{s.p, 0}}}
}

func TestLimitsGiveUnknownWithTheReason(t *testing.T) {
	s, q := hardQuestion()
	cancellable, cancel := context.WithCancel(context.Background())
	defer cancel()
	for _, c := range []struct {
		ctx  context.Context
		opts Options
		want error
	}{
		{context.Background(), Options{Timeout: 20 * time.Millisecond}, ErrTimeLimit},
		{context.Background(), Options{MaxMemory: 8 << 20}, ErrMemoryLimit},
		{cancellable, Options{Progress: func(Progress) { cancel() }}, context.Canceled},
	} {
		result, err := Decide(c.ctx, s, q, c.opts)
		if err != nil || result.Verdict != Unknown || !errors.Is(result.Reason, c.want) {
			t.Errorf("want unknown for %v, got %v, %v, %v", c.want, result.Verdict, result.Reason, err)
		}
		if _, err := result.Witness(context.Background(), Options{}); err == nil {
			t.Error("an unknown verdict has a witness")
		}
	}
}

func TestDeepAndSharedTerms(t *testing.T) {
	s := newSampleSystem()
	const height = 20_000
	stack, doubling := s.c, s.c
	for range height {
		stack = s.Apply(s.a, stack)
	}
	for range 40 {
		doubling = s.Apply(s.f, doubling, doubling)
	}
	doubling = s.Apply(s.b, doubling)
	s.AddRule(Rule{From: s.p, Left: s.Apply(s.f, s.Apply(s.a, s.x), s.y), Right: s.Apply(s.f, s.x, s.y), To: []Location{s.p}})
	q := Question{Start: []Configs{{s.p, s.Apply(s.f, stack, doubling)}}, Target: []Configs{{s.p, s.Apply(s.f, s.c, doubling)}}}
	result, err := Decide(context.Background(), s.System, q, Options{})
	if err != nil {
		t.Fatal(err)
	}
	w, err := result.Witness(context.Background(), Options{})
	steps := 0
	for ; err == nil; steps++ {
		var step *Step
		if step, err = w.Step(); step == nil {
			break
		}
		w = step.Next[0]
	}
	if err != nil || steps != height {
		t.Errorf("the witness has %d steps, want %d: %v", steps, height, err)
	}
}
