package engine

// A Tree is a finite tree over a system's symbols. Trees share subtrees and
// are never changed, so one may be far too large to walk in full.
type Tree struct {
	Symbol   Symbol
	Children []*Tree
}

// A Config is a configuration: a location and a tree.
type Config struct {
	Location Location
	Tree     *Tree
}

// Singleton returns the set that holds only the tree.
func (s *System) Singleton(tree *Tree) Term {
	terms := map[*Tree]Term{}
	var children []Term
	return foldTree(tree, terms, func(t *Tree) Term {
		children = children[:0]
		for _, c := range t.Children {
			children = append(children, terms[c])
		}
		return s.Apply(t.Symbol, children...)
	})
}

func foldTree[V any](root *Tree, values map[*Tree]V, value func(*Tree) V) V {
	return foldUp(root, func(t *Tree) []*Tree { return t.Children }, values, value)
}

// foldUp fills values for the nodes that it lacks, children first. It does not
// recurse, as a long run builds trees of any depth.
func foldUp[N comparable, V any](root N, children func(N) []N, values map[N]V, value func(N) V) V {
	for pending := []N{root}; len(pending) > 0; {
		top := len(pending) - 1
		t := pending[top]
		if _, done := values[t]; !done {
			for _, c := range children(t) {
				if _, done := values[c]; !done {
					pending = append(pending, c)
				}
			}
			if len(pending) > top+1 {
				continue
			}
			values[t] = value(t)
		}
		pending = pending[:top]
	}
	return values[root]
}

// A Head is the top of a configuration: its location and its root symbol.
type Head struct {
	Location Location
	Symbol   Symbol
}
