package main

import "golang.org/x/sys/unix"

// machineMemory returns the bytes that this process could use, or 0 if that is not known.
func machineMemory() int64 {
	bytes, _ := unix.SysctlUint64("hw.memsize")
	return int64(bytes)
}
