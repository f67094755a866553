package main

import (
	"os"
	"strconv"
	"strings"
	"syscall"
)

// machineMemory returns the bytes that this process could use, or 0 if that is not known.
func machineMemory() int64 {
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) != nil {
		return 0
	}
	bytes := uint64(info.Totalram) * uint64(info.Unit)
	for _, container := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		if limit, ok := leadingNumber(container); ok {
			bytes = min(bytes, limit)
		}
	}
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_DATA, &limit) == nil {
		bytes = min(bytes, limit.Cur)
	}
	// The runtime reserves much address space before it uses any.
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil && limit.Cur < 1<<62 {
		pages, _ := leadingNumber("/proc/self/statm")
		const oneArena = 64 << 20
		bytes = min(bytes, limit.Cur-min(limit.Cur, pages*uint64(os.Getpagesize()))+oneArena)
	}
	return int64(bytes)
}

func leadingNumber(path string) (uint64, bool) {
	text, _ := os.ReadFile(path)
	first, _, _ := strings.Cut(strings.TrimSpace(string(text)), " ")
	n, err := strconv.ParseUint(first, 10, 64)
	return n, err == nil
}
