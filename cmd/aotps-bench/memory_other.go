//go:build !unix

package main

import "os"

// peakMemory is not known here, and is shown as a dash.
func peakMemory(*os.ProcessState) int64 { return 0 }
