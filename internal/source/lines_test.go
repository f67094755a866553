package source

import (
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"
)

func TestLinesAgreeWithCounting(t *testing.T) {
	pieces := []string{"a", "я", "⊥", "😀", "e\u0301", "\xE9", "\n", "\r\n", "\r", strings.Repeat("x😀я", 200), strings.Repeat("x", 600)}
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 8).Draw(t, "pieces"), "")
		lines := NewLines(text)
		line, start := 0, 0
		for offset, r := range text + "." {
			if r != '\n' || !strings.HasSuffix(text[:offset], "\r") {
				if offset%7 == 0 || offset-start < 9 || offset == len(text) {
					before := []rune(text[start:offset])
					for m, column := range []int{len(before), len(utf16.Encode(before)), offset - start} {
						want := Position{line, column}
						if got := lines.Position(offset, Measure(m)); got != want {
							t.Fatalf("Position(%d, %d) = %v, want %v", offset, m, got, want)
						}
						if got := lines.Offset(want, Measure(m)); got != offset {
							t.Fatalf("Offset(%v, %d) = %d, want %d", want, m, got, offset)
						}
					}
				}
			}
			if r == '\n' || r == '\r' && !strings.HasPrefix(text[offset+1:], "\n") {
				line, start = line+1, offset+1
			}
		}
	})
}

func TestLinesAtTheEdges(t *testing.T) {
	text := BOM + "a😀\r\nb"
	lines := NewLines(text)
	for _, c := range []struct {
		position Position
		measure  Measure
		offset   int
	}{
		{Position{0, 0}, CodePoints, 3},
		{Position{0, 1}, UTF16, 3},
		{Position{0, 3}, UTF16, 4},
		{Position{0, 1 << 30}, UTF16, 8},
		{Position{7, 0}, UTF8, len(text)},
		{Position{-1, -1}, UTF8, 0},
	} {
		if got := lines.Offset(c.position, c.measure); got != c.offset {
			t.Errorf("Offset(%v, %d) = %d, want %d", c.position, c.measure, got, c.offset)
		}
	}
}
