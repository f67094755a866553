package pds

import (
	"slices"

	"aotps/engine"
	"aotps/internal/syntax/pushdown"
)

// configs turns an automaton into sets, whose names begin with the side's.
func (e *encoder) configs(a *pushdown.Automaton, side string) []engine.Configs {
	leader := epsilonLeaders(a)
	sets := e.declareSets(a, leader, side)
	choices := make([][]engine.Term, len(a.Nodes))
	for i, node := range a.Nodes {
		if node.Universal {
			choices[leader[i]] = append(choices[leader[i]], e.Any(0))
		} else if node.Accepting {
			choices[leader[i]] = append(choices[leader[i]], e.bottom)
		}
	}
	for _, edge := range a.Edges {
		from, to := leader[edge.From], leader[edge.To]
		if sets[to] == 0 { // no edge leaves it, so its choices are complete
			sets[to] = e.Union(choices[to]...)
		}
		if len(edge.Letters) > 0 {
			choices[from] = append(choices[from], e.pushOneOf(edge.Letters, sets[to]))
		}
		if edge.Epsilon && from != to {
			choices[from] = append(choices[from], sets[to])
		}
	}
	for i, set := range sets {
		if body := e.Union(choices[i]...); e.Node(set).Kind == engine.KindSet {
			e.Define(set, body)
		} else {
			sets[i] = body
		}
	}
	var configs []engine.Configs
	for _, entry := range a.Entries {
		configs = append(configs, engine.Configs{Location: engine.Location(entry.State), Trees: sets[leader[entry.Node]]})
	}
	if len(configs) == 0 { // the core language cannot write a side without a location
		if len(e.Locations()) == 0 {
			e.AddLocation("none")
		}
		configs = []engine.Configs{{Trees: e.Union()}}
	}
	return configs
}

// declareSets names the nodes that have edges both in and out. Only those can be on a cycle.
func (e *encoder) declareSets(a *pushdown.Automaton, leader []int32, side string) []engine.Term {
	entered := make([]bool, len(a.Nodes))
	for _, edge := range a.Edges {
		entered[leader[edge.To]] = true
	}
	sets := make([]engine.Term, len(a.Nodes))
	for _, edge := range a.Edges {
		if from := leader[edge.From]; entered[from] && sets[from] == 0 {
			sets[from] = e.AddSet(side + "_" + a.Nodes[from].Name)
		}
	}
	return sets
}

// epsilonLeaders gives one node to stand for all on a cycle of epsilon edges,
// as a set may not refer to itself with no symbol between. This is Kosaraju's
// search for strong components.
func epsilonLeaders(a *pushdown.Automaton) []int32 {
	forward, backward := make([][]int32, len(a.Nodes)), make([][]int32, len(a.Nodes))
	for _, edge := range a.Edges {
		if edge.Epsilon {
			forward[edge.From] = append(forward[edge.From], edge.To)
			backward[edge.To] = append(backward[edge.To], edge.From)
		}
	}
	var finished []int32
	seen := make([]bool, len(a.Nodes))
	for node := range a.Nodes {
		finished = postorder(finished, forward, int32(node), seen)
	}
	clear(seen)
	leader := make([]int32, len(a.Nodes))
	var component []int32
	for _, node := range slices.Backward(finished) {
		component = postorder(component[:0], backward, node, seen)
		for _, member := range component {
			leader[member] = node
		}
	}
	return leader
}

// postorder appends the unseen nodes that root leads to. It uses up the lists of successors.
func postorder(order []int32, successors [][]int32, root int32, seen []bool) []int32 {
	if seen[root] {
		return order
	}
	seen[root] = true
	for path := []int32{root}; len(path) > 0; {
		node := path[len(path)-1]
		if len(successors[node]) == 0 {
			order, path = append(order, node), path[:len(path)-1]
			continue
		}
		next := successors[node][0]
		successors[node] = successors[node][1:]
		if !seen[next] {
			seen[next] = true
			path = append(path, next)
		}
	}
	return order
}
