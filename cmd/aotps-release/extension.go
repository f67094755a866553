package main

import (
	"os"
	"path/filepath"
	"slices"
)

// An extension is the built part of the VS Code package that all targets share.
type extension struct {
	dir     string
	files   []file
	bundled []component
}

func buildExtension(root string) (*extension, error) {
	dir := filepath.Join(root, "vscode-extension")
	if !packagesInstalled(dir) {
		if _, err := output(command(dir, "npm", "ci", "--include=dev")); err != nil {
			return nil, err
		}
	}
	if _, err := output(command(dir, "node", "build.mjs")); err != nil {
		return nil, err
	}
	files, err := collect(dir, "package.json", "README.md", "dist", "images/icon.png", "languages", "walkthrough")
	if err != nil {
		return nil, err
	}
	bundled, err := npmComponents(dir)
	return &extension{dir, files, bundled}, err
}

// packagesInstalled reports whether npm has run in dir since the lock file last changed.
func packagesInstalled(dir string) bool {
	lock, err := os.Stat(filepath.Join(dir, "package-lock.json"))
	if err != nil {
		return false
	}
	installed, err := os.Stat(filepath.Join(dir, "node_modules", ".package-lock.json"))
	return err == nil && !installed.ModTime().Before(lock.ModTime())
}

// pack lays the extension out in stage, with the target's own files, and has vsce package it.
func (e *extension) pack(vsix string, t target, stage string, own []file) error {
	// All that is staged is meant to ship; vsce wants that said.
	ignore := file{name: ".vscodeignore"}
	for _, f := range slices.Concat(e.files, own, []file{ignore}) {
		path := filepath.Join(stage, filepath.FromSlash(f.name))
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, f.data, f.mode()); err != nil {
			return err
		}
	}
	vsce := filepath.Join(e.dir, "node_modules", "@vscode", "vsce", "vsce")
	_, err := output(command(stage, "node", vsce, "package", "--no-dependencies", "--allow-missing-repository", "--target", t.name(), "--out", vsix))
	return err
}
