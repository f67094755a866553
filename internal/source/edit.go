package source

import (
	"cmp"
	"slices"
	"strings"
)

// An Edit replaces a span of the text.
type Edit struct {
	Span Span
	Text string
}

// A Fix is a titled change. One that changes the file's meaning says so in its title.
type Fix struct {
	Title     string
	Edits     []Edit
	Preferred bool
}

// Apply returns the text after the edits, which must not overlap.
func Apply(text string, edits []Edit) string {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Edit) int {
		return cmp.Or(a.Span.Start-b.Span.Start, a.Span.End-b.Span.End)
	})
	var out strings.Builder
	done := 0
	for _, e := range edits {
		out.WriteString(text[done:e.Span.Start])
		out.WriteString(e.Text)
		done = e.Span.End
	}
	out.WriteString(text[done:])
	return out.String()
}

// LineEnd returns the text's first line end, which edits should use too.
func LineEnd(text string) string {
	switch i := strings.IndexAny(text, "\r\n"); {
	case i < 0 || text[i] == '\n':
		return "\n"
	case strings.HasPrefix(text[i:], "\r\n"):
		return "\r\n"
	}
	return "\r"
}

// LineLength returns the number of bytes before the text's first line end.
func LineLength(text string) int {
	if i := strings.IndexAny(text, "\r\n"); i >= 0 {
		return i
	}
	return len(text)
}
