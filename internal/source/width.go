package source

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// DisplayWidth counts the cells that text takes in a monospaced font.
func DisplayWidth(text string) (cells int) {
	for _, r := range text {
		if r < utf8.RuneSelf {
			cells++
		} else if !unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
			cells++
			if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
				cells++
			}
		}
	}
	return cells
}
