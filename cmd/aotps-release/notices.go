package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A component is other people's code inside something that we ship.
type component struct{ title, licence string }

func notices(groups ...[]component) file {
	text := []byte("aotps includes the following software, under the terms given with each.\n")
	for _, c := range slices.Concat(groups...) {
		text = fmt.Appendf(text, "\n%s\n%s\n\n%s", strings.Repeat("=", 80), c.title, c.licence)
	}
	return file{name: noticesName, data: text}
}

// goComponents lists Go itself and the modules that are linked into the target's binary.
func goComponents(root string, t target) ([]component, error) {
	env, err := output(command(root, "go", "env", "GOVERSION", "GOROOT"))
	if err != nil {
		return nil, err
	}
	goVersion, goRoot, _ := strings.Cut(env, "\n")
	runtime, err := readComponent(goVersion, goRoot)
	if err != nil {
		// Homebrew keeps the licence one folder up.
		if runtime, err = readComponent(goVersion, filepath.Dir(goRoot)); err != nil {
			return nil, err
		}
	}
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
	list, err := output(t.goCommand(root, "list", "-deps", "-f", format, "./cmd/aotps"))
	if err != nil {
		return nil, err
	}
	components := []component{runtime}
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq(list, "\n"))) {
		if title, dir, ok := strings.Cut(line, "\t"); ok {
			c, err := readComponent(title, dir)
			if err != nil {
				return nil, err
			}
			components = append(components, c)
		}
	}
	return components, nil
}

// npmComponents lists the packages that the last build of the extension in dir bundled.
func npmComponents(dir string) ([]component, error) {
	var inputs []string
	if err := readJSON(filepath.Join(dir, "out", "inputs.json"), &inputs); err != nil {
		return nil, err
	}
	innermostPackage := regexp.MustCompile(`^.*node_modules/(@[^/]+/)?[^/]+`)
	var folders []string
	for _, input := range inputs {
		if folder := innermostPackage.FindString(input); folder != "" {
			folders = append(folders, filepath.Join(dir, folder))
		}
	}
	slices.Sort(folders)
	var components []component
	for _, folder := range slices.Compact(folders) {
		var manifest struct{ Name, Version string }
		if err := readJSON(filepath.Join(folder, "package.json"), &manifest); err != nil {
			return nil, err
		}
		c, err := readComponent(manifest.Name+" "+manifest.Version, folder)
		if err != nil {
			return nil, err
		}
		components = append(components, c)
	}
	return components, nil
}

// readComponent reads the legal texts at the top of dir. What has none must not ship.
func readComponent(title, dir string) (component, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return component{}, err
	}
	legal := regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents|thirdpartynotices)([-_.].*)?$`)
	var texts []string
	for _, entry := range entries {
		if !entry.IsDir() && legal.MatchString(entry.Name()) {
			text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return component{}, err
			}
			texts = append(texts, strings.TrimSpace(string(text))+"\n")
		}
	}
	if len(texts) == 0 {
		return component{}, fmt.Errorf("%s has no licence file in %s", title, dir)
	}
	return component{title, strings.Join(texts, "\n")}, nil
}

func readJSON(path string, value any) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, value)
}
