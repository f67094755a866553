// Package families generates inputs of any size whose answers are known, for
// benchmarks and tests.
package families

// A Family is a series of files that grow with one number.
type Family struct {
	Name      string
	Extension string // with its dot
	Holds     bool   // whether every check of every member holds
	Generate  func(size int) string
}
