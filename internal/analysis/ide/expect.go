package ide

import (
	"slices"

	"aotps/internal/analysis/unit"
	"aotps/internal/syntax"
)

// native offers what the grammar of the core language or of a model expects at the place.
func (c *completer) native() {
	core := c.file.Model == nil
	switch g := c.innermost(); {
	case g.bracket == syntax.LeftBracket:
		c.names(unit.KindLetter, nil)
		if c.keyword == syntax.KeywordCheck {
			c.keywords("...")
		}
	case c.keyword == syntax.KeywordModel:
		c.header()
	case c.keyword == syntax.KeywordRequire && c.lastIs(syntax.EOF, syntax.Comma):
		c.keywords(c.unwritten(syntax.Classes)...)
	case c.keyword == syntax.KeywordSet && c.passed(syntax.Equals):
		c.set()
	case c.keyword == syntax.KeywordTerm && c.passed(syntax.Equals):
		c.term()
	case c.keyword == syntax.KeywordCheck:
		c.check(g)
	case c.keyword != syntax.KeywordRule:
	case c.lastIs(syntax.EOF) || g.bracket == syntax.LeftBrace && c.lastIs(syntax.LeftBrace, syntax.Comma):
		c.names(unit.KindLocation, nil)
	case c.lastIs(syntax.Arrow) && c.model().Kind != syntax.Krivine:
		c.names(unit.KindLocation, nil)
	case core && c.lastIs(syntax.Comma, syntax.LeftParen):
		c.tree(g)
	case !core:
		c.modelRule(g)
	}
	// At the margin, the declaration above may just be unfinished.
	atMargin := c.word.Start == 0 || c.file.Text[c.word.Start-1] == '\n' || c.file.Text[c.word.Start-1] == '\r'
	if c.startsLine && (atMargin || c.keyword == syntax.EOF || c.afterOperand() && c.innermost().bracket == syntax.EOF) {
		c.declarations()
	}
}

// unwritten returns the words that the declaration does not have yet.
func (c *completer) unwritten(words []string) []string {
	written := c.namesIn(c.before, c.after)
	return slices.DeleteFunc(slices.Clone(words), func(w string) bool { return written[w] })
}

func (c *completer) namesIn(lists ...[]syntax.Token) map[string]bool {
	names := map[string]bool{}
	for _, t := range slices.Concat(lists...) {
		if t.Kind == syntax.Ident {
			names[c.file.NameOf(t).Text] = true
		}
	}
	return names
}

func (c *completer) header() {
	switch n := len(c.before); {
	case n == 0:
		c.keywords(syntax.ModelKinds...)
	case n%2 == 1:
		c.keywords(c.unwritten(syntax.ModelKind(c.text(c.before[0])).Parameters())...)
	case c.text(c.before[n-1]) == "reset":
		c.names(unit.KindLetter, nil)
	}
}

// tree offers the parts of a side of a core rule.
func (c *completer) tree(g group) {
	arrow := find(c.before, syntax.Arrow)
	left := c.before[min(find(c.before, syntax.Comma), arrow):arrow]
	switch {
	case c.passed(syntax.Arrow):
		bound := c.namesIn(left)
		c.names(unit.KindVariable, func(e *unit.Entity) bool { return bound[e.Name] })
		c.names(unit.KindSymbol, nil)
	case g.bracket == syntax.EOF:
		c.child = "_"
		c.names(unit.KindSymbol, nil)
	default:
		c.child = "_"
		taken := c.namesIn(left, c.after[:find(c.after, syntax.Arrow)])
		c.names(unit.KindVariable, func(e *unit.Entity) bool { return !taken[e.Name] })
		c.names(unit.KindSymbol, nil)
		c.keywords("_")
	}
}

func (c *completer) set() {
	if c.lastIs(syntax.Equals, syntax.Comma, syntax.LeftParen, syntax.Bar, syntax.Ampersand) {
		c.child = "_"
		c.names(unit.KindSymbol, nil)
		c.names(unit.KindSet, nil)
		c.keywords("_")
	}
}

func (c *completer) check(g group) {
	switch model := c.model().Kind; {
	case c.lastIs(syntax.EOF, syntax.KeywordReaches, syntax.KeywordOr):
		c.names(unit.KindLocation, nil)
	case c.lastIs(syntax.KeywordNever):
		c.keywords("reaches")
	case c.afterOperand() && g.bracket == syntax.EOF:
		if !c.passed(syntax.KeywordReaches) {
			c.keywords("reaches", "never reaches")
		}
		c.keywords("or")
	case c.file.Model == nil:
		c.set()
	case !c.lastIs(syntax.Comma):
	case model == syntax.Pushdown || model == syntax.MultiPushdown:
		c.snippet("[…]", "[$1]")
	case model == syntax.Krivine:
		c.names(unit.KindTerm, nil)
	default:
		c.names(unit.KindLetter, nil)
	}
}

func (c *completer) modelRule(g group) {
	model := c.model()
	words, inOperation := c.operation()
	switch left := !c.passed(syntax.Arrow); {
	case inOperation && len(words) == 0:
		for _, operation := range model.Kind.Operations() {
			c.Candidates = append(c.Candidates, Candidate{
				Label: operation, Kind: KindKeyword, Text: operation,
				Snippet:     operation + " " + namedPlaceholders(operands(model.Kind, operation), " "),
				Description: Description{Paragraphs: []string{describeOperation(model, operation)}},
			})
		}
	case inOperation:
		if wanted := operands(model.Kind, c.text(words[0])); len(words) <= len(wanted) && wanted[len(words)-1] == letterOperand {
			c.names(unit.KindLetter, nil)
		}
	case model.Kind == syntax.Pushdown && c.lastIs(syntax.Comma):
		c.snippet("[…]", "[$1]")
	case model.Kind == syntax.Krivine && left && c.lastIs(syntax.Comma):
		c.names(unit.KindConstant, nil)
	case model.Kind == syntax.Krivine && c.lastIs(syntax.Arrow):
		c.snippet("(…)", "("+placeholders(c.constantOfRule(c.index).Rank, "next", ", ")+")")
	case model.Kind == syntax.Krivine && g.bracket == syntax.LeftParen && c.lastIs(syntax.LeftParen, syntax.Comma):
		c.names(unit.KindLocation, nil)
	case !left || model.Kind != syntax.HigherOrder && model.Kind != syntax.Annotated:
	case c.lastIs(syntax.Comma):
		c.names(unit.KindLetter, nil)
	case len(c.before) == 3 && model.Stacks.Present():
		c.keywords("on")
	}
}

func (c *completer) term() {
	bound, binding := c.binders()
	if binding {
		if c.lastIs(syntax.Colon, syntax.Arrow) {
			c.keywords("o")
		}
		return
	}
	hidden := map[string]bool{}
	for _, name := range slices.Backward(bound) {
		if !hidden[name] && len(hidden) < maxCandidates {
			c.name(&unit.Entity{Name: name, Kind: unit.KindBinder})
		}
		hidden[name] = true
	}
	own := c.file.NameOf(c.before[0]).Text // a term cannot use itself
	inScope := func(e *unit.Entity) bool { return !hidden[e.Name] && e.Name != own }
	c.names(unit.KindConstant, inScope)
	c.names(unit.KindTerm, inScope)
	if !hidden["Y"] {
		c.keywords("Y")
	}
}
