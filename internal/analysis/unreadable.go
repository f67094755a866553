package analysis

import (
	"context"

	"aotps/internal/analysis/unit"
	"aotps/internal/source"
)

// Unreadable stands for a text that could not be analysed, for the reason that d gives.
func Unreadable(name string, d source.Diagnostic) *File {
	f := newFile(name, "", Options{})
	f.Unit = unreadable{f.Notation, d}
	return f
}

// unreadable is the unit of a file that no front end was given.
type unreadable struct {
	notation Notation
	cause    source.Diagnostic
}

func (u unreadable) Model() string {
	return map[Notation]string{Native: "core", Scheme: "hors", Moped: "moped", PDAAAL: "pdaaal"}[u.notation]
}

func (u unreadable) Diagnostics() []source.Diagnostic             { return []source.Diagnostic{u.cause} }
func (unreadable) Checks() []unit.Check                           { return nil }
func (unreadable) Rules() []unit.Rule                             { return nil }
func (unreadable) Index() *unit.Index                             { return &unit.Index{} }
func (unreadable) Encode(context.Context) (*unit.Encoding, error) { return nil, ErrHasErrors }
