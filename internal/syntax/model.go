package syntax

import (
	"slices"

	"aotps/internal/source"
)

// ModelKinds are the words that may follow "model".
var ModelKinds = []string{string(Pushdown), string(MultiPushdown), string(HigherOrder), string(Annotated), string(Krivine)}

// Parameters returns the words that may follow the kind in a header. The first is required.
func (k ModelKind) Parameters() []string {
	switch k {
	case MultiPushdown:
		return []string{"stacks", "phases"}
	case HigherOrder:
		return []string{"order"}
	case Annotated:
		return []string{"order", "stacks", "reset"}
	}
	return nil
}

// Operations returns the words that may start the last part of a rule.
func (k ModelKind) Operations() []string {
	switch k {
	case MultiPushdown:
		return []string{"push", "pop"}
	case HigherOrder:
		return []string{"push", "pop", "copy", "swap"}
	case Annotated:
		return []string{"push", "pop", "copy", "swap", "collapse"}
	}
	return nil
}

// findModel reads ahead for the header, so that even a misplaced one decides how the rest is read.
func (p *parser) findModel() {
	for i, t := range p.tokens {
		if t.Kind == KeywordModel && (i == 0 || p.kindAt(i+1) == Ident && slices.Contains(ModelKinds, p.text(p.tokens[i+1]))) {
			ahead := parser{file: &File{Text: p.file.Text}, tokens: p.tokens, first: i, at: i + 1}
			p.file.Model = ahead.header()
			p.file.Model.first = int32(i)
			return
		}
	}
}

func (p *parser) model() Decl {
	keyword := p.tokens[p.first].Span()
	if p.file.Model == nil || int(p.file.Model.first) != p.first {
		p.fail(source.Errorf(source.Syntax, keyword, "a file has at most one `model` header, as its first declaration"))
		return &Bad{}
	}
	if slices.ContainsFunc(p.file.Decls, func(d Decl) bool { return d.Head().Keyword != EOF }) {
		p.complain(source.Errorf(source.Syntax, keyword, "the `model` header must be the first declaration"))
	}
	p.file.Model = p.header()
	return p.file.Model
}

func (p *parser) header() *Model {
	kind := p.oneOf(ModelKinds)
	m := &Model{Kind: ModelKind(kind.Text), KindSpan: kind.Span}
	for left := m.Kind.Parameters(); len(left) > 0 && p.peek() == Ident && !p.isHashComment(p.at); {
		word := p.oneOf(left).Text
		left = slices.DeleteFunc(left, func(w string) bool { return w == word })
		switch word {
		case "order":
			m.Order = p.order()
		case "stacks":
			m.Stacks = p.number("the number of stacks")
		case "phases":
			m.Phases = p.number("the number of phases")
		case "reset":
			m.Reset = p.name("the letter that lower stacks are reset to")
		}
	}
	switch {
	case (m.Kind == HigherOrder || m.Kind == Annotated) && !m.Order.Present():
		p.expected("`order` and a number")
	case (m.Kind == MultiPushdown || m.Reset.Present()) && !m.Stacks.Present():
		p.expected("`stacks` and a number")
	case m.Kind == Annotated && m.Stacks.Present() && !m.Reset.Present():
		p.expected("`reset` and a letter")
	}
	m.Broken = p.broken
	return m
}

func (p *parser) modelBody(keyword TokenKind) Decl {
	switch kind := p.file.Model.Kind; {
	case keyword == KeywordLetter && kind != Krivine:
		return &Names{Names: p.nameList("a letter")}
	case kind == "":
		return p.unreadable()
	case keyword == KeywordConstant && kind == Krivine:
		return &Symbols{Symbols: p.symbols()}
	case keyword == KeywordTerm && kind == Krivine:
		d := &TermDecl{Name: p.name("a name for the term")}
		p.expect(Equals)
		d.Body = p.term()
		return d
	case keyword == KeywordRule:
		return p.modelRule(p.file.Model)
	case keyword == KeywordCheck:
		d := &ModelCheck{Name: p.label()}
		d.StartSpan, d.Never, d.TargetSpan = p.question(
			func() { d.Start = append(d.Start, p.modelConfig(kind)) },
			func() { d.Target = append(d.Target, p.modelConfig(kind)) })
		return d
	case kind == Krivine:
		return p.foreignDecl(keyword, "a krivine model has `constant`, `term`, `location`, `rule` and `check`")
	}
	return p.foreignDecl(keyword, "this model has `letter`, `location`, `rule` and `check`")
}

func (p *parser) modelRule(m *Model) *ModelRule {
	d := &ModelRule{Name: p.label()}
	d.From = p.name("a location")
	switch m.Kind {
	case Pushdown:
		p.expect(Comma)
		d.Prefix = p.word(false)
	case Krivine:
		p.expect(Comma)
		d.Letter = p.name("a constant")
	case HigherOrder, Annotated:
		p.expect(Comma)
		d.Letter = p.name("the top letter")
		switch several := m.Stacks.Present(); {
		case (several || m.Broken) && p.acceptWord("on"):
			d.On = p.number("the number of a stack")
		case several && !m.Broken:
			p.expected("`on` and the number of a stack")
		}
	}
	p.expect(Arrow)
	if m.Kind == Krivine {
		p.branches(d)
		return d
	}
	d.To = p.successors()
	if m.Kind == Pushdown {
		if p.hasResult(d.To, "and the new word") {
			d.Replacement = p.word(false)
		}
	} else if p.hasResult(d.To, "and an operation") {
		d.Operation = p.operation(m.Kind)
	}
	return d
}

func (p *parser) branches(d *ModelRule) {
	first := p.at
	p.expect(LeftParen)
	for more := p.peek() != RightParen && !p.failed; more; more = p.accept(Comma) {
		d.Branches = append(d.Branches, p.successors())
	}
	p.closeList()
	d.BranchesSpan = p.spanFrom(first)
}

func (p *parser) operation(kind ModelKind) *Operation {
	first := p.at
	op := &Operation{Name: p.oneOf(kind.Operations())}
	switch word := op.Name.Text; {
	case word == "":
		return nil
	case kind == MultiPushdown:
		op.Number = p.number("the number of a stack")
		op.Letter = p.name("a letter")
	case word == "swap" || word == "push" && kind == HigherOrder:
		op.Letter = p.name("a letter")
	default:
		op.Number = p.order()
		if word == "push" {
			op.Letter = p.name("a letter")
		}
	}
	op.Span = p.spanFrom(first)
	return op
}

func (p *parser) word(mayBeOpen bool) *Word {
	first := p.at
	if !p.accept(LeftBracket) {
		p.expected("a word in brackets, such as `[a b]`")
		return nil
	}
	w := &Word{}
	for p.atName() {
		w.Letters = append(w.Letters, p.name("a letter"))
		if p.peek() == Comma && p.kindAt(p.at+1) == Ident && p.kindAt(p.at+2) != Arrow {
			p.commaInWord()
		}
	}
	w.Open = mayBeOpen && p.accept(Ellipsis)
	if p.peek() == Ellipsis {
		p.expected("`]` (a rule keeps the rest of the stack by itself; `...` is for checks)")
	}
	p.expect(RightBracket)
	w.Span = p.spanFrom(first)
	return w
}

func (p *parser) modelConfig(kind ModelKind) ModelConfig {
	first := p.at
	c := ModelConfig{Location: p.name("a location")}
	for p.accept(Comma) {
		if kind == Pushdown || kind == MultiPushdown || kind != Krivine && p.peek() == LeftBracket {
			if w := p.word(true); w != nil {
				c.Words = append(c.Words, w)
			}
			continue
		}
		what := "a letter"
		if kind == Krivine {
			what = "the name of a term"
		}
		if name := p.name(what); name.Present() {
			c.Names = append(c.Names, name)
		}
	}
	c.Span = p.spanFrom(first)
	return c
}
