package engine

import (
	"aotps/engine/internal/budget"
	"aotps/engine/internal/guided"
)

// decideGuided takes every question.
func decideGuided(in *inspector, q Question, m *budget.Meter) (evidence, bool) {
	return decideBy(guided.ByProfiles|guided.Merged, in, q, m)
}

func decideBy(searches guided.Search, in *inspector, q Question, m *budget.Meter) (evidence, bool) {
	var short evidence
	solution := guided.Solve(compile(in, q, m), searches, func(spent int) (decided bool) {
		const spentPerEffort = 2000 // a small share of the time
		if effort := spent / spentPerEffort; effort <= mostEffort {
			short, decided = searchFromStarts(in, q, effort, m)
		}
		return decided
	}, m)
	if solution == nil {
		return short, true
	}
	return func(m *budget.Meter) (Config, strategy) {
		location, proof := solution.Start(m)
		trees := map[*guided.Proof]*Tree{}
		tree := foldUp(proof, func(p *guided.Proof) []*guided.Proof { return p.Children }, trees, func(p *guided.Proof) *Tree {
			t := &Tree{Symbol: Symbol(p.Symbol), Children: make([]*Tree, len(p.Children))}
			for i, c := range p.Children {
				t.Children[i] = trees[c]
			}
			return t
		})
		return Config{Location(location), tree}, guidedStrategy{solution, location, proof}
	}, true
}

type guidedStrategy struct {
	solution *guided.Solution
	location int32
	proof    *guided.Proof
}

func (g guidedStrategy) choose() (int, []strategy) {
	rule, to, proof := g.solution.Step(g.location, g.proof)
	next := make([]strategy, len(to))
	for i, location := range to {
		next[i] = guidedStrategy{g.solution, location, proof}
	}
	return int(rule), next
}
