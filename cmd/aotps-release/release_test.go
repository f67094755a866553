package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestParseTargets(t *testing.T) {
	got := must(parseTargets("win32-x64, darwin-arm64"))
	if want := []target{{"windows", "amd64"}, {"darwin", "arm64"}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, err := parseTargets("linux/amd64"); err == nil || !strings.Contains(err.Error(), "linux-x64") {
		t.Errorf("an unknown target gave %v, want the list of known ones", err)
	}
}

func TestArchivesKeepContentsAndModes(t *testing.T) {
	files := []file{{name: "aotps", data: []byte("program"), executable: true}, {name: "docs/a.md", data: []byte("page")}}
	want := []string{"base/aotps -rwxr-xr-x program", "base/docs/a.md -rw-r--r-- page"}
	var got []string
	add := func(name string, mode fs.FileMode, r io.Reader) {
		got = append(got, fmt.Sprintf("%s %v %s", name, mode, must(io.ReadAll(r))))
	}

	compressed := must(os.Open(must(writeArchive(t.TempDir(), "base", target{"darwin", "arm64"}, files))))
	defer compressed.Close()
	tarball := tar.NewReader(must(gzip.NewReader(compressed)))
	for header, err := tarball.Next(); err != io.EOF; header, err = tarball.Next() {
		add(must(header, err).Name, header.FileInfo().Mode(), tarball)
	}
	if !slices.Equal(got, want) {
		t.Errorf("tar has %q, want %q", got, want)
	}

	got = nil
	zipped := must(zip.OpenReader(must(writeArchive(t.TempDir(), "base", target{"windows", "amd64"}, files))))
	defer zipped.Close()
	for _, entry := range zipped.File {
		add(entry.Name, entry.Mode(), must(entry.Open()))
	}
	if !slices.Equal(got, want) {
		t.Errorf("zip has %q, want %q", got, want)
	}
}

func TestNoticesCoverExactlyWhatIsBundled(t *testing.T) {
	dir := t.TempDir()
	tree := fstest.MapFS{}
	for name, text := range map[string]string{
		"out/inputs.json": `["src/a.ts", "node_modules/@s/outer/x.js", "node_modules/@s/outer/y.js", "node_modules/@s/outer/node_modules/inner/lib/z.js"]`,

		"node_modules/@s/outer/package.json":                    `{"name": "@s/outer", "version": "1.0.0"}`,
		"node_modules/@s/outer/License.txt":                     "outer terms",
		"node_modules/@s/outer/node_modules/inner/package.json": `{"name": "inner", "version": "2.0.0"}`,
		"node_modules/@s/outer/node_modules/inner/LICENSE":      "inner terms",
		"node_modules/@s/outer/node_modules/inner/NOTICE":       "inner notice",
		"node_modules/tool/package.json":                        `{"name": "tool", "version": "3.0.0"}`,
	} {
		tree[name] = &fstest.MapFile{Data: []byte(text)}
	}
	if err := os.CopyFS(dir, tree); err != nil {
		t.Fatal(err)
	}
	got := must(npmComponents(dir))
	want := []component{{"@s/outer 1.0.0", "outer terms\n"}, {"inner 2.0.0", "inner terms\n\ninner notice\n"}}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}

	if err := os.WriteFile(dir+"/out/inputs.json", []byte(`["node_modules/tool/index.js"]`), 0o644); err != nil {
		t.Fatal(err)
	}
	if _, err := npmComponents(dir); err == nil || !strings.Contains(err.Error(), "tool 3.0.0 has no licence") {
		t.Errorf("a package without a licence gave %v", err)
	}
}
