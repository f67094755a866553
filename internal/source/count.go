package source

import "strconv"

// Count writes a number of things whose plural ends in s: "1 stack", "2 stacks".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
