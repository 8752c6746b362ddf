package config

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

// keyError is a value that is not allowed. The decoder finds its line.
type keyError struct {
	key     string // such as realms[0].basePath
	problem string // continues the key: "is required"
}

func (e *keyError) Error() string { return cmp.Or(e.key, "the file") + " " + e.problem }

func badKey(key, format string, args ...any) error {
	return &keyError{key, fmt.Sprintf(format, args...)}
}

func join(parent, key string) string { return strings.TrimPrefix(parent+"."+key, ".") }

func item(key string, i int) string { return key + "[" + strconv.Itoa(i) + "]" }

// misplacedKeys says where the keys belong that people often put in the wrong place.
var misplacedKeys = map[string]string{
	"auth.session":        "session, at the top level",
	"auth.trustedOrigins": "trustedOrigins, at the top level",
	"auth.realms":         "realms, at the top level",
	"auth.tables":         "tables, at the top level",
	"strategies":          "auth.strategies",
	"roles":               "auth.roles",
	"signUp":              "auth.signUp",
	"scopeTables":         "auth.scopeTables",
	"landingPath":         "auth.landingPath",
	"secret":              "the variable AUTH_SECRET",
	"baseURL":             "the variable BASE_URL",
	"database":            "the variable DATABASE_URL",
	"port":                "the variable PORT",
}

var separator = regexp.MustCompile(`[:=\s\pZ]`)

func unknownKey(parent, key string, valid []string) error {
	// YAML reads "clientSecret:abc" as one key, whose second half must not be shown.
	if parts := separator.Split(key, 2); len(parts) == 2 {
		return badKey(join(parent, printable(parts[0])), "needs a colon and a plain space before its value")
	}
	path := join(parent, printable(key))
	if home, ok := misplacedKeys[path]; ok {
		return badKey(path, "is not a known key: use %s", home)
	}
	return badKey(path, "is not a known key: did you mean %s? (keys here: %s)", nearest(key, valid), strings.Join(valid, ", "))
}

// printable spells out characters that are invisible or only look like ASCII.
func printable(text string) string { return strings.Trim(fmt.Sprintf("%+.60q", text), `"`) }

// nearest returns the valid name with the smallest edit distance. A shortened name,
// such as "origins" for trustedOrigins, counts as two edits.
func nearest(given string, valid []string) string {
	given = strings.ToLower(norm.NFKC.String(given[:min(len(given), 60)]))
	edits := func(name string) int { return levenshtein.ComputeDistance(given, strings.ToLower(name)) }
	rank := func(name string) int {
		if len(given) > 3 && strings.Contains(strings.ToLower(name), given) {
			return min(edits(name), 2)
		}
		return edits(name)
	}
	return slices.MinFunc(valid, func(a, b string) int { return cmp.Or(rank(a)-rank(b), edits(a)-edits(b)) })
}

func oneOf(key, given string, valid ...string) error {
	switch {
	case slices.Contains(valid, given):
		return nil
	case given == "":
		return badKey(key, "is required (one of: %s)", strings.Join(valid, ", "))
	}
	return badKey(key, "cannot be %.40q: did you mean %s? (one of: %s)", given, nearest(given, valid), strings.Join(valid, ", "))
}

var plainName = regexp.MustCompile(`^[A-Za-z0-9][\w.-]{0,63}$`)

// checkName allows what is safe in a cookie's name, a URL's path and a header alike.
func checkName(key, name string) error {
	if name == "" {
		return badKey(key, "is required: give it a short name of letters and digits")
	}
	if !plainName.MatchString(name) {
		return badKey(key, "must be up to 64 letters, digits, dots, hyphens and underscores, starting with a letter or digit, not %.70q", name)
	}
	return nil
}

// parseEach converts a list, and names the item at fault.
func parseEach[T any](key string, texts []string, parse func(string) (T, error)) ([]T, error) {
	var all []T
	for i, text := range texts {
		one, err := parse(text)
		if err != nil {
			return nil, badKey(item(key, i), "%v", err)
		}
		all = append(all, one)
	}
	return all, nil
}
