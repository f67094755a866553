package print

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"aotps/engine"
	"aotps/internal/analysis/unit"
	"aotps/internal/source"
)

// A Source is a file without errors: what every transformation starts from.
type Source struct {
	Text     string
	Unit     unit.Unit
	Encoding *unit.Encoding
}

// A Check is a question with the answer that its author expects.
type Check struct {
	Name  string
	Never bool
	engine.Question
}

// Checks returns the check called only, or all of them if only is empty.
func (s Source) Checks(only string) ([]Check, error) {
	var checks []Check
	for i, c := range s.Unit.Checks() {
		if only == "" || SameName(c.Name, only) {
			checks = append(checks, Check{c.Name, c.Never, s.Encoding.Questions[i]})
		}
	}
	if only != "" && len(checks) == 0 {
		return nil, fmt.Errorf("there is no check named %q; %s", only, s.listChecks())
	}
	return checks, nil
}

// OneCheck returns the check called only, or the file's single check if only is empty.
func (s Source) OneCheck(only string) (Check, error) {
	checks, err := s.Checks(only)
	switch {
	case err != nil:
		return Check{}, err
	case len(checks) == 0:
		return Check{}, fmt.Errorf("this needs a check, but %s", s.listChecks())
	case len(checks) > 1:
		return Check{}, fmt.Errorf("this takes one check, but %s; pick one with --only", s.listChecks())
	}
	return checks[0], nil
}

func (s Source) listChecks() string {
	const shown = 10
	checks := s.Unit.Checks()
	if len(checks) == 0 {
		return "the file has none"
	}
	var names []string
	for _, c := range checks[:min(shown, len(checks))] {
		names = append(names, strconv.Quote(c.Name))
	}
	return "the file has " + strings.Join(source.AndMore(names, len(checks)), ", ")
}

// RuleNames returns a function that gives each rule of the encoding the name
// of the source rule that it stands for, or "" if there is none.
func (s Source) RuleNames() func(rule int) string {
	rules := s.Unit.Rules()
	return func(rule int) string {
		if origin := s.Encoding.Origin(rule); origin != unit.NoOrigin {
			return rules[origin].Name
		}
		return ""
	}
}

// IsCore reports whether the file is written in the core language.
func (s Source) IsCore() bool { return s.Unit.Model() == "core" }

// TermNames lists a core file's variables and sets, which text that is added to it must avoid.
func (s Source) TermNames() []string {
	if !s.IsCore() {
		return nil
	}
	var names []string
	for _, e := range s.Unit.Index().Entities {
		if e.Kind == unit.KindVariable || e.Kind == unit.KindSet {
			names = append(names, e.Name)
		}
	}
	return names
}

// Allowance is the number of steps that a transformation of the file may take:
// about a second's worth, or a small multiple of the file's size.
func (s Source) Allowance() int {
	return 12_000_000 + 100*len(s.Encoding.System.Rules()) + 10*len(s.Text)
}

// Encoding prints a file's encoding, with the check called only or with all.
// A whole core file is its own encoding.
func Encoding(ctx context.Context, src Source, only string) (string, error) {
	if src.IsCore() && only == "" {
		return src.Text, nil
	}
	checks, err := src.Checks(only)
	if err != nil {
		return "", err
	}
	f := File{System: src.Encoding.System, RuleName: src.RuleNames(), Checks: checks}
	if !src.IsCore() {
		f.Comment = fmt.Sprintf("The encoding of a %s file as an ordered tree-pushdown system.", src.Unit.Model())
	}
	return Core(ctx, f)
}

// FindCheck returns the index of the unit's check with the name.
func FindCheck(u unit.Unit, name string) (int, error) {
	check := slices.IndexFunc(u.Checks(), func(c unit.Check) bool { return SameName(c.Name, name) })
	if check < 0 {
		return 0, fmt.Errorf("there is no check named %q; %s", name, Source{Unit: u}.listChecks())
	}
	return check, nil
}
