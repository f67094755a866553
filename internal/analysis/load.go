// Package analysis says what a file means, whatever its notation. The command
// line, the server and the library all get diagnostics and verdicts from here.
package analysis

import (
	"bytes"
	"errors"
	"path"
	"strings"
	"sync"
	"unicode"

	"aotps/internal/analysis/core"
	"aotps/internal/analysis/models"
	"aotps/internal/analysis/pds"
	"aotps/internal/analysis/scheme"
	"aotps/internal/analysis/unit"
	"aotps/internal/source"
	"aotps/internal/syntax"
	"aotps/internal/syntax/hors"
)

// A Notation is a file format, named by its extension.
type Notation string

const (
	Native Notation = ".aotps" // the core language and the models
	Scheme Notation = ".hrs"
	Moped  Notation = ".pds"
	PDAAAL Notation = ".json"
)

// Options holds what a file cannot say itself.
type Options struct {
	Target string // of a Moped file, as "state:symbol"
}

// A File is an analysed text. It never changes, and may be used by many goroutines.
type File struct {
	Name     string
	Text     string
	Notation Notation
	Unit     unit.Unit
	Syntax   *syntax.File // nil unless the notation is Native and the text could be read
	// Saved is how the bytes given to Read were encoded.
	Saved source.Encoding

	options     Options
	lines       func() *source.Lines
	diagnostics func() []source.Diagnostic
	checks      func() []unit.Check
	fingerprint func() Fingerprint
	encoder     encoder
}

// Load analyses any text. The name, a path or a URI, only tells the notation.
func Load(name, text string, opts Options) *File {
	if len(text) > source.MaxFileSize {
		return TooLarge(name)
	}
	f := newFile(name, text, opts)
	if f.Notation != Native && strings.TrimSpace(text) == "" {
		f.Unit = unreadable{f.Notation, source.Errorf(source.Syntax, source.Span{}, "the file is empty")}
		return f
	}
	switch f.Notation {
	case Scheme:
		f.Unit = scheme.Analyze(text)
	case Moped:
		f.Unit = pds.AnalyzeMoped(text, opts.Target)
	case PDAAAL:
		f.Unit = pds.AnalyzePDAAAL(text)
	default:
		f.Syntax = syntax.Parse(text)
		if f.Syntax.Model != nil {
			f.Unit = models.Analyze(f.Syntax)
		} else {
			f.Unit = core.Analyze(f.Syntax)
		}
	}
	return f
}

// Read is like Load, for a file as it was saved. The data must not be changed afterwards.
func Read(name string, data []byte, opts Options) *File {
	for _, magic := range []string{"\xFD7zXZ\x00", "\x1F\x8B\x08", "PK\x03\x04", "\x28\xB5\x2F\xFD"} {
		if bytes.HasPrefix(data, []byte(magic)) {
			return Unreadable(name, source.Errorf(source.Syntax, source.Span{}, "the file is compressed; unpack it first"))
		}
	}
	text, saved, err := source.Decode(data)
	if d, ok := errors.AsType[source.Diagnostic](err); ok {
		return Unreadable(name, d)
	}
	f := Load(name, text, opts)
	f.Saved = saved
	return f
}

// TooLarge stands for a file above source.MaxFileSize, which need not be read.
func TooLarge(name string) *File {
	return Unreadable(name, source.Errorf(source.Limit, source.Span{}, "the file is larger than the limit of %d MiB", source.MaxFileSize>>20))
}

func newFile(name, text string, opts Options) *File {
	f := &File{Name: name, Text: text, options: opts, encoder: encoder{turn: make(chan struct{}, 1)}}
	var known bool
	if f.Notation, known = NotationOf(name); !known {
		f.Notation = guessNotation(text)
	}
	f.lines = sync.OnceValue(func() *source.Lines { return source.NewLines(text) })
	f.diagnostics = sync.OnceValue(func() []source.Diagnostic { return Arrange(f.Unit.Diagnostics()) })
	f.checks = sync.OnceValue(func() []unit.Check { return f.Unit.Checks() })
	f.fingerprint = sync.OnceValue(f.hash)
	return f
}

// NotationOf returns the notation that a name's extension tells, in either case.
func NotationOf(name string) (_ Notation, known bool) {
	switch n := Notation(strings.ToLower(path.Ext(name))); n {
	case Native, Scheme, Moped, PDAAAL:
		return n, true
	}
	return "", false
}

func guessNotation(text string) Notation {
	for first := range hors.Tokens(text) {
		if first == "%BEGING" {
			return Scheme
		}
		break
	}
	for text = strings.TrimPrefix(text, source.BOM); ; {
		text = strings.TrimLeftFunc(text, unicode.IsSpace)
		switch end := strings.IndexAny(text, "\r\n"); {
		case strings.HasPrefix(text, "{"):
			return PDAAAL
		case strings.HasPrefix(text, "("):
			return Moped
		case end < 0 || text[0] != '#' && text[0] != '%':
			return Native
		default:
			text = text[end:] // a comment of Moped's
		}
	}
}

// Lines is built on the first call.
func (f *File) Lines() *source.Lines { return f.lines() }

// Checks returns the unit's checks.
func (f *File) Checks() []unit.Check { return f.checks() }
