package source

import (
	"bytes"
	"strings"
	"testing"
)

var savedFiles = []struct{ data, text, problem string }{
	{"", "", ""},
	{"a // caf\xE9", "a // caf\xE9", ""},
	{BOM + "a⊥", "a⊥", ""},
	{"\xFF\xFEa\x00\x3D\xD8\x00\xDE", "a😀", ""},
	{"\xFE\xFF\x00a\x22\xA5", "a⊥", ""},
	{"a\x00b\x00", "ab", ""},
	{"\x00a\x00b", "ab", ""},
	{"\xFF\xFE\x3D\xD8a\x00", "\xED\xA0\xBDa", ""},
	{"\xFF\xFEa\x00b", "", "UTF-16"},
	{"\xFF\xFE\x00\x00a\x00\x00\x00", "", "UTF-32"},
}

func TestDecode(t *testing.T) {
	for _, c := range savedFiles {
		text, _, err := Decode([]byte(c.data))
		if text != c.text || (err != nil) != (c.problem != "") || err != nil && !strings.Contains(err.Error(), c.problem) {
			t.Errorf("Decode(%q) = %q, %v; want %q, %q", c.data, text, err, c.text, c.problem)
		}
	}
}

func FuzzEncodeUndoesDecode(f *testing.F) {
	for _, c := range savedFiles {
		f.Add([]byte(c.data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, encoding, err := Decode(data)
		if again := encoding.Encode(text); err == nil && !bytes.Equal(again, data) {
			t.Errorf("%q came back as %q", data, again)
		}
	})
}
