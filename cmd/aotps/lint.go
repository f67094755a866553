package main

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"aotps/engine"
	"aotps/internal/analysis"
	"aotps/internal/source"
)

// adviceWithin bounds the search for empty sets, and that for dead rules.
func adviceWithin(outer engine.Options) engine.Options {
	const longest, largest = 2 * time.Second, 256 << 20
	return engine.Options{Timeout: min(cmp.Or(outer.Timeout, longest), longest), MaxMemory: min(cmp.Or(outer.MaxMemory, largest), largest)}
}

func lintCommand(c *console) *cobra.Command {
	r, l := &reader{console: c}, &limits{console: c}
	cmd := &cobra.Command{
		Use:   "lint [flags] FILE...",
		Short: "Report errors, warnings and hints, and run no check",
		Run: func(cmd *cobra.Command, args []string) {
			l.apply(cmd)
			r.each(cmd.Context(), r.expand(args), func(f *analysis.File, inTurn turn) error {
				diagnostics, err := diagnose(cmd.Context(), c, f)
				if err != nil {
					return err
				}
				diagnostics = analysis.Arrange(diagnostics, f.Advice(cmd.Context(), adviceWithin(engine.Options{MaxMemory: int64(l.memory)})))
				r.printDiagnostics(f, diagnostics, inTurn)
				return nil
			})
		},
	}
	r.attach(cmd)
	r.addJSONFlag(cmd)
	return cmd
}

// diagnose returns the file's diagnostics with any that its encoding gives,
// and raises the exit status if there is an error among them.
func diagnose(ctx context.Context, c *console, f *analysis.File) ([]source.Diagnostic, error) {
	_, err := f.Encode(ctx)
	if d, located := errors.AsType[source.Diagnostic](err); located {
		c.raise(statusError)
		return analysis.Arrange(f.Diagnostics(), []source.Diagnostic{d}), nil
	}
	if errors.Is(err, analysis.ErrHasErrors) {
		c.raise(statusError)
		err = nil
	}
	return f.Diagnostics(), err
}

func (r *reader) printDiagnostics(f *analysis.File, diagnostics []source.Diagnostic, inTurn turn) {
	var text string
	if r.json {
		text = jsonLine(reportOf(f, diagnostics))
	} else {
		text = r.console.out.diagnostics(f, diagnostics)
	}
	inTurn(func() { r.console.print(text) })
}
