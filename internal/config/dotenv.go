package config

import (
	"errors"
	"regexp"
	"strings"
	"unicode"
)

var (
	assignment        = regexp.MustCompile(`^(?:export[\t\pZ]+)?([\w.-]+)[\t\pZ]*(?:=|:[\t\pZ])`)
	trailingComment   = regexp.MustCompile(`[\t\pZ]#.*`)
	reference         = regexp.MustCompile(`\$\{\w+\}`)
	windowsPath       = regexp.MustCompile(`^(?:[A-Za-z]:|\.\.?)(?:\\[^\\]+)*\\n`)
	escapeOrReference = regexp.MustCompile(`\\[n"\\$]|` + reference.String())
)

// parseDotenv reads the variables of a .env file. It is ours because godotenv
// drops "$WORD" from the middle of a password, and quotes secrets in its errors.
// ${NAME} takes its value from outer, else from an earlier line.
func parseDotenv(text string, outer func(name string) (string, bool)) (map[string]string, error) {
	vars := map[string]string{}
	expand := func(written string) string {
		name := written[2 : len(written)-1]
		if found, ok := outer(name); ok {
			return found
		}
		if found, ok := vars[name]; ok {
			return found
		}
		return written
	}
	for rest := text; ; {
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
		if rest == "" {
			return vars, nil
		}
		if rest[0] == '#' {
			_, rest, _ = strings.Cut(rest, "\n")
			continue
		}
		start := text[:len(text)-len(rest)]
		match := assignment.FindStringSubmatch(rest)
		if match == nil {
			return nil, errorAt(strings.Count(start, "\n")+1, "expected NAME=value or a # comment")
		}
		name := match[1]
		val, after, err := cutValue(rest[len(match[0]):], expand)
		if err != nil {
			return nil, errorAt(strings.Count(start, "\n")+1, "%s %v", name, err)
		}
		vars[name], rest = val, after
	}
}

// cutValue reads what follows an equals sign, and returns the lines after it.
func cutValue(text string, expand func(string) string) (val, rest string, err error) {
	line, rest, _ := strings.Cut(text, "\n")
	bare := strings.TrimSpace(trailingComment.ReplaceAllString(line, ""))
	if curlyQuoted(bare) {
		return "", "", errors.New(curlyQuotesProblem)
	}
	if bare == "" || !strings.ContainsRune("\"'`", rune(bare[0])) {
		return reference.ReplaceAllStringFunc(bare, expand), rest, nil
	}

	quote := bare[0]
	val, rest, closed := cutQuoted(text[strings.IndexByte(text, quote)+1:], quote)
	if !closed {
		return "", "", errors.New("has no closing quote: add one")
	}
	line, rest, _ = strings.Cut(rest, "\n")
	if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
		return "", "", errors.New("has text after its closing quote, or a quote is missing: put the whole value in one pair of quotes")
	}
	if quote == '"' && windowsPath.MatchString(val) {
		return "", "", errors.New(`is a Windows path in double quotes, where \n means a line break: use single quotes`)
	}
	if quote == '"' {
		val = escapeOrReference.ReplaceAllStringFunc(val, func(written string) string {
			switch {
			case written == `\n`:
				return "\n"
			case written[0] == '\\':
				return written[1:]
			}
			return expand(written)
		})
	}
	return val, rest, nil
}

func cutQuoted(text string, quote byte) (inside, rest string, closed bool) {
	for i := 0; i < len(text); i++ {
		switch {
		case text[i] == quote:
			return text[:i], text[i+1:], true
		case text[i] == '\\' && quote == '"':
			i++
		}
	}
	return "", "", false
}
