package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"mime"
	"net/http"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

// The limits on a JSON body.
const (
	maxJSON  = 64 << 10
	maxDepth = 32
)

// readBody returns the request's body, or refuses one of more than limit bytes.
func (c *Call) readBody(limit int64) ([]byte, error) {
	if c.body != nil {
		return c.body, nil
	}
	tooLarge := func() error {
		return fault.TooLarge.New("BODY_TOO_LARGE", "the body is larger than %d KiB", limit>>10)
	}
	if c.R.ContentLength > limit {
		return nil, tooLarge()
	}
	body, err := io.ReadAll(http.MaxBytesReader(c.W, c.R.Body, limit))
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return nil, tooLarge()
	} else if err != nil {
		return nil, fault.Invalid.New("BAD_REQUEST", "the body did not arrive whole")
	}
	c.body = append([]byte{}, bytes.TrimPrefix(body, []byte("\uFEFF"))...)
	return c.body, nil
}

// decodeJSON reads the body into dest. Unless strict, it passes over unknown fields
// as Better Auth does. An empty body is an empty object. The content type matters
// only when the body is not JSON: it is the origin check that stops forged forms.
func (c *Call) decodeJSON(dest any, strict bool) error {
	body, err := c.readBody(maxJSON)
	if err != nil || len(bytes.TrimSpace(body)) == 0 {
		return err
	}
	if err := checkEncoding(body); err != nil {
		return err
	}
	if nesting(body) > maxDepth {
		return fault.Invalid.New("BAD_REQUEST", "the body is nested more than %d levels deep", maxDepth)
	}
	err = unmarshal(body, dest, strict)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && strings.HasPrefix(mismatch.Value, "number ") {
		err = unmarshal(stringOrNumber.ReplaceAllFunc(body, value.WholeJSON), dest, strict) // It may be 3600.0 for an integer.
	}
	if err != nil {
		return c.explainJSON(reflect.TypeOf(dest).Elem(), err)
	}
	return nil
}

var stringOrNumber = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*`)

// checkEncoding refuses what is not UTF-8. encoding/json would silently replace such bytes, and garble a name.
func checkEncoding(body []byte) error {
	if bytes.IndexByte(body[:min(len(body), 4)], 0) >= 0 {
		return fault.Invalid.New("BAD_REQUEST", "the body is in UTF-16 or UTF-32: send it as UTF-8")
	}
	if utf8.Valid(body) {
		return nil
	}
	const advice = "is not valid UTF-8: send the body as UTF-8, and not as Windows-1252 or Latin-1"
	var fields map[string]json.RawMessage
	_ = json.Unmarshal(body, &fields) // This only serves to name the field.
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if !utf8.Valid(fields[name]) {
			return fault.Field(value.Clip(name, 64), advice)
		}
	}
	return fault.Field("the body", advice)
}

func unmarshal(body []byte, dest any, strict bool) error {
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.UseNumber()
	if strict {
		decoder.DisallowUnknownFields()
	}
	if err := decoder.Decode(dest); err != nil {
		return err
	}
	if len(bytes.TrimSpace(body[decoder.InputOffset():])) > 0 {
		return fault.Invalid.New("BAD_REQUEST", "the body goes on after its JSON value")
	}
	return nil
}

// nesting returns the depth of the deepest array or object, without parsing.
func nesting(body []byte) (deepest int) {
	depth, inString := 0, false
	for i := 0; i < len(body); i++ {
		switch b := body[i]; {
		case inString && b == '\\':
			i++
		case b == '"':
			inString = !inString
		case inString:
		case b == '{' || b == '[':
			depth++
			deepest = max(deepest, depth)
		case b == '}' || b == ']':
			depth--
		}
	}
	return deepest
}

func (c *Call) explainJSON(input reflect.Type, err error) error {
	if fault.As(err) != nil {
		return err
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field == "" {
			return fault.Field("the body", "must be a JSON object")
		}
		return fault.Field(jsonPath(input, mismatch.Field), "must be %s", describe(mismatch.Type))
	}
	if name, ok := strings.CutPrefix(err.Error(), "json: unknown field "); ok {
		return fault.Field(value.Clip(strings.Trim(name, `"`), 64), "is not a field of this route")
	}
	if _, syntax := errors.AsType[*json.SyntaxError](err); !syntax && !errors.Is(err, io.ErrUnexpectedEOF) {
		return fault.Field("the body", "holds a bad value: %s", value.Clip(err.Error(), 200))
	}
	mediaType, _, _ := mime.ParseMediaType(c.R.Header.Get("Content-Type"))
	if mediaType != "" && !strings.HasSuffix(mediaType, "json") && !bytes.HasPrefix(bytes.TrimSpace(c.body), []byte("{")) {
		return fault.Unsupported.New("UNSUPPORTED_MEDIA_TYPE", "the body must be JSON, not %.60s", mediaType)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok && syntax.Offset > 0 && syntax.Offset <= int64(len(c.body)) {
		if r, _ := utf8.DecodeRune(c.body[syntax.Offset-1:]); unicode.Is(unicode.Quotation_Mark, r) && r != '"' {
			return fault.Invalid.New("BAD_REQUEST", "the body is not valid JSON: use plain double quotes in place of %c", r)
		}
	}
	return fault.Invalid.New("BAD_REQUEST", "the body is not valid JSON: %v", err)
}

// jsonPath drops the names of embedded Go structs, which encoding/json puts in a field's path.
func jsonPath(input reflect.Type, path string) string {
	return strings.Join(slices.DeleteFunc(strings.Split(path, "."), func(name string) bool {
		field, _ := input.FieldByName(name)
		return field.Anonymous || name == "" || unicode.IsUpper(rune(name[0]))
	}), ".")
}

func describe(t reflect.Type) string {
	if t == reflect.TypeFor[value.Time]() {
		return "a time such as 2030-01-31T12:00:00Z"
	}
	switch t.Kind() {
	case reflect.String:
		return "a string"
	case reflect.Bool:
		return "true or false"
	case reflect.Slice, reflect.Array:
		return "a list"
	case reflect.Struct, reflect.Map:
		return "an object"
	default:
		return "a whole number"
	}
}

// findNUL names the field of a JSON body that holds a NUL character, if one does.
func (c *Call) findNUL() error {
	var fields map[string]json.RawMessage
	_ = json.Unmarshal(c.body, &fields)
	for name, text := range fields {
		if bytes.Contains(text, []byte(`\u0000`)) {
			return fault.Field(value.Clip(name, 64), "holds a NUL character")
		}
	}
	return nil
}

// takeRealmFromBody removes realm from a JSON body, so that no route need declare it.
// What is wrong with the rest is for decodeJSON to say.
func (c *Call) takeRealmFromBody() (name string, err error) {
	body, err := c.readBody(maxJSON)
	var fields map[string]json.RawMessage
	if !bytes.Contains(body, []byte(`"realm"`)) || json.Unmarshal(body, &fields) != nil || fields["realm"] == nil {
		return "", err
	}
	if json.Unmarshal(fields["realm"], &name) != nil {
		return "", fault.Field("realm", "must be a string")
	}
	delete(fields, "realm")
	c.body, err = json.Marshal(fields)
	return name, err
}
