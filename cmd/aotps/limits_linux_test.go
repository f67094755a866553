//go:build !race

package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"aotps/internal/source"
)

// runCapped gives aotps 1 GiB of memory and 20 seconds of CPU time.
func runCapped(t *testing.T, args ...string) (string, int) {
	const script = `ulimit -d 1048576 && ulimit -t 20 && GOMAXPROCS=2 exec aotps "$@"`
	output, err := exec.CommandContext(t.Context(), "sh", append([]string{"-c", script, "sh"}, args...)...).CombinedOutput()
	return string(output), exitStatus(err)
}

func numbered(n int, format string) string {
	var out strings.Builder
	for i := range n {
		fmt.Fprintf(&out, format, i, i+1)
	}
	return out.String()
}

func TestRefusalsUnderACap(t *testing.T) {
	t.Parallel()
	folder, tooDeep := t.TempDir(), strings.Repeat("(", source.MaxNesting+1)
	paths := []string{writeFile(t, folder, "size.json", "")}
	if err := os.Truncate(paths[0], source.MaxFileSize+1); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"nesting.aotps": "location p check p, " + tooDeep,
		"nesting.hrs":   "%BEGING S -> " + tooDeep,
		"nesting.pds":   "# --> q<b>\n(p <a>) p <a> --> q <b> " + tooDeep,
		"order.aotps":   "symbol e : 1000000",
		"rank.aotps":    "symbol f/1000000000 : 1",
		"model.aotps":   "model higherorder order 1000000",
		"stacks.aotps":  "model multipushdown stacks 1000000",
		"product.hrs":   "%BEGING " + numbered(3000, "F%d -> a F%d. ") + "F3000 -> F0. %ENDG %BEGINA " + numbered(3000, "q%d a -> q%d. ") + "%ENDA",
	} {
		paths = append(paths, writeFile(t, folder, name, text))
	}
	for _, path := range paths {
		if output, status := runCapped(t, "check", path); status != 2 || !strings.Contains(output, "error[limit]") || len(output) > 2000 {
			t.Errorf("%s: status %d, %.500s", path, status, output)
		}
	}
}

func TestOutputIsBounded(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	for name, text := range map[string]string{
		"many.aotps": "location p " + numbered(5000, "rule p, a%d -> p, b%d "),
		"long.hrs":   "%BEGING S -> " + strings.Repeat("F", 1<<20) + ". %ENDG %BEGINA q a -> . %ENDA",
	} {
		output, status := runCapped(t, "lint", writeFile(t, folder, name, text))
		count := strings.Count(output, "error[")
		if status != 2 || count > source.MaxDiagnostics || len(output) > count*2000 {
			t.Errorf("%s: status %d, %d errors in %d bytes", name, status, count, len(output))
		}
		if count == source.MaxDiagnostics && !strings.Contains(output, "diagnostics are shown") {
			t.Errorf("%s: no word of those left out", name)
		}
	}
}

// The default limit follows the cap, so that the runtime never runs out.
func TestDefaultMemoryLimit(t *testing.T) {
	t.Parallel()
	path := writeFile(t, t.TempDir(), "hard.aotps", hardFile())
	output, err := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -d 350000 && GOMAXPROCS=2 exec aotps check "$0"`, path).CombinedOutput()
	if exitStatus(err) != 3 || !strings.Contains(string(output), "memory limit reached") {
		t.Errorf("%v: %.500s", err, output)
	}
}

func TestDoublingTermsAreShared(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	for name, text := range map[string]string{
		"sets.aotps": "symbol f/2, e : 1 var x : 1 location p set s0 = e " + numbered(100, "set s%[2]d = f(s%[1]d, s%[1]d) ") +
			"rule p, f(x, _) -> p, x check p, s100 reaches p, e",
		"terms.aotps": "model krivine constant a/2, e location p term t0 = e " + numbered(100, "term t%[2]d = a t%[1]d t%[1]d ") +
			"rule p, a -> (p, p) rule p, e -> () check p, t100 reaches p",
	} {
		if output, status := runCapped(t, "check", "--trace", writeFile(t, folder, name, text)); status != 0 {
			t.Errorf("%s: status %d, %.500s", name, status, output)
		}
	}
}
