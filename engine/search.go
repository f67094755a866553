package engine

import (
	"encoding/binary"

	"aotps/engine/internal/budget"
)

// searchEffort bounds the search by rules tried and nodes built, not by time,
// so that the witness is the same on every run.
const searchEffort = 30_000

// A position is a configuration met by the search, and once won, its strategy.
type position struct {
	Config
	won     bool
	choice  *option // nil in the target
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
	for tried := 0; !root.won; se.queue = se.queue[1:] {
		if len(se.queue) == 0 || tried+len(se.numbers) > limit {
			return nil
		}
		p := se.queue[0]
		for _, rule := range rulesAt[Head{p.Location, p.Tree.Symbol}] {
			m.Check()
			tried++
			if move, applies := s.move(p.Config, rule); applies && !p.won {
				se.addOption(p, move)
			}
		}
	}
	return root
}

func (se *search) addOption(from *position, move Move) {
	o := &option{from: from, rule: move.Rule}
	for _, l := range se.system.rules[move.Rule].To {
		next := se.positionOf(Config{l, move.Tree})
		o.next = append(o.next, next)
		if !next.won {
			o.missing++
			next.awaited = append(next.awaited, o)
		}
	}
	if o.missing == 0 {
		o.win()
	}
}

// win settles the option's position, and those that waited only for it.
func (o *option) win() {
	for wins := []*option{o}; len(wins) > 0; wins = wins[1:] {
		p := wins[0].from
		if p.won {
			continue
		}
		p.won, p.choice = true, wins[0]
		for _, waiting := range p.awaited {
			if waiting.missing--; waiting.missing == 0 {
				wins = append(wins, waiting)
			}
		}
	}
}

// positionOf tells configurations apart by their trees' numbers, which equal trees share.
func (se *search) positionOf(c Config) *position {
	key := [2]int{int(c.Location), foldTree(c.Tree, se.numbers, se.number)}
	p := se.positions[key]
	if p == nil {
		p = &position{Config: c, won: se.matcher.contains(se.target, c)}
		se.positions[key] = p
		if !p.won {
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
