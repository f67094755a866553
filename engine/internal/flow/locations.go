package flow

import (
	"iter"
	"math/bits"

	"aotps/engine/internal/budget"
	"aotps/engine/internal/table"
)

// Locations holds a set of locations for each node, as words of 64. Most
// systems need the first word only, and in the others the sets are sparse.
type Locations struct {
	first []uint64
	later table.Pairs[uint64]
	words []table.List
	lists table.Lists
}

func newLocations(nodes int, m *budget.Meter) Locations {
	return Locations{first: make([]uint64, nodes), later: table.Pairs[uint64]{Meter: m}, lists: table.Lists{Meter: m}}
}

// Word returns one word of a node's set.
func (l *Locations) Word(node, word int32) uint64 {
	if word == 0 {
		return l.first[node]
	}
	return l.later.Get(node, word)
}

// Each calls f with the words of a node's set that are not zero.
func (l *Locations) Each(node int32, f func(word int32, mask uint64)) {
	if l.first[node] != 0 {
		f(0, l.first[node])
	}
	if l.words != nil {
		for word := range l.lists.All(l.words[node]) {
			f(word, l.later.Get(node, word))
		}
	}
}

// All yields the locations of a node.
func (l *Locations) All(node int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		more := true
		l.Each(node, func(word int32, mask uint64) {
			for ; more && mask != 0; mask &= mask - 1 {
				more = yield(word<<6 | int32(bits.TrailingZeros64(mask)))
			}
		})
	}
}

func (l *Locations) add(node, word int32, mask uint64) {
	if word == 0 {
		l.first[node] |= mask
		return
	}
	if l.words == nil {
		l.words = make([]table.List, len(l.first))
	}
	stored := l.later.At(node, word)
	if *stored == 0 {
		l.lists.Push(&l.words[node], word)
	}
	*stored |= mask
}
