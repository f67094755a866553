package table

import "syscall"

// preferHugePages saves most page faults on a large array. If the kernel refuses, only speed is lost.
func preferHugePages(memory []byte) { syscall.Madvise(memory, syscall.MADV_HUGEPAGE) }
