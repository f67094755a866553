//go:build !linux && !darwin && !windows

package main

func machineMemory() int64 { return 0 }
