package config

import (
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/internal/value"
)

const envPrefix = "$env."

// decoder fills structs from YAML by their json tags, and remembers where each
// key stood so that later checks can point at its line.
type decoder struct {
	getenv func(string) string
	seen   map[string]*node
}

func newDecoder(getenv func(string) string) *decoder {
	return &decoder{getenv: getenv, seen: map[string]*node{}}
}

func (d *decoder) decodeFile(root *node, into *file) error {
	return d.decode("", root, reflect.ValueOf(into).Elem())
}

var quoted = regexp.MustCompile(`"(?:[^"\\]|\\.)*"`)

// locate adds the line number to a keyError. A missing key takes the line of its parent.
func (d *decoder) locate(err error) error {
	bad, ok := errors.AsType[*keyError](err)
	if !ok {
		return err
	}
	key := bad.key
	for d.seen[key] == nil {
		key = key[:max(0, strings.LastIndexAny(key, ".["))]
	}
	at, message := d.seen[key], bad.Error()
	if strings.HasPrefix(at.text, envPrefix) {
		// What a variable holds may be secret.
		message = quoted.ReplaceAllLiteralString(message, "the value of "+at.text)
	}
	return &lineError{at.line, message}
}

func (d *decoder) decode(key string, n *node, into reflect.Value) error {
	d.seen[key] = n
	switch into.Kind() {
	case reflect.Pointer:
		into.Set(reflect.New(into.Type().Elem()))
		return d.decode(key, n, into.Elem())
	case reflect.Struct:
		if custom, ok := reflect.TypeAssert[json.Unmarshaler](into.Addr()); ok {
			return d.decodeJSON(key, n, custom)
		}
		return d.decodeStruct(key, n, into)
	case reflect.Slice:
		if entry := into.Type().Elem(); entry.Kind() == reflect.Struct && entry.NumField() > 0 && entry.Field(0).Tag.Get("config") == "key" {
			return d.decodeNamed(key, n, into)
		}
		return d.decodeList(key, n, into)
	default:
		return d.decodeScalar(key, n, into)
	}
}

func (d *decoder) decodeStruct(key string, n *node, into reflect.Value) error {
	fields := fieldsOf(into.Type())
	names := slices.Sorted(maps.Keys(fields))
	if n.shape != mapping && n.shape != null {
		return badKey(key, `must hold "key: value" pairs, with a space after each colon (keys: %s)`, strings.Join(names, ", "))
	}
	for _, child := range n.children {
		index, known := fields[child.key]
		if !known {
			return errorAt(child.line, "%v", unknownKey(key, child.key, names))
		}
		if err := d.decode(join(key, child.key), child, into.FieldByIndex(index)); err != nil {
			return err
		}
	}
	return nil
}

func fieldsOf(t reflect.Type) map[string][]int {
	fields := map[string][]int{}
	for _, field := range reflect.VisibleFields(t) {
		if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "" && name != "-" {
			fields[name] = field.Index
		}
	}
	return fields
}

func (d *decoder) decodeList(key string, n *node, into reflect.Value) error {
	if n.shape == null {
		return nil
	}
	if n.shape != list {
		return badKey(key, `must be a list: write [a, b], or start each line with "- "`)
	}
	into.Set(reflect.MakeSlice(into.Type(), len(n.children), len(n.children)))
	for i, child := range n.children {
		if err := d.decode(item(key, i), child, into.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

// decodeNamed decodes a mapping whose keys the user chooses, and keeps its order. Each
// key goes into the first field of its entry, which has the tag config:"key".
func (d *decoder) decodeNamed(key string, n *node, into reflect.Value) error {
	if n.shape != mapping && n.shape != null {
		return badKey(key, `must hold "name: {...}" pairs, with a space after each colon`)
	}
	into.Set(reflect.MakeSlice(into.Type(), len(n.children), len(n.children)))
	for i, child := range n.children {
		into.Index(i).Field(0).SetString(printable(child.key))
		if err := d.decode(join(key, printable(child.key)), child, into.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

// decodeJSON decodes into a type that has its own UnmarshalJSON, such as a predicate.
func (d *decoder) decodeJSON(key string, n *node, into json.Unmarshaler) error {
	tree, err := d.tree(key, n)
	if err != nil {
		return err
	}
	data, err := json.Marshal(tree)
	if err != nil {
		return err
	}
	return into.UnmarshalJSON(data)
}

func (d *decoder) tree(key string, n *node) (tree any, err error) {
	d.seen[key] = n
	switch n.shape {
	case null:
		if n.isBlank { // Read as null, a forgotten value in a row rule could allow rows.
			return nil, badKey(key, "is blank: give it a value, or write null if you mean null")
		}
		return nil, nil
	case mapping:
		members := map[string]any{}
		for _, child := range n.children {
			if members[child.key], err = d.tree(join(key, child.key), child); err != nil {
				return nil, err
			}
		}
		return members, nil
	case list:
		items := make([]any, len(n.children))
		for i, child := range n.children {
			if items[i], err = d.tree(item(key, i), child); err != nil {
				return nil, err
			}
		}
		return items, nil
	}
	// A number that is not valid in JSON, such as 007, stays text.
	if literal := []byte(strings.ToLower(n.text)); !n.isString && json.Valid(literal) {
		return json.RawMessage(literal), nil
	}
	return d.text(key, n)
}

// booleans includes the words of YAML 1.1, which people still write.
var booleans = map[string]bool{"true": true, "yes": true, "on": true, "false": false, "no": false, "off": false}

func (d *decoder) decodeScalar(key string, n *node, into reflect.Value) error {
	text, err := d.text(key, n)
	if err != nil {
		return err
	}
	if custom, ok := reflect.TypeAssert[encoding.TextUnmarshaler](into.Addr()); ok {
		if err := custom.UnmarshalText([]byte(text)); err != nil {
			return badKey(key, "is not valid: %v", err)
		}
		return nil
	}
	switch into.Kind() {
	case reflect.Bool:
		on, ok := booleans[strings.ToLower(text)]
		if !ok {
			return badKey(key, "must be true or false, not %.40q", text)
		}
		into.SetBool(on)
	case reflect.Int:
		number, err := strconv.ParseInt(value.WholeText(text), 10, 32)
		if err != nil {
			return badKey(key, "must be a whole number, not %.40q", text)
		}
		into.SetInt(number)
	case reflect.String:
		into.SetString(text)
	default:
		panic(fmt.Sprintf("config: cannot decode %s into %s", key, into.Type()))
	}
	return nil
}

// text returns a scalar as written, or the variable that it names.
func (d *decoder) text(key string, n *node) (string, error) {
	switch {
	case n.shape == null:
		return "", badKey(key, "has no value: give it one, or remove it (a value that starts with # needs quotes)")
	case n.shape != scalar:
		return "", badKey(key, "must be a single value: quote it if it holds a colon or a bracket")
	case curlyQuoted(n.text):
		return "", badKey(key, curlyQuotesProblem)
	}
	name, isVariable := strings.CutPrefix(n.text, envPrefix)
	if !isVariable {
		return n.text, nil
	}
	if text := d.getenv(name); text != "" {
		return text, nil
	}
	return "", badKey(key, "needs the variable %s, which is not set: set it in the environment or in .env", name)
}
