package config

import (
	"cmp"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/sojourn/sojourn/internal/fault"
)

const (
	defaultName   = "sojourn"
	maxNameLength = 200
	maxSlugLength = 64
)

// checkProductName allows any one line of text, which pages and mail show.
func checkProductName(name string) error {
	if strings.TrimSpace(name) == "" {
		return badKey("name", "is empty: write the name of your product, or remove the key")
	}
	if fault.Line("name", name, maxNameLength) != nil {
		return badKey("name", "must be one line of at most %d characters", maxNameLength)
	}
	return nil
}

var (
	accentOrApostrophe = regexp.MustCompile(`[\p{Mn}'’]`)
	notInSlug          = regexp.MustCompile(`[^a-z0-9]+`)
)

// cookieSlug returns the form of the product's name that cookie names start with.
// A name that can be used as it is stays the same, capitals included.
func cookieSlug(name string) string {
	if plainName.MatchString(name) {
		return name
	}
	slug := accentOrApostrophe.ReplaceAllString(norm.NFKD.String(name), "")
	slug = strings.Trim(notInSlug.ReplaceAllString(strings.ToLower(slug), "-"), "-")
	return cmp.Or(strings.TrimRight(slug[:min(len(slug), maxSlugLength)], "-"), defaultName)
}
