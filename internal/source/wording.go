package source

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// Clip shortens text for a message, and makes it valid UTF-8 on one line.
func Clip(text string) string {
	const longest = 80
	if len(text) > longest {
		end := longest
		for end > longest-utf8.UTFMax && !utf8.RuneStart(text[end]) {
			end--
		}
		text = text[:end] + "…"
	}
	return strings.Map(func(r rune) rune {
		if r < ' ' || 0x7F <= r && r < 0xA0 {
			return ' '
		}
		return r
	}, text)
}

// Series joins words as a sentence does: "a, b or c".
func Series(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}

// Count writes a number of things whose plural ends in s: "1 stack", "2 stacks".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// AndMore ends the first few of so many items with the number of the others, if there are any.
func AndMore(first []string, total int) []string {
	if total <= len(first) {
		return first
	}
	return append(first[:len(first):len(first)], "and "+strconv.Itoa(total-len(first))+" more")
}
