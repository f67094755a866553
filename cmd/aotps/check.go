package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"aotps/engine"
	"aotps/internal/analysis"
	"aotps/internal/source"
)

type checker struct {
	reader
	limits limits
	only   string

	manyFiles bool
	found     atomic.Bool // some file has the check that --only names
	tally     map[status]int
}

func checkCommand(c *console) *cobra.Command {
	k := &checker{reader: reader{console: c}, limits: limits{console: c}, tally: map[status]int{}}
	cmd := &cobra.Command{
		Use:     "check [flags] FILE...",
		Short:   "Run the checks",
		Example: "  aotps check examples/two-stacks.aotps\n  aotps check --only parity --trace --timeout 30s examples/two-stacks.aotps",
		RunE:    k.run,
	}
	k.attach(cmd)
	k.addJSONFlag(cmd)
	k.addOnlyFlag(cmd, &k.only, "run only the check called `NAME`")
	k.limits.addFlags(cmd)
	return cmd
}

func (k *checker) run(cmd *cobra.Command, args []string) error {
	k.limits.apply(cmd)
	inputs := k.expand(args)
	k.manyFiles = len(inputs) > 1
	k.each(cmd.Context(), inputs, func(f *analysis.File, inTurn turn) error { return k.file(cmd.Context(), f, inTurn) })
	if k.only != "" && k.manyFiles && !k.found.Load() {
		return fmt.Errorf("no file that could be checked has a check named %q", k.only)
	}
	if !k.json {
		k.console.print(k.summary())
	}
	return nil
}

func (k *checker) file(ctx context.Context, f *analysis.File, inTurn turn) error {
	diagnostics, err := diagnose(ctx, k.console, f)
	if err != nil {
		return err
	}
	if source.HasErrors(diagnostics) {
		k.printDiagnostics(f, diagnostics, inTurn)
		return nil
	}
	selected, err := f.Select(ctx, k.only)
	if err != nil && !k.manyFiles {
		return err
	}
	if len(selected) > 0 {
		k.found.Store(true)
	}
	diagnostics = analysis.Arrange(diagnostics, f.EmptySets(ctx, adviceBudget))
	if !k.json {
		k.printDiagnostics(f, diagnostics, inTurn)
		if text := displayName(f.Name) + ": no checks\n"; len(f.Checks()) == 0 {
			inTurn(func() { k.console.print(text) })
		}
	}
	reports, failures := make([]checkReport, len(selected)), make([][]source.Diagnostic, len(selected))
	inOrder(len(selected), inTurn, func(i int, inTurn turn) {
		var s status
		reports[i], failures[i], s = k.check(ctx, f, selected[i])
		var text string
		if !k.json && !(ctx.Err() != nil && s == statusUndecided) {
			text = k.describe(f, reports[i], failures[i])
		}
		inTurn(func() {
			k.tally[s]++
			k.console.raise(s)
			k.console.print(text)
		})
	})
	if k.json {
		report := reportOf(f, analysis.Arrange(append(failures, diagnostics)...))
		report.Checks = reports
		text := jsonLine(report)
		inTurn(func() { k.console.print(text) })
	}
	return nil
}

func (k *checker) check(ctx context.Context, f *analysis.File, check int) (report checkReport, failure []source.Diagnostic, _ status) {
	report.Name = f.Checks()[check].Name
	var outcome analysis.Outcome
	reason := k.limits.run(displayName(f.Name)+": "+source.Clip(report.Name), func(opts engine.Options) error {
		outcome = f.Run(ctx, check, opts)
		return outcome.Reason
	})
	report.Verdict, report.Seconds = outcome.Verdict.String(), float64(outcome.Elapsed.Microseconds())/1e6
	switch {
	case errors.Is(reason, context.Canceled):
		report.Reason = "interrupted"
		return report, nil, statusUndecided
	case reason != nil:
		report.Reason = reason.Error()
		return report, nil, statusUndecided
	}
	holds := outcome.Holds
	report.Holds = &holds
	if d, failed := f.Failure(check, outcome.Verdict); failed {
		return report, []source.Diagnostic{d}, statusFailed
	}
	return report, nil, statusOK
}

func (k *checker) describe(f *analysis.File, report checkReport, failure []source.Diagnostic) string {
	p, subject := k.console.out, displayName(f.Name)+": "+visible(source.Clip(report.Name))
	switch {
	case report.Holds == nil:
		return fmt.Sprintf("%s is %s: %s\n", subject, p.paint(yellow, "unknown"), printable(report.Reason))
	case *report.Holds:
		return fmt.Sprintf("%s %s (%s)\n", subject, p.paint(green, "holds"), report.Verdict)
	}
	return p.diagnostics(f, failure)
}

// summary is empty if there is no more than one check to sum up.
func (k *checker) summary() string {
	var parts []string
	total := 0
	for _, kind := range []struct {
		status    status
		one, many string
	}{{statusOK, "holds", "hold"}, {statusFailed, "fails", "fail"}, {statusUndecided, "is unknown", "are unknown"}} {
		n := k.tally[kind.status]
		if total += n; n == 1 {
			parts = append(parts, "1 "+kind.one)
		} else if n > 1 {
			parts = append(parts, fmt.Sprint(n, " ", kind.many))
		}
	}
	if total < 2 {
		return ""
	}
	return fmt.Sprintf("%d checks: %s\n", total, strings.Join(parts, ", "))
}
