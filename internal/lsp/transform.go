package lsp

import (
	"context"

	"aotps/engine"
	"aotps/internal/analysis/convert"
	"aotps/internal/analysis/print"
	"aotps/internal/source"
)

// derive works on a file without errors: in its turn, under the user's limits,
// and with progress that can be cancelled.
func derive[T any](ctx context.Context, snap *snapshot, title string, work func(context.Context, print.Source, engine.Options) (T, error)) (result T, err error) {
	s := snap.doc.server
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(snap.doc.ctx, cancel)()
	limits := s.limits()
	limits.Progress = s.showProgress(ctx, title, cancel)
	err = context.Canceled
	s.inTurn(ctx, s.askedSlots, func() {
		var src print.Source
		if src, err = snap.file().Source(ctx); err == nil {
			result, err = work(ctx, src, limits)
		}
	})
	return result, err
}

// check returns the index of the check that a command is about.
func (snap *snapshot) check(arg argument) (int, error) {
	if arg.Check == nil {
		return 0, invalidParams("the command needs the name of a check")
	}
	found, err := findChecks(snap.file(), arg.checkNames())
	if err != nil {
		return 0, err
	}
	return found[0], nil
}

func (s *server) showEncoding(ctx context.Context, snap *snapshot, _ argument) error {
	text, err := derive(ctx, snap, "Encoding", func(ctx context.Context, src print.Source, _ engine.Options) (string, error) {
		return convert.Core(ctx, src, "")
	})
	if err != nil {
		return err
	}
	return s.showText(ctx, snap.doc, "encoding.aotps", text)
}

func (s *server) showPreStar(ctx context.Context, snap *snapshot, arg argument) error {
	if _, err := snap.check(arg); err != nil {
		return err
	}
	text, err := derive(ctx, snap, "Computing pre*", func(ctx context.Context, src print.Source, limits engine.Options) (string, error) {
		return convert.PreStar(ctx, src, *arg.Check, limits)
	})
	if err != nil {
		return err
	}
	return s.showText(ctx, snap.doc, source.Clip(*arg.Check)+".prestar.aotps", text)
}
