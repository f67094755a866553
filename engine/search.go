package engine

import (
	"encoding/binary"

	"aotps/engine/internal/budget"
	"aotps/engine/internal/goal"
)

// searchEffort bounds the search by rules tried and nodes built, not by time,
// so that the witness is the same on every run.
const searchEffort = 30_000

// A position is a configuration that is won in the target, or by a rule whose successors are.
type position = goal.Goal[Config]

type shortRun struct{ *position }

func (r shortRun) choose() (int, []strategy) {
	next := make([]strategy, len(r.Parts))
	for i, part := range r.Parts {
		next[i] = shortRun{part}
	}
	return r.Label, next
}

type search struct {
	system    *System
	target    []Configs
	matcher   matcher
	positions map[[2]int]*position
	queue     []*position
	numbers   map[*Tree]int
	byKey     map[string]int
}

// searchFromStarts looks for a short run from the starts that are single trees.
func searchFromStarts(in *inspector, q Question, m *budget.Meter) evidence {
	const mostStarts = 4
	for _, c := range q.Start[:min(len(q.Start), mostStarts)] {
		if c.Trees == 0 || in.holds[c.Trees]&(holdsSet|holdsWildcard) != 0 {
			continue
		}
		start := Config{c.Location, in.instantiate(c.Trees, map[Term]*Tree{})}
		if run := searchShortRun(in.System, q.Target, start, m); run != nil {
			return func(*budget.Meter) (Config, strategy) { return start, run }
		}
	}
	return nil
}

// searchShortRun plays breadth first, and returns the first strategy that it
// completes, or nil. Without alternation, that is a shortest run.
func searchShortRun(s *System, target []Configs, start Config, m *budget.Meter) strategy {
	rulesAt := map[Head][]int{}
	for i, r := range s.rules {
		m.Check()
		at := Head{r.From, s.symbol(r.Left)}
		rulesAt[at] = append(rulesAt[at], i)
	}
	se := &search{system: s, target: target, matcher: matcher{system: s}, positions: map[[2]int]*position{}, numbers: map[*Tree]int{}, byKey: map[string]int{}}
	root := se.positionOf(start)
	limit := len(se.numbers) + searchEffort
	for tried := 0; !root.Met; se.queue = se.queue[1:] {
		if len(se.queue) == 0 || tried+len(se.numbers) > limit {
			return nil
		}
		p := se.queue[0]
		for _, rule := range rulesAt[Head{p.Data.Location, p.Data.Tree.Symbol}] {
			m.Check()
			tried++
			if move, applies := s.move(p.Data, rule); applies && !p.Met {
				se.addMove(p, move)
			}
		}
	}
	return shortRun{root}
}

func (se *search) addMove(from *position, move Move) {
	var next []*position
	for _, l := range se.system.rules[move.Rule].To {
		next = append(next, se.positionOf(Config{l, move.Tree}))
	}
	from.Offer(move.Rule, next, nil)
}

// positionOf tells configurations apart by their trees' numbers, which equal trees share.
func (se *search) positionOf(c Config) *position {
	key := [2]int{int(c.Location), foldTree(c.Tree, se.numbers, se.number)}
	p := se.positions[key]
	if p == nil {
		p = &position{Data: c, Met: se.matcher.contains(se.target, c)}
		se.positions[key] = p
		if !p.Met {
			se.queue = append(se.queue, p)
		}
	}
	return p
}

func (se *search) number(t *Tree) int {
	key := binary.AppendUvarint(make([]byte, 0, 32), uint64(t.Symbol))
	for _, c := range t.Children {
		key = binary.AppendUvarint(key, uint64(se.numbers[c]))
	}
	n, known := se.byKey[string(key)]
	if !known {
		n = len(se.byKey)
		se.byKey[string(key)] = n
	}
	return n
}
