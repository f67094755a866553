package source

import (
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"strings"
)

// FilesBelow yields the paths in and below a folder in the order of their names, and those
// that cannot be listed with an error. It passes over hidden names and node_modules.
func FilesBelow(folder string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		// Unlike filepath.WalkDir, this enters a folder that is named by a link.
		fs.WalkDir(os.DirFS(folder), ".", func(below string, entry fs.DirEntry, err error) error {
			if err == nil {
				hidden := below != "." && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules")
				if hidden && entry.IsDir() {
					return fs.SkipDir
				}
				if hidden || entry.IsDir() {
					return nil
				}
			}
			if !yield(filepath.Join(folder, below), err) {
				return fs.SkipAll
			}
			return nil
		})
	}
}
