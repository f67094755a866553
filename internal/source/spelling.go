package source

import (
	"strings"
	"unicode/utf8"
)

// Nearest returns the candidate that word is most likely a typo for, if any is close enough.
func Nearest(word string, candidates []string) (nearest string, ok bool) {
	// Longer words are not typed, and would make the search slow.
	const longest = 64
	if len(word) > longest {
		return "", false
	}
	typed := []rune(strings.ToLower(word))
	best := 1 + min((len(typed)+1)/3, 3)
	var buffer [2 * longest]rune
	for _, c := range candidates {
		if len(c) > len(buffer) || c == word {
			continue
		}
		if gap := utf8.RuneCountInString(c) - len(typed); gap >= best || -gap >= best {
			continue
		}
		meant := buffer[:0]
		for _, r := range strings.ToLower(c) {
			meant = append(meant, r)
		}
		if d := distance(typed, meant, best); d < best {
			nearest, ok, best = c, true, d
		}
	}
	return nearest, ok
}

// distance counts the insertions, deletions, replacements and swaps that turn a into b, up to limit.
func distance(a, b []rune, limit int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) == 0 || len(b) == 0 {
		return min(len(a)+len(b), limit)
	}
	if limit <= 1 {
		return limit
	}
	rest := distance(a[1:], b[1:], limit-1)
	rest = distance(a[1:], b, rest)
	rest = distance(a, b[1:], rest)
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = distance(a[2:], b[2:], rest)
	}
	return 1 + rest
}
