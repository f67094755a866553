// Package convert translates a file into other notations.
package convert
