package guided

import (
	"iter"

	"aotps/engine/internal/budget"
)

// A turn runs a search as a coroutine, for a given effort at a time.
type turn struct {
	limits   *budget.Meter
	left     int
	yield    func(struct{}) bool
	resume   func() (struct{}, bool)
	abandon  func()
	known    *states // of the search, once it has begun
	solution *Solution
}

type abandoned struct{}

func newTurn(m *budget.Meter, search func(*turn) *Solution) *turn {
	t := &turn{limits: m}
	t.resume, t.abandon = iter.Pull(func(yield func(struct{}) bool) {
		defer func() {
			if r := recover(); r != nil && r != (abandoned{}) {
				panic(r)
			}
		}()
		t.yield = yield
		t.solution = search(t)
	})
	return t
}

// take reports whether the search has finished.
func (t *turn) take(effort int) bool {
	t.left += effort
	_, paused := t.resume()
	return !paused
}

// spend pauses the search when its turn is over.
func (t *turn) spend(effort int) {
	if t.left -= effort; t.left < 0 {
		t.pause()
	}
	t.limits.Check()
}

func (t *turn) pause() {
	for t.left < 0 {
		if !t.yield(struct{}{}) {
			panic(abandoned{})
		}
	}
}
