package syntax

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"aotps/internal/source"
)

// cases returns the texts of the shared test files that match a pattern.
func cases(t testing.TB, pattern string) map[string]string {
	paths, _ := filepath.Glob("../../testdata/cases/" + pattern)
	if len(paths) == 0 {
		t.Fatalf("no file matches %s", pattern)
	}
	texts := map[string]string{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(data)
	}
	return texts
}

func TestCasesParse(t *testing.T) {
	for path, text := range cases(t, "*/*.aotps") {
		if got, want := Parse(text).Diagnostics, strings.Count(text, "// error: syntax"); len(got) != want {
			t.Errorf("%s: want %d errors, got %v", path, want, got)
		}
	}
}

func TestNesting(t *testing.T) {
	for _, c := range []struct{ before, open, inside, close string }{
		{"check p, ", "a(", "e", ")"},
		{"rule p, x -> q, ", "a(", "e", ")"},
		{"set s = ", "(", "e", ")"},
		{"model krivine term t = ", "(", "e", ")"},
		{"model krivine term t = ", `\x.`, "e", ""},
	} {
		after := ""
		if c.before == "check p, " {
			after = " reaches q"
		}
		nested := func(n int) *File {
			return Parse(c.before + strings.Repeat(c.open, n) + c.inside + strings.Repeat(c.close, n) + after + " location p")
		}
		if f := nested(20_000); len(f.Diagnostics) > 0 {
			t.Errorf("%s%s…: %v", c.before, c.open, f.Diagnostics)
		}
		f := nested(source.MaxNesting + 1)
		if len(f.Diagnostics) != 1 || f.Diagnostics[0].Code != source.Limit || f.Decls[len(f.Decls)-1].Head().Broken {
			t.Errorf("%s%s… past the limit: %v", c.before, c.open, f.Diagnostics)
		}
	}
}
