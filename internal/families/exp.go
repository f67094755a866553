package families

import (
	"fmt"
	"strings"
)

// Exp returns recursion schemes of an order of 2 or more, with about size
// rules. Each rule squares the work of the next, so the one word that a scheme
// generates is as long as a tower of powers of two. The property, that its
// length is even, holds.
func Exp(order int) Family {
	return Family{Name: fmt.Sprint("exp", order), Extension: ".hrs", Holds: true, Generate: func(size int) string {
		var b strings.Builder
		fmt.Fprintf(&b, "%%BEGING\nS -> F0%s.\n", countdown("G", order))
		rest := countdown("x", order-1)
		for i := range size {
			fmt.Fprintf(&b, "F%d f%s -> F%d (F%[3]d f)%[2]s.\n", i, rest, i+1)
		}
		fmt.Fprintf(&b, "F%d f%s -> G%d f%[2]s.\n", size, rest, order)
		for level := order; level >= 2; level-- {
			fmt.Fprintf(&b, "G%d f z%s -> f (f z)%[2]s.\n", level, countdown("x", level-2))
		}
		b.WriteString("G1 z -> a z.\nG0 -> c.\n%ENDG\n%BEGINA\neven a -> odd.\nodd a -> even.\neven c -> .\n%ENDA\n")
		return b.String()
	}}
}

// countdown returns " x2 x1 x0" for "x" and 3.
func countdown(prefix string, count int) string {
	var b strings.Builder
	for i := count - 1; i >= 0; i-- {
		fmt.Fprintf(&b, " %s%d", prefix, i)
	}
	return b.String()
}
