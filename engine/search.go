package engine

import (
	"encoding/binary"

	"aotps/engine/internal/budget"
)

// searchEffort bounds the search by rules tried and nodes built, not by time,
// so that the witness is the same on every run.
const searchEffort = 60_000

// A position is a configuration met by the search, and once won, its strategy.
type position struct {
	Config
	won     bool
	choice  *option
	awaited []*option
}

type option struct {
	from    *position
	rule    int
	next    []*position
	missing int
}

func (p *position) choose() (int, []strategy) {
	next := make([]strategy, len(p.choice.next))
	for i, n := range p.choice.next {
		next[i] = n
	}
	return p.choice.rule, next
}

type search struct {
	system    *System
	positions map[[2]int]*position
	queue     []*position
	numbers   map[*Tree]int
	byKey     map[string]int
}

// searchShortRun plays breadth first, and returns the strategy with the
// shortest longest branch among those that it sees, or nil.
func searchShortRun(s *System, target []Configs, start Config, m *budget.Meter) strategy {
	rulesAt := map[Head][]int{}
	for i, r := range s.rules {
		m.Check()
		at := Head{r.From, s.symbol(r.Left)}
		rulesAt[at] = append(rulesAt[at], i)
	}
	se := &search{system: s, positions: map[[2]int]*position{}, numbers: map[*Tree]int{}, byKey: map[string]int{}}
	root := se.positionOf(start)
	targets := matcher{system: s}
	var wins []*option
	limit := len(se.numbers) + searchEffort
	for tried := 0; len(se.queue) > 0 && tried+len(se.numbers) < limit; se.queue = se.queue[1:] {
		p := se.queue[0]
		if targets.contains(target, p.Config) {
			wins = append(wins, &option{from: p, rule: -1})
			continue
		}
		for _, rule := range rulesAt[Head{p.Location, p.Tree.Symbol}] {
			m.Check()
			tried++
			if move, applies := s.move(p.Config, rule); applies {
				if o := se.addOption(p, move); o.missing == 0 {
					wins = append(wins, o)
				}
			}
		}
	}
	for ; len(wins) > 0 && !root.won; wins = wins[1:] {
		p := wins[0].from
		if p.won {
			continue
		}
		p.won, p.choice = true, wins[0]
		for _, o := range p.awaited {
			if o.missing--; o.missing == 0 {
				wins = append(wins, o)
			}
		}
	}
	if !root.won {
		return nil
	}
	return root
}

func (se *search) addOption(from *position, move Move) *option {
	to := se.system.rules[move.Rule].To
	o := &option{from: from, rule: move.Rule, missing: len(to)}
	for _, l := range to {
		next := se.positionOf(Config{l, move.Tree})
		next.awaited = append(next.awaited, o)
		o.next = append(o.next, next)
	}
	return o
}

// positionOf tells configurations apart by their trees' numbers, which equal trees share.
func (se *search) positionOf(c Config) *position {
	key := [2]int{int(c.Location), foldTree(c.Tree, se.numbers, se.number)}
	p := se.positions[key]
	if p == nil {
		p = &position{Config: c}
		se.positions[key] = p
		se.queue = append(se.queue, p)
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
