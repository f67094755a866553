package analysis

import "aotps/internal/source"

// Unreadable stands for a text that could not be analysed, for the reason that d gives.
func Unreadable(name string, d source.Diagnostic) *File { return refuse(name, d) }
