package main

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
)

type target struct{ goos, goarch string }

var allTargets = []target{
	{"linux", "amd64"}, {"linux", "arm64"},
	{"darwin", "amd64"}, {"darwin", "arm64"},
	{"windows", "amd64"}, {"windows", "arm64"},
}

// name is what VS Code calls the platform.
func (t target) name() string {
	return strings.NewReplacer("windows", "win32", "amd64", "x64").Replace(t.goos + "-" + t.goarch)
}

func (t target) binary() string {
	if t.goos == "windows" {
		return "aotps.exe"
	}
	return "aotps"
}

// goCommand runs the go tool for this target. Without cgo the binary needs no library.
func (t target) goCommand(dir string, args ...string) *exec.Cmd {
	cmd := command(dir, "go", args...)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.goos, "GOARCH="+t.goarch)
	return cmd
}

// parseTargets reads a comma-separated list of names; an empty one means all.
func parseTargets(list string) ([]target, error) {
	if list == "" {
		return allTargets, nil
	}
	var known []string
	for _, t := range allTargets {
		known = append(known, t.name())
	}
	var targets []target
	for name := range strings.SplitSeq(list, ",") {
		i := slices.Index(known, strings.TrimSpace(name))
		if i < 0 {
			return nil, fmt.Errorf("unknown target %q; choose from %s", name, strings.Join(known, ", "))
		}
		targets = append(targets, allTargets[i])
	}
	return targets, nil
}
