package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"aotps/engine"
)

// limits shares the cores and the memory among the engine's runs.
type limits struct {
	console *console
	timeout duration
	memory  size // of the whole process

	cores   chan struct{}
	alone   sync.RWMutex // held for writing by a run that has the memory to itself
	started atomic.Int64
}

func (l *limits) addFlags(cmd *cobra.Command) {
	cmd.Flags().Var(&l.timeout, "timeout", "give up on a check after this long, such as 30s (default none)")
	cmd.Flags().Var(&l.memory, "max-memory", "give up above this much memory, such as 2GiB; 0 for no limit (default half of the machine's)")
	cmd.RegisterFlagCompletionFunc("timeout", cobra.NoFileCompletions)
	cmd.RegisterFlagCompletionFunc("max-memory", cobra.NoFileCompletions)
}

// apply must be called once the flags are read.
func (l *limits) apply(cmd *cobra.Command) {
	if !cmd.Flags().Changed("max-memory") {
		const ifUnknown = 4 << 30
		if l.memory = size(machineMemory() / 2); l.memory == 0 {
			l.memory = ifUnknown
		}
	}
	l.cores = make(chan struct{}, runtime.GOMAXPROCS(0))
	if l.memory > 0 && os.Getenv("GOMEMLIMIT") == "" {
		// The engine stops at the limit. This makes the runtime give back what is freed below it.
		debug.SetMemoryLimit(l.heap() + l.heap()/16 + runtimeNeeds)
	}
	if os.Getenv("GOGC") == "" {
		paceCollector()
	}
}

const runtimeNeeds = 8 << 20

// heap leaves room for the runtime, unless the limit is too small to be kept anyway.
func (l *limits) heap() int64 { return int64(l.memory - min(runtimeNeeds, l.memory/4)) }

// paceCollector keeps the collector idle while the heap is small. After that,
// it allows garbage in proportion to the heap that holds pointers: only that makes a
// collection costly, and the engine's tables have none. It re-arms itself after each collection.
func paceCollector() {
	const idleBelow, runtimeMinimum, leastPercent = 40 << 20, 4 << 20, 20
	live := max(heapMetric("/gc/heap/live:bytes"), runtimeMinimum)
	room := max(idleBelow-live, min(live, 2*heapMetric("/gc/scan/heap:bytes")))
	debug.SetGCPercent(int(max(leastPercent, 100*room/live)))
	runtime.AddCleanup(new([32]byte), func(struct{}) { paceCollector() }, struct{}{})
}

func heapMetric(name string) int64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// run calls work on a free core. The runs share one heap, so one that ran out
// of memory beside another is repeated alone: no verdict depends on the timing.
func (l *limits) run(label string, work func(engine.Options) error) error {
	l.cores <- struct{}{}
	defer func() { <-l.cores }()
	number, crowded := l.started.Add(1), len(l.cores) > 1
	err := l.attempt(l.alone.RLocker(), label, work)
	if errors.Is(err, engine.ErrMemoryLimit) && (crowded || l.started.Load() != number) {
		err = l.attempt(&l.alone, label, work)
	}
	return l.named(err)
}

// named adds the flag that sets a limit to the error for meeting it.
func (l *limits) named(err error) error {
	switch {
	case errors.Is(err, engine.ErrMemoryLimit):
		return fmt.Errorf("%w (--max-memory %s)", err, &l.memory)
	case errors.Is(err, engine.ErrTimeLimit):
		return fmt.Errorf("%w (--timeout %s)", err, &l.timeout)
	}
	return err
}

func (l *limits) attempt(lock sync.Locker, label string, work func(engine.Options) error) error {
	lock.Lock()
	defer lock.Unlock()
	opts := engine.Options{Timeout: time.Duration(l.timeout)}
	if l.memory > 0 {
		room := func() int64 { return l.heap() - heapMetric("/memory/classes/heap/objects:bytes") }
		if room() < l.heap()/2 {
			runtime.GC()
		}
		if opts.MaxMemory = room(); opts.MaxMemory <= 0 {
			return engine.ErrMemoryLimit
		}
	}
	if l.console.interactive {
		defer l.console.printError("")
		opts.Progress = func(p engine.Progress) {
			if p.Elapsed > time.Second/2 {
				l.console.showProgress(fmt.Sprintf("%s: %.0fs, %d transitions, %d MiB", label, p.Elapsed.Seconds(), p.Transitions, p.Memory>>20))
			}
		}
	}
	return work(opts)
}
