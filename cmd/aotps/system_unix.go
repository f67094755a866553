//go:build unix

package main

import (
	"os"
	"syscall"
)

func enableEscapes(*os.File) bool { return true }

// hasOtherNames reports whether the file has hard links.
func hasOtherNames(info os.FileInfo) bool {
	stat, ok := info.Sys().(*syscall.Stat_t)
	return ok && stat.Nlink > 1
}

func copyOwner(to *os.File, from os.FileInfo) error {
	if stat, ok := from.Sys().(*syscall.Stat_t); ok {
		return to.Chown(int(stat.Uid), int(stat.Gid))
	}
	return nil
}
