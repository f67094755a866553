package syntax

import (
	"slices"

	"aotps/internal/source"
)

func (p *parser) coreBody(keyword TokenKind) Decl {
	switch keyword {
	case KeywordSymbol:
		return &Symbols{Symbols: p.symbols(), Order: p.orderClause()}
	case KeywordVar:
		return &Names{Names: p.nameList("a variable"), Order: p.orderClause()}
	case KeywordRequire:
		return p.require()
	case KeywordRule:
		return p.rule()
	case KeywordSet:
		d := &Set{Name: p.name("a name for the set")}
		p.expect(Equals)
		d.Body = p.root(p.union)
		return d
	case KeywordCheck:
		d := &Check{Name: p.label()}
		d.StartSpan, d.Never, d.TargetSpan = p.question(
			func() { d.Start = append(d.Start, p.config()) },
			func() { d.Target = append(d.Target, p.config()) })
		return d
	}
	if !p.hasSymbols {
		p.hasSymbols = slices.ContainsFunc(p.tokens, func(t Token) bool { return t.Kind == KeywordSymbol })
		p.lacksHeader = !p.hasSymbols
	}
	return p.foreignDecl(keyword, "it needs a header such as `model pushdown` or `model krivine`; without one, declare symbols")
}

func (p *parser) symbols() (symbols []Symbol) {
	for more := true; more; more = p.listGoesOn() {
		s := Symbol{Name: p.name("a symbol")}
		if p.accept(Slash) {
			s.Rank = p.number("a rank (0, 1, …)")
		}
		if s.Name.Present() {
			symbols = append(symbols, s)
		}
	}
	return symbols
}

func (p *parser) orderClause() Number {
	if !p.failed && p.cutShort() {
		p.missingOrder()
	}
	p.expect(Colon)
	return p.order()
}

func (p *parser) require() *Require {
	d := &Require{}
	for more := true; more; more = p.listGoesOn() {
		if class := p.oneOf(Classes); class.Present() {
			d.Classes = append(d.Classes, class)
		}
	}
	return d
}

func (p *parser) rule() *Rule {
	d := &p.rules.copy(Rule{})[0]
	d.Name = p.label()
	d.From = p.name("a location")
	p.expect(Comma)
	d.Left = p.root(p.tree)
	p.expect(Arrow)
	d.To = p.successors()
	if p.hasResult(d.To, "and the new tree") {
		d.Right = p.root(p.tree)
	}
	return d
}

// hasResult takes the comma before a rule's last part, which is optional only after "{}".
func (p *parser) hasResult(to Next, what string) bool {
	if p.accept(Comma) {
		return true
	}
	if len(to.Locations) > 0 {
		p.missing(Comma, what)
	}
	return false
}

func (p *parser) successors() (next Next) {
	first := p.at
	switch {
	case p.accept(EmptySet):
	case p.accept(LeftBrace):
		if p.peek() != RightBrace {
			next.Locations = p.nameList("a location")
		}
		p.expect(RightBrace)
	default:
		if name := p.name("a location, or several in braces"); name.Present() {
			next.Locations = p.names.copy(name)
		}
	}
	next.Span = p.spanFrom(first)
	return next
}

// question reads the two sides of a check, with a function for a configuration of each.
func (p *parser) question(start, target func()) (startSpan source.Span, never bool, targetSpan source.Span) {
	side := func(config func()) source.Span {
		first := p.at
		for config(); p.accept(KeywordOr); {
			config()
		}
		return p.spanFrom(first)
	}
	startSpan = side(start)
	never = p.accept(KeywordNever)
	if !p.accept(KeywordReaches) {
		p.missingReaches(never)
	}
	return startSpan, never, side(target)
}

func (p *parser) config() Config {
	c := Config{Location: p.name("a location")}
	if p.accept(Comma) {
		c.Trees = p.root(p.union)
	}
	return c
}

// The functions that read expressions leave their result, if any, on p.pending.
// That keeps their frames small, and deep nesting cheap.

func (p *parser) root(read func()) *Expr {
	read()
	if len(p.pending) == 0 {
		return nil
	}
	e := &p.exprs.copy(p.pending[0])[0]
	p.pending = p.pending[:0]
	return e
}

// reduce makes the pending expressions from base on the children of a new one, which starts at the token first.
func (p *parser) reduce(kind ExprKind, first, base int) *Expr {
	e := Expr{Kind: kind, Span: p.spanFrom(first)}
	if base < len(p.pending) {
		e.Children = p.exprs.copy(p.pending[base:]...)
	}
	p.pending = append(p.pending[:base], e)
	return &p.pending[base]
}

func (p *parser) tree() { p.application(false) }

func (p *parser) union() {
	first, base := p.at, len(p.pending)
	for p.intersection(); p.accept(Bar); {
		p.intersection()
	}
	if len(p.pending) > base+1 {
		p.reduce(ExprUnion, first, base)
	}
}

func (p *parser) intersection() {
	first, base := p.at, len(p.pending)
	for p.atom(); p.accept(Ampersand); {
		p.atom()
	}
	if len(p.pending) > base+1 {
		p.reduce(ExprIntersection, first, base)
	}
}

func (p *parser) atom() {
	switch first := p.at; {
	case p.accept(EmptySet):
		p.reduce(ExprUnion, first, len(p.pending))
	case p.accept(LeftBrace):
		p.expect(RightBrace)
		p.reduce(ExprUnion, first, len(p.pending))
	case p.accept(LeftParen):
		p.descend()
		p.union()
		p.expect(RightParen)
		p.depth--
	default:
		p.application(true)
	}
}

func (p *parser) application(inSet bool) {
	first, base := p.at, len(p.pending)
	if p.accept(Underscore) {
		p.wildcard(first)
		return
	}
	name := p.name("a tree")
	if !name.Present() {
		return
	}
	if p.accept(LeftParen) {
		p.descend()
		for more := p.peek() != RightParen; more; more = p.accept(Comma) {
			if inSet {
				p.union()
			} else {
				p.tree()
			}
		}
		p.closeList()
		p.depth--
	}
	p.reduce(ExprName, first, base).Name = name
}

func (p *parser) closeList() {
	if p.atName() || p.peek() == Underscore {
		p.missing(Comma, "or `)`")
	}
	p.expect(RightParen)
}

func (p *parser) wildcard(first int) {
	var order Number
	if p.accept(Colon) {
		order = p.order()
	}
	e := p.reduce(ExprAny, first, len(p.pending))
	e.order, e.Name.Span = int32(order.Value), order.Span
}
