package source

import (
	"unicode"
	"unicode/utf8"
)

// SpaceLength returns the size of the white-space character that the text starts with, or 0.
// Byte-order marks, zero-width spaces and Latin-1's non-breaking space count.
func SpaceLength(text string) int {
	r, size := utf8.DecodeRuneInString(text)
	if unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' || size == 1 && text[0] == 0xA0 {
		return size
	}
	return 0
}
