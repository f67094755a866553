package models

import (
	"testing"

	"aotps/internal/families"
)

func TestFamilies(t *testing.T) {
	for _, family := range families.Models() {
		t.Run(family.Name, func(t *testing.T) {
			for _, size := range []int{2, 3} {
				u := analyze(family.Generate(size))
				if d := u.Diagnostics(); len(d) > 0 {
					t.Fatal(d)
				}
				requireChecksHold(t, u)
			}
		})
	}
}
