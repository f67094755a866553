package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"

	"aotps/internal/source"
)

type lexer struct {
	file    *File
	text    string
	at      int
	newLine bool
	// noCloser saves each further comment that is never closed a search to the end of the text.
	noCloser bool
	strays   int
}

func lex(f *File) {
	l := lexer{file: f, text: f.Text, newLine: true}
	f.Tokens = make([]Token, 0, min(len(f.Text)/2+8, 1<<22))
	for l.at < len(l.text) {
		switch c := l.text[l.at]; {
		case c == ' ' || c == '\t':
			l.at++
		case c == '\n' || c == '\r':
			l.at++
			l.newLine = true
		case isNameByte(c):
			l.word()
		case c < utf8.RuneSelf && punctuation[c] != EOF:
			l.emit(punctuation[c], 1, 0)
		default:
			l.other()
		}
	}
}

// punctuation holds the characters that are a token whatever follows them.
var punctuation = [utf8.RuneSelf]TokenKind{
	',': Comma, '(': LeftParen, ')': RightParen, '{': LeftBrace, '}': RightBrace,
	'[': LeftBracket, ']': RightBracket, '\\': Lambda, ';': Semicolon,
}

// signs lists the other tokens that are no names, each before its prefixes. The
// misspelt ones are what gets pasted from papers or typed from habit.
var signs = []struct {
	text  string
	kind  TokenKind
	flags tokenFlags
}{
	{"->", Arrow, 0}, {"→", Arrow, 0}, {"/", Slash, 0}, {"...", Ellipsis, 0}, {".", Dot, 0},
	{"::=", Equals, misspelt}, {":=", Equals, misspelt}, {":", Colon, 0},
	{"==>", Arrow, misspelt}, {"=>", Arrow, misspelt}, {"==", Equals, misspelt}, {"=", Equals, 0},
	{"||", Bar, misspelt}, {"|", Bar, 0}, {"&&", Ampersand, misspelt}, {"&", Ampersand, 0},
	{"-->", Arrow, misspelt}, {"~>", Arrow, misspelt}, {"–>", Arrow, misspelt}, {"—>", Arrow, misspelt}, {"−>", Arrow, misspelt},
	{"⟶", Arrow, misspelt}, {"⇒", Arrow, misspelt}, {"⟹", Arrow, misspelt}, {"↦", Arrow, misspelt}, {"↪", Arrow, misspelt},
	{"∅", EmptySet, misspelt}, {"∪", Bar, misspelt}, {"∣", Bar, misspelt}, {"∨", Bar, misspelt},
	{"∩", Ampersand, misspelt}, {"∧", Ampersand, misspelt}, {"…", Ellipsis, misspelt}, {"*", Underscore, misspelt},
	{"，", Comma, misspelt}, {"：", Colon, misspelt}, {"（", LeftParen, misspelt}, {"）", RightParen, misspelt},
}

func (l *lexer) emit(kind TokenKind, size int, flags tokenFlags) {
	if l.newLine {
		flags |= firstOnLine
	}
	if n := len(l.file.Tokens); n == cap(l.file.Tokens) {
		// Growing by what the rest of the text is likely to need copies far less than append would.
		likely := int(float64(n) * float64(len(l.text)-l.at) / float64(l.at))
		l.file.Tokens = slices.Grow(l.file.Tokens, min(likely+n/8, 16*n))
	}
	l.file.Tokens = append(l.file.Tokens, Token{int32(l.at), int32(l.at + size), kind, flags})
	l.at += size
	l.newLine = false
}

func (l *lexer) word() {
	rest := l.text[l.at:]
	var flags tokenFlags
	size := 0
	for size < len(rest) {
		if c := rest[size]; isNameByte(c) {
			size++
		} else if c < utf8.RuneSelf {
			break
		} else if r, n := utf8.DecodeRuneInString(rest[size:]); IsNameRune(r) {
			size += n
			flags = nonASCII
		} else {
			break
		}
	}
	l.emit(wordKind(rest[:size]), size, flags)
}

func (l *lexer) other() {
	rest := l.text[l.at:]
	switch {
	case strings.HasPrefix(rest, "//"):
		l.comment(source.LineLength(rest))
		return
	case strings.HasPrefix(rest, "/*"):
		l.blockComment()
		return
	}
	for i := range signs {
		if s := &signs[i]; s.text[0] == rest[0] && strings.HasPrefix(rest, s.text) {
			l.emit(s.kind, len(s.text), s.flags)
			return
		}
	}
	switch r, size := utf8.DecodeRuneInString(rest); {
	case r == 'λ' && l.inKrivineFile():
		l.emit(Lambda, size, 0)
	case IsNameRune(r):
		l.word()
	case source.SpaceLength(rest) > 0:
		l.at += size
	case strings.ContainsRune(`"“”„«‘`, r):
		l.quotedName(r, size)
	case r == '%':
		l.foreignComment("%")
	case strings.HasPrefix(rest, "--"):
		l.foreignComment("--")
	case r == '-' && digits(rest[1:]) > 0:
		l.emit(Negative, 1+digits(rest[1:]), 0)
	default:
		if l.strays++; l.strays > maxStrays {
			size = len(rest)
		}
		l.emit(Illegal, size, 0)
	}
}

// A text with more stray characters is no specification, and its rest becomes one token.
const maxStrays = 100 * source.MaxDiagnostics

// inKrivineFile tells whether λ is a sign. Elsewhere it is a letter like any other.
func (l *lexer) inKrivineFile() bool {
	t := l.file.Tokens
	return len(t) >= 2 && t[0].Kind == KeywordModel && l.text[t[1].Start:t[1].End] == string(Krivine)
}

// quotedName stops at the end of the line, so that a half-typed name spoils no other declaration.
func (l *lexer) quotedName(open rune, size int) {
	rest := l.text[l.at:]
	flags := quoted | nonASCII
	if open != '"' {
		flags |= misspelt
	}
	for size < len(rest) && rest[size] != '\n' && rest[size] != '\r' {
		r, n := utf8.DecodeRuneInString(rest[size:])
		size += n
		switch {
		case closes(open, r):
			l.emit(Ident, size, flags)
			return
		case r == '\\' && size < len(rest) && strings.IndexByte(escapes, rest[size]) >= 0:
			size++
		case r == '\\' || r == utf8.RuneError && n == 1:
			flags |= misspelt
		}
	}
	l.emit(Illegal, size, flags)
}

func (l *lexer) comment(size int) {
	l.file.Comments = append(l.file.Comments, source.Span{Start: l.at, End: l.at + size})
	l.at += size
}

func (l *lexer) blockComment() {
	rest := l.text[l.at:]
	var size int
	if !l.noCloser {
		size = strings.Index(rest[2:], "*/") + 4
		l.noCloser = size < 4
	}
	if l.noCloser {
		// Only this line is taken for the comment: the declarations below keep their diagnostics.
		size = source.LineLength(rest)
		d := source.Errorf(source.Syntax, source.Span{Start: l.at, End: l.at + 2}, "this comment is never closed")
		d.Help = "end it with `*/`"
		d.Fixes = replacement("Close the comment at the end of the line", source.Span{Start: l.at + size, End: l.at + size}, " */")
		l.file.report(d)
	}
	l.newLine = l.newLine || strings.ContainsAny(rest[:size], "\r\n")
	l.comment(size)
}

func (l *lexer) foreignComment(marker string) {
	if l.file.full() {
		l.emit(Illegal, len(l.text)-l.at, 0)
		return
	}
	l.file.report(foreignComment(l.at, marker))
	l.comment(source.LineLength(l.text[l.at:]))
}

// digits returns the length of the decimal number that s starts with.
func digits(s string) int {
	n := 0
	for n < len(s) && '0' <= s[n] && s[n] <= '9' {
		n++
	}
	return n
}
