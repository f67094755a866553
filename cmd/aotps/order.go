package main

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// A turn runs an action once the actions of all earlier jobs have run.
type turn func(action func())

func atOnce(action func()) { action() }

// inOrder runs jobs side by side, and passes their actions to outer as if
// they had run one after another.
func inOrder(jobs int, outer turn, work func(job int, inTurn turn)) {
	var (
		mu      sync.Mutex
		current int
		waiting = make([][]func(), jobs+1)
		done    = make([]bool, jobs+1)
		taken   atomic.Int64
		workers sync.WaitGroup
	)
	finish := func(job int) {
		mu.Lock()
		defer mu.Unlock()
		for done[job] = true; done[current]; waiting[current] = nil {
			current++
			for _, action := range waiting[current] {
				outer(action)
			}
		}
	}
	worker := func() {
		for job := int(taken.Add(1) - 1); job < jobs; job = int(taken.Add(1) - 1) {
			work(job, func(action func()) {
				mu.Lock()
				defer mu.Unlock()
				if job == current {
					outer(action)
				} else {
					waiting[job] = append(waiting[job], action)
				}
			})
			finish(job)
		}
	}
	for range min(jobs, runtime.GOMAXPROCS(0)) - 1 {
		workers.Go(worker)
	}
	worker()
	workers.Wait()
}
