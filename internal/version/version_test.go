package version

import (
	"encoding/json"
	"os"
	"testing"
)

func TestExtensionHasTheSameVersion(t *testing.T) {
	for _, name := range []string{"package.json", "package-lock.json"} {
		data, err := os.ReadFile("../../vscode-extension/" + name)
		if err != nil {
			t.Fatal(err)
		}
		var manifest struct{ Version string }
		if err := json.Unmarshal(data, &manifest); err != nil {
			t.Fatal(err)
		}
		if manifest.Version != Number {
			t.Errorf("%s has version %q, want %q", name, manifest.Version, Number)
		}
	}
}
