package engine

import (
	"context"

	"aotps/engine/internal/budget"
)

// Result is the outcome of [Decide].
type Result struct {
	Verdict Verdict
	// Reason is why the verdict is Unknown: [ErrTimeLimit], [ErrMemoryLimit] or [context.Canceled].
	Reason error

	system   *System
	question Question
	evidence evidence
}

// evidence yields a start and the way in which it wins. It may be called more than once.
type evidence func(*budget.Meter) (Config, strategy)

// A decider answers a question about a valid system, or declines one outside
// its class. Its evidence is nil if the target cannot be reached.
type decider func(*inspector, Question, *budget.Meter) (_ evidence, decided bool)

// Decide answers the question. It returns an error only if the system or the
// question is not valid; a run that is cancelled or passes a limit has the
// verdict Unknown.
func Decide(ctx context.Context, s *System, q Question, opts Options) (Result, error) {
	return decideWith(ctx, s, q, opts, decideWords, decideGuided)
}

// decideWith asks the first of the deciders that does not decline.
func decideWith(ctx context.Context, s *System, q Question, opts Options, deciders ...decider) (Result, error) {
	in, err := s.validate(q.Start, q.Target)
	if err != nil {
		return Result{}, err
	}
	result := Result{system: s, question: q}
	result.Reason = opts.within(ctx, func(m *budget.Meter) {
		for _, decide := range deciders {
			if found, decided := decide(in, q, m); decided {
				result.Verdict, result.evidence = Unreachable, found
				if found != nil {
					result.Verdict = Reachable
				}
				return
			}
		}
	})
	return result, nil
}
