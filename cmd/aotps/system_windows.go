package main

import (
	"os"
	"unsafe"

	"golang.org/x/sys/windows"
)

// enableEscapes reports whether the terminal understands escape sequences.
func enableEscapes(f *os.File) bool {
	var mode uint32
	handle := windows.Handle(f.Fd())
	return windows.GetConsoleMode(handle, &mode) == nil &&
		windows.SetConsoleMode(handle, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}

// machineMemory returns the bytes that this process could use, or 0 if that is not known.
func machineMemory() int64 {
	var kibibytes uint64
	installed := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetPhysicallyInstalledSystemMemory")
	if installed.Find() == nil {
		installed.Call(uintptr(unsafe.Pointer(&kibibytes)))
	}
	return int64(kibibytes << 10)
}

func hasOtherNames(os.FileInfo) bool { return false }

func copyOwner(*os.File, os.FileInfo) error { return nil }
