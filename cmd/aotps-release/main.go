// Command aotps-release builds the release archives and VS Code packages, and
// prints their paths. Run it inside the repository; it needs Go and npm.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

func main() {
	out := flag.String("out", "", "the `folder` to write to (default dist, in the repository)")
	names := flag.String("targets", "", "a comma-separated `list` such as linux-x64,darwin-arm64 (default all; with -vsix, this machine)")
	vsixOnly := flag.Bool("vsix", false, "build only the VS Code package")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(*out, *names, *vsixOnly); err != nil {
		fmt.Fprintln(os.Stderr, "aotps-release:", err)
		os.Exit(1)
	}
}

func run(out, names string, vsixOnly bool) error {
	if names == "" && vsixOnly {
		names = target{runtime.GOOS, runtime.GOARCH}.name()
	}
	targets, err := parseTargets(names)
	if err != nil {
		return err
	}
	root, err := output(command("", "go", "list", "-f", "{{.Module.Dir}}", "aotps/internal/version"))
	if err != nil {
		return errors.New("run this inside the aotps repository, with go on PATH")
	}
	if out == "" {
		out = filepath.Join(root, "dist")
	}
	if out, err = filepath.Abs(out); err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	ext, err := buildExtension(root)
	if err != nil {
		return err
	}
	r := release{root: root, out: out, extension: ext, vsixOnly: vsixOnly}
	var written []string
	for _, t := range targets {
		paths, err := r.build(t)
		if err != nil {
			return fmt.Errorf("%s: %w", t.name(), err)
		}
		for _, path := range paths {
			fmt.Println(path)
		}
		written = append(written, paths...)
	}
	if vsixOnly {
		return nil
	}
	return writeChecksums(filepath.Join(out, "SHA256SUMS"), written)
}
