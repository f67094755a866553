package source

import "testing"

func TestNearest(t *testing.T) {
	candidates := []string{"push", "pop", "bottom", "x", "x1", "начало"}
	for word, want := range map[string]string{
		"psuh": "push", "pus": "push", "botttom": "bottom", "BOTTOM": "bottom", "X": "x", "x2": "x", "начла": "начало",
		"y": "", "nowhere": "", "": "",
	} {
		if got, ok := Nearest(word, candidates); got != want || ok != (want != "") {
			t.Errorf("Nearest(%q) = %q, %v; want %q", word, got, ok, want)
		}
	}
}
