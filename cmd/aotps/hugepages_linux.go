package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"syscall"
)

// preferHugePages asks for huge pages for as much heap as the inputs will need.
// Faulting in small ones is up to half of the time spent on a large file. The
// advice holds only for memory that is already mapped, so it is given on a block
// that is allocated, never touched, and freed. No run may be measuring the heap meanwhile.
func preferHugePages(inputs []input) {
	const worthwhile, heapPerByte, least, most = 4 << 10, 512, 64 << 20, 1 << 30
	var largest int64
	for _, in := range inputs {
		if info, err := os.Stat(in.path); err == nil {
			largest = max(largest, info.Size())
		}
	}
	size := min(least+heapPerByte*min(largest, most), most, debug.SetMemoryLimit(-1)/4)
	if largest < worthwhile || size < least {
		return
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // if refused, only speed is lost
	runtime.GC()
}
