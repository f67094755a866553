package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

const repository = "../.."

// TestMain puts this binary on the PATH as aotps.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"aotps": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/scripts",
		Setup: func(env *testscript.Env) error {
			root, err := filepath.Abs(repository)
			env.Setenv("ROOT", root)
			return errors.Join(err, os.WriteFile(filepath.Join(env.WorkDir, "hard.aotps"), []byte(hardFile()), 0o666))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// "status N ARG..." runs aotps and expects that exit status.
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				if got := exitStatus(ts.Exec("aotps", args[1:]...)); strconv.Itoa(got) != args[0] {
					ts.Fatalf("exit status %d", got)
				}
			},
		},
	})
}

// hardFile has an easy check, and one whose smallest start is a stack of about 10¹⁹ letters.
func hardFile() string {
	text := "symbol a/1, e : 1\nlocation p\ncheck easy: p, e reaches p\n"
	var sets []string
	for _, prime := range []int{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53} {
		name := fmt.Sprint("s", prime)
		text += fmt.Sprintf("set %s = %se | a(%[1]s)%[3]s\n", name, strings.Repeat("a(", prime-1), strings.Repeat(")", prime-1))
		sets = append(sets, name)
	}
	return text + "check hard: p, " + strings.Join(sets, " & ") + " reaches p\n"
}

func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}

// run returns both outputs as one.
func run(t *testing.T, folder string, args ...string) (string, int) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "aotps", args...)
	cmd.Dir, cmd.Env = folder, append(os.Environ(), "NO_COLOR=1")
	output, err := cmd.CombinedOutput()
	return string(output), exitStatus(err)
}

func writeFile(t *testing.T, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
