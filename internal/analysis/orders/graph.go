package orders

import "slices"

// A graph has its edges by start, and its strongly connected components, whose nodes must have equal orders.
type graph struct {
	out        [][]edge
	component  []int    // by node
	components [][]node // no edge leads to an earlier one
}

// newGraph is Kosaraju's algorithm, without recursion.
func newGraph(size int, edges []edge) graph {
	g := graph{out: make([][]edge, size), component: make([]int, size)}
	in := make([][]node, size)
	for _, e := range edges {
		g.out[e.from] = append(g.out[e.from], e)
		in[e.to] = append(in[e.to], e.from)
	}
	placed := make([]bool, size)
	for _, start := range slices.Backward(g.finishingOrder()) {
		if placed[start] {
			continue
		}
		placed[start] = true
		nodes := []node{start}
		for i := 0; i < len(nodes); i++ {
			g.component[nodes[i]] = len(g.components)
			for _, n := range in[nodes[i]] {
				if !placed[n] {
					placed[n] = true
					nodes = append(nodes, n)
				}
			}
		}
		g.components = append(g.components, nodes)
	}
	return g
}

// finishingOrder starts from the last node, so that unrelated components come in the order of declaration.
func (g *graph) finishingOrder() (finished []node) {
	seen := make([]bool, len(g.out))
	next := make([]int, len(g.out))
	var path []node
	visit := func(n node) {
		if !seen[n] {
			seen[n] = true
			path = append(path, n)
		}
	}
	for start := len(g.out) - 1; start >= 0; start-- {
		for visit(node(start)); len(path) > 0; {
			if n := path[len(path)-1]; next[n] < len(g.out[n]) {
				next[n]++
				visit(g.out[n][next[n]-1].to)
			} else {
				finished, path = append(finished, n), path[:len(path)-1]
			}
		}
	}
	return finished
}

// path returns a shortest one between two nodes of a component.
func (g *graph) path(from, to node) (edges []edge) {
	via := map[node]edge{from: {}}
	for queue := []node{from}; queue[0] != to; queue = queue[1:] {
		for _, e := range g.out[queue[0]] {
			if _, seen := via[e.to]; !seen && g.component[e.to] == g.component[to] {
				via[e.to] = e
				queue = append(queue, e.to)
			}
		}
	}
	for n := to; n != from; n = via[n].from {
		edges = append(edges, via[n])
	}
	slices.Reverse(edges)
	return edges
}
