package families

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Program returns Moped files with about size rules: recursive procedures that
// each flip a bit, call the next one and a random one, and flip it back. The
// program cannot end with the bit set, and to learn that a search from either
// end must go through every procedure.
func Program() Family {
	return Family{Name: "program", Extension: ".pds", Generate: func(size int) string {
		const procedure = `%[1]s <f%[3]d_0> --> %[1]s <f%[3]d_5>
%[1]s <f%[3]d_0> --> %[1]s <f%[3]d_1>
%[1]s <f%[3]d_1> --> %[2]s <f%[3]d_2>
%[1]s <f%[3]d_2> --> %[1]s <f%[4]d_0 f%[3]d_3>
%[1]s <f%[3]d_3> --> %[1]s <f%[5]d_0 f%[3]d_4>
%[1]s <f%[3]d_4> --> %[2]s <f%[3]d_5>
%[1]s <f%[3]d_5> --> %[1]s <>
`
		var b strings.Builder
		b.WriteString("# --> on<done>\n(off <main>)\noff <main> --> off <f0_0 done>\n")
		count, dice := max(1, size/(2*strings.Count(procedure, "\n"))), rand.New(rand.NewPCG(1, 1))
		for i := range count {
			next, other := (i+1)%count, dice.IntN(count)
			fmt.Fprintf(&b, procedure, "off", "on", i, next, other)
			fmt.Fprintf(&b, procedure, "on", "off", i, next, other)
		}
		return b.String()
	}}
}
