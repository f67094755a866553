// Package convert translates a file into other notations.
package convert

import "aotps/internal/analysis/print"

// allowance is the number of steps that a translation may take: a second or
// two of work, or a small multiple of the input's size.
func allowance(src print.Source) int {
	return 5_000_000 + 100*len(src.Encoding.System.Rules()) + 10*len(src.Text)
}
