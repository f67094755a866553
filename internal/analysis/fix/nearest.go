package fix

import (
	"aotps/internal/analysis/names"
	"aotps/internal/source"
	"aotps/internal/syntax"
)

func changeToNearest(s site) []source.Fix {
	name := s.name()
	id := s.Nearest(s.Wanted(name), name.Text)
	if id == names.None {
		return nil
	}
	e := &s.Entities[id]
	return preferred(one("Change to "+e.String(), replace(name.Span, syntax.Quote(e.Name.Text))))
}
