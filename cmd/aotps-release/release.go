package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"aotps/internal/version"
)

const noticesName = "THIRD-PARTY-NOTICES.txt"

type release struct {
	root, out string
	extension *extension
	vsixOnly  bool
}

// build writes the packages of one target and returns their paths.
func (r release) build(t target) ([]string, error) {
	work, err := os.MkdirTemp("", "aotps-release-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(work)

	binaryPath := filepath.Join(work, t.binary())
	if _, err := output(t.goCommand(r.root, "build", "-trimpath", "-ldflags=-s -w", "-o", binaryPath, "./cmd/aotps")); err != nil {
		return nil, err
	}
	binary, err := os.ReadFile(binaryPath)
	if err != nil {
		return nil, err
	}
	linked, err := goComponents(r.root, t)
	if err != nil {
		return nil, err
	}
	licence, err := collect(r.root, "LICENSE")
	if err != nil {
		return nil, err
	}

	base := fmt.Sprintf("aotps-%s-%s", version.Number, t.name())
	vsix := filepath.Join(r.out, base+".vsix")
	contents := append([]file{
		{name: "bin/" + t.binary(), data: binary, executable: true},
		notices(linked, r.extension.bundled),
	}, licence...)
	if err := r.extension.pack(vsix, t, filepath.Join(work, "extension"), contents); err != nil {
		return nil, err
	}
	if r.vsixOnly {
		return []string{vsix}, nil
	}

	manual, err := collect(r.root, "README.md", "docs", "examples")
	if err != nil {
		return nil, err
	}
	contents = append([]file{{name: t.binary(), data: binary, executable: true}, notices(linked)}, licence...)
	archive, err := writeArchive(r.out, base, t, append(contents, manual...))
	return []string{vsix, archive}, err
}

// writeChecksums writes what `sha256sum --check` reads.
func writeChecksums(path string, files []string) error {
	var sums []byte
	for _, name := range files {
		data, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), filepath.Base(name))
	}
	return os.WriteFile(path, sums, 0o644)
}
