package engine

import (
	"slices"

	"aotps/engine/internal/pushdown"
)

// A wordAlphabet numbers the letters of words: first each symbol as itself,
// then each constant in a cell.
type wordAlphabet struct {
	symbolCount int
	cell        Symbol // noCell if all symbols are unary or constants
	kindOf      []pushdown.Kind
	kinds       []letterKind // by pushdown.Kind
}

const noCell Symbol = -1

// A letterKind is what a variable can tell about the first letter of a word.
type letterKind struct {
	order       int
	letterOrder int // of the constant in a cell, else 0
}

func newWordAlphabet(symbols []SymbolInfo) (_ wordAlphabet, fits bool) {
	a := wordAlphabet{symbolCount: len(symbols), cell: noCell, kinds: make([]letterKind, 1)}
	letters := len(symbols)
	for i, s := range symbols {
		if s.Rank > 2 || s.Rank == 2 && a.cell != noCell {
			return a, false
		}
		if s.Rank == 2 {
			a.cell, letters = Symbol(i), 2*len(symbols)
		}
	}
	a.kindOf = make([]pushdown.Kind, letters)
	for i, s := range symbols {
		a.kindOf[i] = a.number(letterKind{order: s.Order})
		if a.cell != noCell && s.Rank == 0 {
			a.kindOf[a.inCell(Symbol(i))] = a.number(letterKind{symbols[a.cell].Order, s.Order})
		}
		if len(a.kinds) > int(pushdown.MaxKind)+1 {
			return a, false
		}
	}
	return a, true
}

func (a *wordAlphabet) number(k letterKind) pushdown.Kind {
	i := slices.Index(a.kinds, k)
	if i < 0 {
		i, a.kinds = len(a.kinds), append(a.kinds, k)
	}
	return pushdown.Kind(i)
}

func (a *wordAlphabet) inCell(constant Symbol) pushdown.Label {
	return pushdown.Label(a.symbolCount) + pushdown.Label(constant)
}

// ofOrder passes the words of an order, or all if it is 0.
func (a *wordAlphabet) ofOrder(order int) pushdown.Kinds {
	return a.guard(func(k letterKind) bool { return order == 0 || k.order == order })
}

// cellsWith passes the words that begin with a cell whose letter has the order.
func (a *wordAlphabet) cellsWith(order int) pushdown.Kinds {
	return a.guard(func(k letterKind) bool { return k.letterOrder == order })
}

func (a *wordAlphabet) guard(passes func(letterKind) bool) pushdown.Kinds {
	guard := pushdown.Unguarded
	for i := 1; i < len(a.kinds); i++ {
		if !passes(a.kinds[i]) {
			guard &^= 1 << i
		}
	}
	return guard
}

// onTop returns the tree of a letter before a word, which is nil for a last letter.
func (a *wordAlphabet) onTop(letter pushdown.Label, word *Tree) *Tree {
	switch {
	case word == nil:
		return &Tree{Symbol: Symbol(letter)}
	case int(letter) < a.symbolCount:
		return &Tree{Symbol(letter), []*Tree{word}}
	}
	return &Tree{a.cell, []*Tree{{Symbol: Symbol(int(letter) - a.symbolCount)}, word}}
}
