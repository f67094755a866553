package main

import (
	"strconv"
	"time"

	"aotps/internal/families"
)

const (
	sizeBudget  = time.Second // of CPU time
	largestSize = 1 << 20
)

func (b *bench) models() error {
	b.header("Family", "Largest for check", "CPU s", "MiB", "Largest for prestar", "CPU s", "MiB")
	// On a busy machine a run within the budget takes longer by the wall clock.
	defer func(timeout time.Duration) { b.timeout = timeout }(b.timeout)
	b.timeout = min(b.timeout, 5*sizeBudget)
	for _, f := range families.Models() {
		if !b.match.MatchString(f.Name) {
			continue
		}
		cells := []string{f.Name}
		for _, command := range []string{"check", "prestar"} {
			found, err := b.largestFor(f, command)
			if err != nil {
				return err
			}
			cells = append(cells, found...)
		}
		b.row(cells...)
	}
	return nil
}

// largestFor returns the cells of size, time and memory.
func (b *bench) largestFor(f families.Family, command string) (cells []string, err error) {
	want := answerFor(f.Holds || command == "prestar") // which only succeeds
	cells = []string{"none", "-", "-"}
	size := largest(largestSize, func(size int) bool {
		if err != nil {
			return false
		}
		var ours *contender
		if ours, err = b.runFamily(f, size, 1, want, command); err != nil || !ours.answer.decided() || ours.median().CPU > sizeBudget {
			return false
		}
		measured := ours.median().cells()
		cells = []string{strconv.Itoa(size), measured[0], measured[2]}
		return true
	})
	if size == largestSize {
		cells[0] = "≥ " + cells[0]
	}
	return cells, err
}

// largest doubles and then bisects, until it has the last size that fits to
// within a tenth. Each size that fits is above all that did before.
func largest(limit int, fits func(size int) bool) int {
	good, bad := 0, 1
	for ; bad <= limit && fits(bad); bad *= 2 {
		good = bad
	}
	for good < limit && bad-good > max(1, good/10) {
		if middle := (good + bad) / 2; fits(middle) {
			good = middle
		} else {
			bad = middle
		}
	}
	return good
}
