package table

import (
	"iter"

	"aotps/engine/internal/budget"
)

// A List is the head of a list in some [Lists]. The zero List is empty.
type List int32

// Lists holds any number of linked lists of ids in one array.
type Lists struct {
	Meter *budget.Meter
	links []link
}

type link struct {
	value int32
	next  List
}

// Push puts a value in front.
func (l *Lists) Push(head *List, value int32) {
	l.links = Append(l.Meter, l.links, link{value, *head})
	*head = List(len(l.links))
}

// All yields the newest value first. Values that are pushed meanwhile are not seen.
func (l *Lists) All(head List) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for at := head; at != 0 && yield(l.links[at-1].value); at = l.links[at-1].next {
		}
	}
}

// Filter unlinks the values that keep refuses, and returns the new head. keep must not push.
func (l *Lists) Filter(head List, keep func(int32) bool) List {
	for at := &head; *at != 0; {
		if link := &l.links[*at-1]; keep(link.value) {
			at = &link.next
		} else {
			*at = link.next
		}
	}
	return head
}

// Clear makes every head invalid but keeps the memory.
func (l *Lists) Clear() { l.links = l.links[:0] }
