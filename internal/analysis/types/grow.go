package types

import "slices"

// Grow makes room for so many more types.
func (s *Store) Grow(types int) {
	s.nodes, s.visited = slices.Grow(s.nodes, types), slices.Grow(s.visited, types)
}
