package config

import (
	"errors"
	"regexp"
	"strings"
	"unicode"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

// parseYAML reads the one document in text.
func parseYAML(text string) (*node, error) {
	text, err := trimLines(text)
	if err != nil {
		return nil, err
	}
	tokens, err := onlyDocument(lexer.Tokenize(text))
	if err != nil {
		return nil, err
	}
	if err := checkNesting(tokens); err != nil {
		return nil, err
	}
	parsed, err := parser.Parse(tokens, 0)
	if syntax, ok := errors.AsType[yaml.Error](err); ok && syntax.GetToken() != nil {
		// What the parser quotes from the file may be secret.
		problem, _, _ := strings.Cut(syntax.GetMessage(), `: "`)
		return nil, errorAt(syntax.GetToken().Position.Line, "is not valid YAML: %s; %s", problem, syntaxAdvice(problem))
	} else if err != nil {
		return nil, err
	}
	if len(parsed.Docs) == 0 {
		return &node{}, nil
	}
	return anchors{}.resolve(parsed.Docs[0].Body)
}

func syntaxAdvice(problem string) string {
	if strings.Contains(problem, "already defined") {
		return "keep one of the two"
	}
	return "check the indentation and the brackets here, and quote a value that has special characters"
}

// onlyDocument returns the tokens between the document markers. Left to
// itself, the parser silently drops whatever follows two markers in a row.
func onlyDocument(tokens token.Tokens) (body token.Tokens, err error) {
	ended, directiveLine := false, 0
	for _, t := range tokens {
		switch {
		case t.Type == token.DirectiveType && body == nil:
			directiveLine = t.Position.Line
		case t.Type == token.CommentType, t.Position.Line == directiveLine:
		case t.Type == token.DocumentHeaderType, t.Type == token.DocumentEndType:
			ended = body != nil
		case ended:
			return nil, errorAt(t.Position.Line, "is in a second YAML document: remove the --- above it")
		default:
			body = append(body, t)
		}
	}
	return body, nil
}

var specialSpaceAtKey = regexp.MustCompile(`^[ -]*\w+:?[^\PZ ]`)

// trimLines removes trailing space, and reports tabs and special spaces where YAML does not allow them.
func trimLines(text string) (string, error) {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRightFunc(line, unicode.IsSpace)
		if specialSpaceAtKey.MatchString(lines[i]) {
			return "", errorAt(i+1, "has a no-break or other special space next to its colon: retype it as a plain space")
		}
		if strings.HasPrefix(line, "```") {
			return "", errorAt(i+1, "is a Markdown code fence, which was copied along: delete this line")
		}
		content := strings.TrimSpace(line)
		switch afterSpaces := strings.TrimLeft(lines[i], " "); {
		case afterSpaces == content:
		case content[0] == '#':
			lines[i] = content
		case afterSpaces[0] == '\t':
			return "", errorAt(i+1, "is indented with a tab: YAML needs spaces")
		default:
			return "", errorAt(i+1, "is indented with a no-break or other special space: retype it with plain spaces")
		}
	}
	return strings.Join(lines, "\n"), nil
}

// checkNesting runs before the parser, whose memory grows with the square of the depth.
// Nesting by indentation needs no check here, as the file grows just as fast.
func checkNesting(tokens token.Tokens) error {
	var brackets, dashes, line int
	for _, t := range tokens {
		if t.Position.Line != line {
			line, dashes = t.Position.Line, 0
		}
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets--
		case token.SequenceEntryType, token.MappingKeyType:
			dashes++
		}
		if brackets+dashes > maxDepth {
			return tooDeep(line)
		}
	}
	return nil
}
