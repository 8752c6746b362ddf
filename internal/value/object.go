package value

import (
	"encoding/json"
	"strconv"
)

// Object writes a JSON object by hand, byte for byte as encoding/json would.
// It is for the replies to a check and a refresh, and for webhooks, where reflection took a tenth of the time or more.
type Object struct{ buf []byte }

// Fields is a value that can add its fields to an Object.
type Fields interface{ WriteJSON(*Object) }

// Encode returns an object of fields, which is valid until o is used again.
func (o *Object) Encode(fields Fields) []byte {
	o.buf = append(o.buf[:0], '{')
	fields.WriteJSON(o)
	o.buf = append(o.buf, '}')
	return o.buf
}

// name starts a field. The name must not need escaping.
func (o *Object) name(name string) []byte {
	buf := o.buf
	if buf[len(buf)-1] != '{' {
		buf = append(buf, ',')
	}
	return append(append(append(buf, '"'), name...), '"', ':')
}

// Object adds a field.
func (o *Object) Object(name string, fields Fields) {
	o.buf = append(o.name(name), '{')
	fields.WriteJSON(o)
	o.buf = append(o.buf, '}')
}

// String adds a field.
func (o *Object) String(name, text string) { o.buf = appendString(o.name(name), text) }

// Text adds a field.
func (o *Object) Text(name string, text Text) { o.buf = text.appendJSON(o.name(name)) }

// Time adds a field.
func (o *Object) Time(name string, t Time) { o.buf = t.appendJSON(o.name(name)) }

// List adds a field.
func (o *Object) List(name string, list List) { o.buf = list.appendJSON(o.name(name)) }

// Bool adds a field.
func (o *Object) Bool(name string, b bool) { o.buf = strconv.AppendBool(o.name(name), b) }

// Int adds a field.
func (o *Object) Int(name string, n int64) { o.buf = strconv.AppendInt(o.name(name), n, 10) }

// Any adds a field by way of encoding/json, which must be able to encode it.
func (o *Object) Any(name string, v any) {
	encoded, _ := json.Marshal(v)
	o.buf = append(o.name(name), encoded...)
}

var needsNoEscape = func() (plain [256]bool) {
	for b := ' '; b <= '~'; b++ {
		plain[b] = b != '"' && b != '\\' && b != '<' && b != '>' && b != '&'
	}
	return plain
}()

// appendString appends text as a JSON string. Text that needs escaping goes through encoding/json.
func appendString(buf []byte, text string) []byte {
	for i := range len(text) {
		if !needsNoEscape[text[i]] {
			encoded, _ := json.Marshal(text)
			return append(buf, encoded...)
		}
	}
	return append(append(append(buf, '"'), text...), '"')
}
