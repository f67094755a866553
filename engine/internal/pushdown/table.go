package pushdown

import (
	"math"
	"unsafe"

	"aotps/engine/internal/budget"
)

func allocate[T any](m *budget.Meter, length, capacity int) []T {
	if capacity > math.MaxInt32 {
		m.Exhausted()
	}
	var item T
	m.Reserve(int64(capacity) * int64(unsafe.Sizeof(item)))
	return make([]T, length, capacity)
}

// add appends an item and returns its index.
func add[T any](m *budget.Meter, list *[]T, item T) int32 {
	n := len(*list)
	if n == cap(*list) {
		*list = append(allocate[T](m, 0, 2*n+16), *list...)
	}
	*list = (*list)[:n+1]
	(*list)[n] = item
	return int32(n)
}

// A pile is a list that grows without moving, for the one whose size cannot be foreseen.
type pile[T any] struct {
	pages  []*[pageLength]T
	length int32
}

const pageLength = 1 << 11

func (p *pile[T]) at(i int32) *T { return &p.pages[uint32(i)/pageLength][uint32(i)%pageLength] }

func (p *pile[T]) add(m *budget.Meter, item T) int32 {
	if p.length == math.MaxInt32 {
		m.Exhausted()
	}
	if p.length%pageLength == 0 {
		p.pages = append(p.pages, new([pageLength]T))
	}
	*p.at(p.length) = item
	p.length++
	return p.length - 1
}

// A table maps a row and a column to a number other than zero. Most rows have
// one entry, which is found without hashing and near those of similar rows.
type table struct {
	meter    *budget.Meter
	rows     []row
	overflow []entry // open addressing
	used     int
}

type row struct {
	column, value int32
	overflows     bool
}

type entry struct{ row, column, value int32 }

func newTable(rows int, m *budget.Meter) table {
	return table{meter: m, rows: allocate[row](m, rows, rows+64)}
}

func (t *table) get(r, column int32) int32 {
	if int(r) >= len(t.rows) {
		return 0
	}
	switch first := t.rows[r]; {
	case first.column == column:
		return first.value
	case first.overflows:
		return t.find(r, column).value
	}
	return 0
}

// slot returns the place of a value. If it holds zero, the caller must fill it
// before the table is used again.
func (t *table) slot(r, column int32) *int32 {
	for int(r) >= len(t.rows) {
		add(t.meter, &t.rows, row{})
	}
	first := &t.rows[r]
	if first.value == 0 || first.column == column {
		first.column = column
		return &first.value
	}
	first.overflows = true
	if 3*t.used >= 2*len(t.overflow) {
		t.grow()
	}
	e := t.find(r, column)
	if e.value == 0 {
		e.row, e.column = r, column
		t.used++
	}
	return &e.value
}

// find keeps a column's entries for a block of rows side by side, since rules
// that follow each other mostly have rows that do.
func (t *table) find(r, column int32) *entry {
	const block, mix = 8, 0x9E3779B97F4A7C15
	mask := uint64(len(t.overflow) - 1)
	hash := (uint64(r/block)<<32 | uint64(column)) * mix
	for i := (hash^hash>>32)*mix>>32 + uint64(r%block); ; i += block + 1 {
		if e := &t.overflow[i&mask]; e.value == 0 || e.row == r && e.column == column {
			return e
		}
	}
}

func (t *table) grow() {
	old, size := t.overflow, max(64, 2*len(t.overflow))
	t.overflow = allocate[entry](t.meter, size, size)
	for _, e := range old {
		if e.value != 0 {
			t.meter.Check()
			*t.find(e.row, e.column) = e
		}
	}
}
