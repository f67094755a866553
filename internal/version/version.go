// Package version names the release that this source tree builds.
package version

// Number is the semantic version of the binary, the library and the extension.
const Number = "1.0.0"
