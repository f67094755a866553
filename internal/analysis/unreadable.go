package analysis

import (
	"context"

	"aotps/internal/analysis/unit"
	"aotps/internal/source"
)

// unreadable is the unit of a file that no front end was given.
type unreadable struct{ diagnostics []source.Diagnostic }

func (unreadable) Model() string                                  { return "core" }
func (u unreadable) Diagnostics() []source.Diagnostic             { return u.diagnostics }
func (unreadable) Checks() []unit.Check                           { return nil }
func (unreadable) Rules() []unit.Rule                             { return nil }
func (unreadable) Index() *unit.Index                             { return &unit.Index{} }
func (unreadable) Encode(context.Context) (*unit.Encoding, error) { return nil, ErrHasErrors }
