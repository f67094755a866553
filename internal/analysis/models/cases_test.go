package models

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"aotps/engine"
	"aotps/internal/analysis/unit"
	"aotps/internal/source"
	"aotps/internal/syntax"
)

func analyze(text string) unit.Unit { return Analyze(syntax.Parse(text)) }

func encode(t testing.TB, u unit.Unit) *unit.Encoding {
	t.Helper()
	e, err := u.Encode(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if err := e.System.Validate(); err != nil {
		t.Fatal(err)
	}
	return e
}

func requireChecksHold(t *testing.T, u unit.Unit) {
	t.Helper()
	e := encode(t, u)
	if len(u.Checks()) == 0 {
		t.Fatal("no checks")
	}
	for i, check := range u.Checks() {
		want := engine.Reachable
		if check.Never {
			want = engine.Unreachable
		}
		result, err := engine.Decide(t.Context(), e.System, e.Questions[i], engine.Options{Timeout: time.Minute})
		if err != nil || result.Verdict != want {
			t.Errorf("check %s is %v (%v, %v)", check.Name, result.Verdict, result.Reason, err)
		}
	}
}

// eachFile runs a test on the text of every file in a folder of the project.
func eachFile(t *testing.T, folder string, test func(t *testing.T, text string)) {
	paths, _ := filepath.Glob(filepath.Join("../../..", folder, "*.aotps"))
	if len(paths) == 0 {
		t.Fatalf("no files in %s", folder)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			test(t, string(text))
		})
	}
}

func TestCases(t *testing.T) {
	eachFile(t, "testdata/cases/models", func(t *testing.T, text string) {
		u := analyze(text)
		if source.HasErrors(u.Diagnostics()) {
			t.Fatal(u.Diagnostics())
		}
		requireChecksHold(t, u)
	})
}

func TestExamples(t *testing.T) {
	eachFile(t, "examples/models", func(t *testing.T, text string) {
		u := analyze(text)
		if d := u.Diagnostics(); len(d) > 0 {
			t.Fatal(d)
		}
		requireChecksHold(t, u)
	})
}
