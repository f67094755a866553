// Package print writes a system and its checks in the core language.
package print
