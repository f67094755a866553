package print

import (
	"fmt"
	"slices"

	"aotps/internal/analysis/unit"
)

// FindCheck returns the index of the unit's check with the name.
func FindCheck(u unit.Unit, name string) (int, error) {
	check := slices.IndexFunc(u.Checks(), func(c unit.Check) bool { return SameName(c.Name, name) })
	if check < 0 {
		return 0, fmt.Errorf("there is no check named %q; %s", name, Source{Unit: u}.listChecks())
	}
	return check, nil
}
