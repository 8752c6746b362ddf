// Package input is the one place that normalizes what people type and paste:
// email addresses, codes, ids and search text.
package input

import (
	"slices"
	"strings"
	"unicode"

	"github.com/google/uuid"
	"golang.org/x/text/cases"
	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"
)

// invisible reports whether r is white space or a format character, such as the
// zero-width space and the direction marks that come along with copied text.
func invisible(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

// Trim removes white space and invisible characters from both ends of text.
func Trim(text string) string { return strings.TrimFunc(text, invisible) }

// IsASCII reports whether text holds ASCII characters only.
func IsASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}

// Code returns a one-time code without the spaces and dashes that group its
// characters. Full-width and Arabic digits, as some keyboards type them, become ASCII.
func Code(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case invisible(r), unicode.Is(unicode.Dash, r):
			return -1
		case '٠' <= r && r <= '٩':
			return '0' + r - '٠'
		case '۰' <= r && r <= '۹':
			return '0' + r - '۰'
		}
		return r
	}, norm.NFKC.String(text))
}

// ID trims an id, and puts a UUID in lower case: Swift and SQL Server print them in
// capitals. Any other id keeps its case, because imported ones are case-sensitive.
func ID(text string) string {
	text = Trim(text)
	if len(text) == len(uuid.Nil.String()) && uuid.Validate(text) == nil {
		return strings.ToLower(text)
	}
	return text
}

// SearchTerms returns the spellings under which search text may be stored. Compare
// each with SQL's lower(column). That function changes ASCII letters only, so text
// with other letters is given in each usual case, both composed and decomposed.
func SearchTerms(text string) []string {
	text = Trim(text)
	bases := []string{text}
	if strings.Contains(text, ".") { // It may end in a domain, which has two spellings.
		start := strings.LastIndex(text, "@") + 1
		domain := Domain(text[start:])
		bases = append(bases, text[:start]+domain, text[:start]+unicodeDomain(domain))
	}
	var terms []string
	for _, base := range bases {
		for _, cased := range []string{base, strings.ToLower(base), strings.ToUpper(base), cases.Title(language.Und).String(base)} {
			terms = append(terms, lowerASCII(norm.NFC.String(cased)), lowerASCII(norm.NFD.String(cased)))
		}
	}
	slices.Sort(terms)
	return slices.Compact(terms)
}

func lowerASCII(text string) string {
	return strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII {
			return r
		}
		return unicode.ToLower(r)
	}, text)
}
