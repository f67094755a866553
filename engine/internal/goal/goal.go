// Package goal finds a least solution from the bottom up: a goal is met once all
// parts of some way to it are.
package goal

// A Goal carries its user's data, and once met, the way that met it first.
type Goal[D any] struct {
	Data    D
	Met     bool
	Label   int
	Parts   []*Goal[D]
	waiting []*way[D]
}

type way[D any] struct {
	goal    *Goal[D]
	label   int
	parts   []*Goal[D]
	missing int
}

// Offer adds a labelled way to g. It calls met, unless that is nil, for each goal
// that is met as a result, after its parts.
func (g *Goal[D]) Offer(label int, parts []*Goal[D], met func(*Goal[D])) {
	if g.Met {
		return
	}
	offered := &way[D]{goal: g, label: label, parts: parts}
	for _, part := range parts {
		if !part.Met {
			offered.missing++
			part.waiting = append(part.waiting, offered)
		}
	}
	if offered.missing > 0 {
		return
	}
	for ready := []*way[D]{offered}; len(ready) > 0; ready = ready[1:] {
		g := ready[0].goal
		if g.Met {
			continue
		}
		if g.Met, g.Label, g.Parts = true, ready[0].label, ready[0].parts; met != nil {
			met(g)
		}
		for _, w := range g.waiting {
			if w.missing--; w.missing == 0 {
				ready = append(ready, w)
			}
		}
		g.waiting = nil
	}
}
