package table

import (
	"slices"

	"aotps/engine/internal/budget"
)

// Tuples numbers distinct sequences from 0, in the order in which it meets them.
type Tuples struct {
	Meter *budget.Meter
	data  []int32
	ends  []int32  // tuple i is data[ends[i]:ends[i+1]]
	slots []uint64 // the hash above, the number plus one below
}

func (t *Tuples) Len() int { return max(0, len(t.ends)-1) }

// At returns a tuple, which stays valid and must not be changed.
func (t *Tuples) At(id int32) []int32 { return t.data[t.ends[id]:t.ends[id+1]] }

// Intern returns the number of the tuple, which it copies if it is new.
func (t *Tuples) Intern(tuple []int32) (id int32, added bool) {
	if 2*len(t.ends) >= len(t.slots) {
		t.rehash()
	}
	hash := uint64(len(tuple))
	for _, v := range tuple {
		hash = (hash ^ hash>>29 ^ uint64(uint32(v))) * golden
	}
	hash >>= 32
	mask := uint64(len(t.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		slot := t.slots[i]
		if slot == 0 {
			t.data = Append(t.Meter, t.data, tuple...)
			t.ends = Append(t.Meter, t.ends, int32(len(t.data)))
			t.slots[i] = hash<<32 | uint64(t.Len())
			return int32(t.Len() - 1), true
		}
		if slot>>32 == hash && slices.Equal(t.At(int32(slot)-1), tuple) {
			return int32(slot) - 1, false
		}
	}
}

// Clear forgets all tuples but keeps the memory. Those from At become invalid.
func (t *Tuples) Clear() {
	t.data, t.ends = t.data[:0], t.ends[:min(1, len(t.ends))]
	clear(t.slots)
}

func (t *Tuples) rehash() {
	if t.ends == nil {
		t.ends = make([]int32, 1, 32)
	}
	slots := allocate[uint64](t.Meter, max(64, 2*len(t.slots)))
	mask := uint64(len(slots) - 1)
	for _, slot := range t.slots {
		if slot == 0 {
			continue
		}
		t.Meter.Check()
		i := slot >> 32 & mask
		for slots[i] != 0 {
			i = (i + 1) & mask
		}
		slots[i] = slot
	}
	t.slots = slots
}
