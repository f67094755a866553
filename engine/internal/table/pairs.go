package table

import "aotps/engine/internal/budget"

// Pairs maps pairs of non-negative ids to values.
type Pairs[V any] struct {
	Meter   *budget.Meter
	entries []pairEntry[V]
	count   int
}

type pairEntry[V any] struct {
	key   uint64 // zero in a free entry
	value V
}

func pairKey(a, b int32) uint64 { return 1<<63 | uint64(a)<<32 | uint64(b) }

func (p *Pairs[V]) find(key uint64) *pairEntry[V] {
	mask := uint64(len(p.entries) - 1)
	hash := key * golden
	for i := (hash ^ hash>>32) * golden >> 32; ; i++ {
		if e := &p.entries[i&mask]; e.key == key || e.key == 0 {
			return e
		}
	}
}

// Get returns the zero value for a pair that has none.
func (p *Pairs[V]) Get(a, b int32) (value V) {
	if p.count > 0 {
		value = p.find(pairKey(a, b)).value
	}
	return value
}

// At returns the place of a pair's value, which is valid until the next call of At.
func (p *Pairs[V]) At(a, b int32) *V {
	if 2*p.count >= len(p.entries) {
		p.rehash()
	}
	key := pairKey(a, b)
	e := p.find(key)
	if e.key == 0 {
		e.key = key
		p.count++
	}
	return &e.value
}

// Clear forgets all pairs but keeps the memory.
func (p *Pairs[V]) Clear() {
	clear(p.entries)
	p.count = 0
}

func (p *Pairs[V]) rehash() {
	larger := Pairs[V]{entries: allocate[pairEntry[V]](p.Meter, max(32, 2*len(p.entries)))}
	for _, e := range p.entries {
		if e.key != 0 {
			p.Meter.Check()
			*larger.find(e.key) = e
		}
	}
	p.entries = larger.entries
}

// A Relation is a set of pairs. Neighbouring second members share an entry.
type Relation struct{ Pairs[uint64] }

func NewRelation(m *budget.Meter) Relation { return Relation{Pairs[uint64]{Meter: m}} }

func (r *Relation) Has(a, b int32) bool { return r.Get(a, b>>6)&(1<<(b&63)) != 0 }

// Add reports whether the pair is new.
func (r *Relation) Add(a, b int32) bool {
	word, bit := r.At(a, b>>6), uint64(1)<<(b&63)
	added := *word&bit == 0
	*word |= bit
	return added
}
