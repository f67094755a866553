package scheme

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"aotps/engine"
	"aotps/internal/source"
)

// TestCorpus asks for every verdict that TRecS gives, or HorSat2 within a second.
func TestCorpus(t *testing.T) {
	folder := os.Getenv("AOTPS_CORPUS")
	if folder == "" {
		t.Skip("AOTPS_CORPUS is not set")
	}
	folder = filepath.Join(folder, "hors")
	table, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(row, "\t")
		t.Run(fields[0], func(t *testing.T) {
			text, err := os.ReadFile(filepath.Join(folder, fields[0]))
			if err != nil {
				t.Fatal(err)
			}
			u := Analyze(string(text))
			checkIndex(t, string(text), u)
			want := map[string]engine.Verdict{"satisfied": engine.Unreachable, "violated": engine.Reachable}[fields[1]]
			if fields[1] != "-" && source.HasErrors(u.Diagnostics()) {
				t.Fatal(u.Diagnostics())
			}
			if seconds, _ := strconv.ParseFloat(fields[3], 64); want == engine.Unknown || seconds > 1 {
				return
			}
			if got := decide(t, u, 10*time.Second); got.Verdict != want {
				t.Errorf("got %v (%v), want %v", got.Verdict, got.Reason, want)
			}
		})
	}
}
