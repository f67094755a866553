package pushdown

// A search finds the balanced paths that matter to one end of the graph. It is
// worded for the one from Source; the other reads all paths backwards.
type search struct {
	*Graph
	opening Side
	other   *search
	goal    Node
	found   int32 // the fact that reaches the goal
	work    int

	facts     pile[fact] // also the queue
	oldest    int32
	known     table // node and frame to fact
	frames    []frame
	frameOf   table // hub and kind to frame
	calls     []call
	summaries []summary
	cells     []cell
}

// A frame is what lies inside brackets: it begins at their inner node, with a
// letter of one kind on top.
type frame struct {
	entry   Node
	kind    Kind
	callers list // the opening brackets that were reached
	// Exits are the facts at nodes with closing brackets, set apart if any is for a class.
	exits, classExits list
}

const outermost = 1

// A fact is a balanced path from a frame's entry to a node: an older fact and one more step.
type fact struct {
	frame    int32
	node     Node
	previous int32 // zero for the empty path
	step     int32
	waiting  int32 // the next fact at the same opening bracket
	by       stepKind
	extended bool
}

type stepKind uint8

const (
	byLink stepKind = iota
	bySummary
	byMeeting // the step is a fact of the other search
)

// A call is the state of an opening bracket.
type call struct{ waiting, summaries int32 }

// A summary leads from an opening bracket through an exit of its frame to a closing one.
type summary struct {
	to         Node
	letter     Label
	exit, next int32
}

type list struct{ first, length int32 }

type cell struct{ value, next int32 }

func (s *search) prepend(l *list, value int32) {
	*l = list{add(s.meter, &s.cells, cell{value, l.first}), l.length + 1}
}

// Solve returns a balanced path from Source to Sink, or nil if there is none.
// The two searches take turns by the work that they have done. Either one
// decides alone, so the cost is at most twice that of the better.
func (g *Graph) Solve() *Path {
	const turn = 256
	for s := g.searches()[Push]; ; s = s.other {
		for limit := s.other.work + turn; s.work < limit; {
			if !s.advance() {
				return nil
			}
			if s.found != 0 {
				return &Path{s}
			}
		}
	}
}

// advance extends the oldest waiting fact, if there is one, and the first few
// that follow from it. Going by age keeps runs short; going on for a little
// finds the same part of the graph still in the cache.
func (s *search) advance() bool {
	const burst = 32
	for s.oldest++; s.oldest < s.facts.length && s.facts.at(s.oldest).extended; {
		s.oldest++
	}
	fresh := s.facts.length
	if s.oldest == fresh {
		return false
	}
	s.extend(s.oldest)
	for id := fresh; id < s.facts.length && id-fresh < burst && s.found == 0; id++ {
		s.extend(id)
	}
	return true
}

func (g *Graph) searches() [2]*search {
	forward, backward := newSearch(g, Push, Source, Sink), newSearch(g, Pop, Sink, Source)
	forward.other, backward.other = backward, forward
	return [2]*search{forward, backward}
}

func newSearch(g *Graph, opening Side, from, goal Node) *search {
	n := len(g.nodes)
	s := &search{
		Graph: g, opening: opening, goal: goal,
		known:     newTable(n, g.meter),
		frames:    []frame{outermost: {entry: from, kind: emptyStack}},
		frameOf:   newTable(len(g.hubs), g.meter),
		calls:     allocate[call](g.meter, n, n),
		summaries: allocate[summary](g.meter, 1, n/2+1),
		cells:     allocate[cell](g.meter, 1, n/2+1),
	}
	s.facts.add(g.meter, fact{}) // so that zero is no fact
	s.record(fact{frame: outermost, node: from})
	return s
}

func (s *search) record(f fact) {
	s.meter.Check()
	s.work++
	slot := s.known.slot(int32(f.node), f.frame)
	if *slot != 0 {
		return
	}
	*slot = s.facts.add(s.meter, f)
	if f.node == s.goal && f.frame == outermost {
		s.found = *slot
	}
}

// extend follows every step from the end of a fact.
func (s *search) extend(id int32) {
	f := *s.facts.at(id)
	at, kind := &s.nodes[f.node], s.frames[f.frame].kind
	for l := at.links[s.opening]; l != 0; l = s.links[l].next[s.opening] {
		s.work++
		if link := &s.links[l]; link.guard>>kind&1 != 0 {
			s.record(fact{frame: f.frame, node: link.to[s.opening], previous: id, step: l})
		}
	}
	if at.inner != 0 && at.side == s.opening {
		s.open(id)
	}
	if closers := s.fan(s.opening.other(), f.node); closers.letters|closers.classes != 0 {
		s.close(id, closers)
	}
	s.facts.at(id).extended = true
	// Where the searches meet, the rest of the way is known. Asking only for the
	// other's first fact here keeps that as cheap as any step.
	if met := s.other.known.rows[f.node]; met.value != 0 && s.other.frames[met.column].kind == kind {
		s.record(fact{frame: f.frame, node: s.other.frames[met.column].entry, previous: id, step: met.value, by: byMeeting})
	}
}

// open takes a fact across the opening bracket at its end.
func (s *search) open(id int32) {
	f := *s.facts.at(id)
	c := &s.calls[f.node]
	first := c.waiting == 0
	s.facts.at(id).waiting, c.waiting = c.waiting, id
	for m := c.summaries; m != 0; m = s.summaries[m].next {
		s.record(fact{frame: f.frame, node: s.summaries[m].to, previous: id, step: m, by: bySummary})
	}
	if first {
		s.addCaller(f.node)
	}
}

// addCaller pairs an opening bracket with its frame's exits or with the closing
// brackets of its letter, whichever are fewer.
func (s *search) addCaller(caller Node) {
	label, closing := s.nodes[caller].label, s.opening.other()
	id := s.enter(s.nodes[caller].inner, s.kind(label))
	inside := &s.frames[id]
	s.prepend(&inside.callers, int32(caller))
	matchAll := func(exits list) {
		for e := exits.first; e != 0; e = s.cells[e].next {
			s.match(caller, s.cells[e].value)
		}
	}
	matchAll(inside.classExits)
	if s.isClass(label) || inside.exits.length < s.byLetter[closing][label].count {
		matchAll(inside.exits)
		return
	}
	for closer := s.byLetter[closing][label].first; closer != 0; closer = s.nodes[closer].sameLetter {
		s.meter.Check()
		s.work++
		at := s.nodes[closer].inner
		if exit := s.known.get(int32(at), id); s.facts.at(exit).extended && s.fan(closing, at).classes == 0 {
			s.summarise(caller, summary{to: closer, letter: label, exit: exit})
		}
	}
}

func (s *search) enter(entry Node, kind Kind) int32 {
	id := s.frameOf.slot(s.nodes[entry].hub, int32(kind))
	if *id == 0 {
		*id = add(s.meter, &s.frames, frame{entry: entry, kind: kind})
		s.record(fact{frame: *id, node: entry})
	}
	return *id
}

// close pairs the closing brackets at a fact's end with its frame's callers,
// going through whichever are fewer.
func (s *search) close(exit int32, closers *fan) {
	inside := &s.frames[s.facts.at(exit).frame]
	if closers.classes != 0 {
		s.prepend(&inside.classExits, exit)
	} else {
		s.prepend(&inside.exits, exit)
	}
	if closers.classes != 0 || inside.callers.length <= closers.letterCount {
		for c := inside.callers.first; c != 0; c = s.cells[c].next {
			s.match(Node(s.cells[c].value), exit)
		}
		return
	}
	for closer := closers.letters; closer != 0; closer = s.nodes[closer].sibling {
		if label := s.nodes[closer].label; s.kind(label) == inside.kind {
			work := s.partners(s.opening, inside.entry, label, func(caller Node, letter Label) {
				if s.calls[caller].waiting != 0 {
					s.summarise(caller, summary{to: closer, letter: letter, exit: exit})
				}
			})
			s.work += work
		}
	}
}

func (s *search) match(caller Node, exit int32) {
	work := s.partners(s.opening.other(), s.facts.at(exit).node, s.nodes[caller].label, func(closer Node, letter Label) {
		s.summarise(caller, summary{to: closer, letter: letter, exit: exit})
	})
	s.work += work
}

// summarise is called once for each caller and closer.
func (s *search) summarise(caller Node, m summary) {
	s.meter.CountTransition()
	c := &s.calls[caller]
	m.next = c.summaries
	c.summaries = add(s.meter, &s.summaries, m)
	for w := c.waiting; w != 0; w = s.facts.at(w).waiting {
		s.record(fact{frame: s.facts.at(w).frame, node: m.to, previous: w, step: c.summaries, by: bySummary})
	}
}
