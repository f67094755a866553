package trace

import (
	"context"

	"aotps/engine"
)

// The search for dead ends is a sample of play, and stops at these sizes.
const (
	maxSampledStarts = 8
	maxSampledMoves  = 16
	maxSampled       = 500
	maxDeadEnds      = 5
)

// An Account tells what is known of all play from a check's start. What it
// says is never met is certain; what may be met need not be.
type Account struct {
	// DeadEnds are some configurations outside the target that play does reach, and cannot leave.
	DeadEnds []Configuration `json:"deadEnds"`
}

// Account surveys play from the check's start. Its lists are cut at limit names.
func (s *Subject) Account(ctx context.Context, limit int, options engine.Options) (*Account, error) {
	deadEnds, err := s.deadEnds(ctx, options)
	if err != nil {
		return nil, err
	}
	return &Account{
		DeadEnds: deadEnds,
	}, nil
}

// deadEnds plays breadth first from a few starts.
func (s *Subject) deadEnds(ctx context.Context, options engine.Options) ([]Configuration, error) {
	queue, err := s.Starts(ctx, maxSampledStarts, options)
	if err != nil {
		return nil, err
	}
	found := []Configuration{}
	seen := map[Configuration]bool{}
	moves := 0
	for ; len(queue) > 0 && len(seen) < maxSampled && moves < maxFolded && len(found) < maxDeadEnds; queue = queue[1:] {
		c := queue[0].Config
		written := s.Write(c)
		if seen[written] || !s.view.Settled(c) || s.InTarget(c) {
			continue
		}
		seen[written] = true
		steps, _, err := s.Moves(ctx, c, maxSampledMoves)
		if err != nil {
			return nil, err
		}
		if len(steps) == 0 {
			found = append(found, written)
		}
		for _, step := range steps {
			queue = append(queue, step.Next...)
			moves += step.moves
		}
	}
	return found, nil
}
