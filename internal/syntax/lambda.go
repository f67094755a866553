package syntax

// term reads an application, whose last part may be an abstraction without parentheses.
// After a mistake it returns what it has, which may be nil.
func (p *parser) term() *Term {
	first, depth := p.at, p.depth
	head := p.termAtom()
	var arguments []*Term
	for kind := p.peek(); kind == LeftParen || kind == Lambda || p.atName() && !p.leavesTerm(); kind = p.peek() {
		p.descend()
		if argument := p.termAtom(); argument != nil {
			arguments = append(arguments, argument)
		}
	}
	p.depth = depth
	if head == nil || len(arguments) == 0 {
		return head
	}
	return &Term{Kind: TermApply, Span: p.spanFrom(first), Head: head, Arguments: arguments}
}

// leavesTerm recognises a "#" comment, and a rule that lacks its keyword.
func (p *parser) leavesTerm() bool {
	t := p.tokens[p.at]
	return t.startsLine() && p.kindAt(p.at+1) == Comma || p.text(t) == "#" && p.hashStartsComment
}

// hashIsName reports whether the file could declare "#", as a constant, a term or a parameter.
func (p *parser) hashIsName() bool {
	inBinders := false
	for i, t := range p.tokens {
		inBinders = t.Kind == Lambda || inBinders && t.Kind != Dot
		if before := p.kindAt(i - 1); inBinders || before == KeywordConstant || before == KeywordTerm || before == Comma {
			if t.Kind == Ident && p.file.NameOf(t).Text == "#" {
				return true
			}
		}
	}
	return false
}

func (p *parser) termAtom() *Term {
	first := p.at
	switch {
	case p.accept(Lambda):
		return p.abstraction(first)
	case p.accept(LeftParen):
		p.descend()
		t := p.term()
		p.expect(RightParen)
		p.depth--
		if t != nil {
			t.Span = p.spanFrom(first)
		}
		return t
	}
	name := p.name("a term")
	if !name.Present() {
		return nil
	}
	return &Term{Kind: TermName, Span: name.Span, Name: name}
}

func (p *parser) abstraction(first int) *Term {
	t := &Term{Kind: TermLambda}
	depth := p.depth
	for more := true; more; more = p.atName() || p.peek() == LeftParen {
		p.descend()
		if b := p.binder(); b.Name.Present() {
			t.Binders = append(t.Binders, b)
		}
	}
	p.expect(Dot)
	t.Body = p.term()
	t.Span, p.depth = p.spanFrom(first), depth
	return t
}

func (p *parser) binder() Binder {
	typed := p.accept(LeftParen)
	b := Binder{Name: p.name("a parameter")}
	if typed {
		p.expect(Colon)
		b.Type = p.simpleType()
		p.expect(RightParen)
	}
	return b
}

func (p *parser) simpleType() (t *Type) {
	first := p.at
	p.descend()
	switch {
	case p.accept(LeftParen):
		t = p.simpleType()
		p.expect(RightParen)
	case p.acceptWord("o"):
		t = &Type{Span: p.spanFrom(first)}
	default:
		p.expected("a type, such as `o` or `o -> o`")
	}
	if p.accept(Arrow) {
		t = &Type{From: t, To: p.simpleType()}
		t.Span = p.spanFrom(first)
	}
	p.depth--
	if p.failed {
		return nil
	}
	return t
}
