package pushdown

import "slices"

// A Label is a letter or, from the number of letters up, a class of them.
// Classes keep a wildcard from costing as much as the alphabet.
type Label int32

const noLetter Label = -1

// A Kind is all that a guard can tell about the top letter. Letters have the
// kinds 1 to MaxKind.
type Kind uint8

const (
	emptyStack Kind = 0
	MaxKind    Kind = 31
)

// Kinds has a bit for each Kind.
type Kinds uint32

// Unguarded passes every stack.
const Unguarded = ^Kinds(0)

type alphabet struct {
	kinds   []Kind
	classes [][]Label
	common  map[[2]Label]Label
}

// Labels covers the letters with one label for each of their kinds.
func (a *alphabet) Labels(letters []Label) []Label {
	var byKind [MaxKind + 1][]Label
	for _, letter := range letters {
		byKind[a.kinds[letter]] = append(byKind[a.kinds[letter]], letter)
	}
	var labels []Label
	for _, members := range byKind {
		slices.Sort(members)
		if members = slices.Compact(members); len(members) == 1 {
			labels = append(labels, members[0])
		} else if len(members) > 1 {
			labels = append(labels, Label(len(a.kinds)+len(a.classes)))
			a.classes = append(a.classes, members)
		}
	}
	return labels
}

func (a *alphabet) isClass(l Label) bool { return int(l) >= len(a.kinds) }

func (a *alphabet) members(class Label) []Label { return a.classes[int(class)-len(a.kinds)] }

func (a *alphabet) kind(l Label) Kind {
	if a.isClass(l) {
		l = a.members(l)[0]
	}
	return a.kinds[l]
}

// shared returns a letter of both labels, or noLetter. One of them is a class.
func (a *alphabet) shared(x, y Label) Label {
	x, y = min(x, y), max(x, y)
	if !a.isClass(x) {
		if _, found := slices.BinarySearch(a.members(y), x); found {
			return x
		}
		return noLetter
	}
	letter, known := a.common[[2]Label{x, y}]
	if !known {
		letter = firstCommon(a.members(x), a.members(y))
		a.common[[2]Label{x, y}] = letter
	}
	return letter
}

func firstCommon(xs, ys []Label) Label {
	for len(xs) > 0 && len(ys) > 0 {
		at, found := slices.BinarySearch(ys, xs[0])
		if found {
			return xs[0]
		}
		xs, ys = ys[at:], xs
	}
	return noLetter
}
