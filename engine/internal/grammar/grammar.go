// Package grammar is a system and a question in the form that the flow
// analysis and the guided saturation work on.
package grammar

// None stands for a missing id.
const None = -1

// A Grammar describes all trees that play can build: those of the start, and
// the right sides of the rules.
type Grammar struct {
	Symbols   []Symbol
	Locations int32

	Nodes    []Node
	Edges    []int32 // children of the sites
	Patterns []Pattern
	Rewrites []Rewrite

	Choices []Choice
	Starts  []Start

	// States counts the locations, which come first, and the states of the Tests.
	States int32
	// Tests is a tree automaton for the targets and for the patterns that rules do not keep.
	Tests []Test
}

type Symbol struct{ Rank, Order int32 }

// A Node is a site, which is a symbol in a right side or in the start, or else a variable.
type Node struct {
	Symbol int32 // None for a variable
	Order  int32 // 0 for a variable of the start
	First  int32 // of a site's children in Edges; for a variable of the start, its Choice
}

func (n Node) IsSite() bool { return n.Symbol != None }

// Children returns the nodes below a site.
func (g *Grammar) Children(site int32) []int32 {
	n := g.Nodes[site]
	return g.Edges[n.First : n.First+g.Symbols[n.Symbol].Rank]
}

// A Pattern is the root or the lookahead of a left side. Rewrites share equal patterns.
type Pattern struct {
	Symbol int32
	Slots  []Slot
}

// A Slot is what a pattern asks of one child. The lookahead's slot asks nothing.
type Slot struct {
	Kept   bool  // the child is a variable of the right side
	Order  int32 // 0 if any will do
	Symbol int32 // or None
	State  int32 // a state of the Tests, or None
}

// A Rewrite is the rules that have the same two sides and whose locations lie
// in one word of a bit set; or else one alternative of a Choice.
type Rewrite struct {
	Outer, Inner int32 // patterns; Inner is None in a shallow rewrite, and both are in an alternative
	Position     int32 // of the lookahead
	Choice       int32 // that it is an alternative of, or None

	// Nodes[Variables:Sites] are the kept slots of Outer and then of Inner.
	// Nodes[Sites:End] are the sites, each after its children.
	Variables, Sites, End int32
	Root                  int32 // None if the rules win at once

	Word int32
	// The locations of the word that have any move, one that stays there, and another one.
	From, Stay, Leave uint64
	Moves             []Move
}

// Builds reports whether the right side has a symbol. If not, the rewrite only pops or wins.
func (r *Rewrite) Builds() bool { return r.End > r.Sites }

// A Move is one rule of a rewrite.
type Move struct {
	Rule, From int32
	To         []int32
}

// Bit is the place of a location in its word.
func Bit(location int32) uint64 { return 1 << (location & 63) }

// A Choice is a set of start trees.
type Choice struct {
	Node         int32   // a variable that stands for the set
	Alternatives []int32 // rewrites
}

type Start struct{ Location, Choice int32 }

// A Test is a transition that is known from the outset.
type Test struct {
	State    int32
	Symbol   int32 // None for all symbols of the Order, or for all if that is 0
	Order    int32
	Children []Ask
}

// An Ask is a condition on a tree: its order (unless 0), and states that accept it.
type Ask struct {
	Order  int32
	States []int32
}
