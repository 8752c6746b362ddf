package field

import (
	"encoding/json"
	"reflect"

	"github.com/sojourn/sojourn/internal/value"
)

// Declared holds the fields that the config declares.
type Declared struct {
	User, Session Schema
}

// Record is the fields of one user or session. The struct field that
// holds it says which with the tag fields:"user" or fields:"session".
type Record struct {
	Values Values
	schema *Schema // from Attach; without it the record shows nothing
}

// Marshal encodes a struct, and adds the record's fields to its own.
func (r Record) Marshal(owner any) ([]byte, error) {
	object, err := json.Marshal(owner)
	if err != nil || r.schema == nil {
		return object, err
	}
	return r.schema.AppendTo(object, r.Values), nil
}

// WriteJSON implements value.Fields.
func (r Record) WriteJSON(o *value.Object) {
	if r.schema == nil {
		return
	}
	for _, entry := range r.schema.Read(r.Values) {
		o.Any(entry.Name, entry.JSON)
	}
}

// Attach lets every Record that a pointer leads to show its declared fields. Users and
// sessions are read in many places and encoded in few, so this is done just before encoding.
func (d *Declared) Attach(pointer any) {
	if len(d.User)+len(d.Session) > 0 {
		d.attach(reflect.ValueOf(pointer))
	}
}

func (d *Declared) attach(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		d.attach(v.Elem())
	case reflect.Interface:
		if !v.IsNil() && v.CanSet() { // What an interface holds can only be changed in a copy.
			held := reflect.New(v.Elem().Type()).Elem()
			held.Set(v.Elem())
			d.attach(held)
			v.Set(held)
		}
	case reflect.Slice:
		if kind := v.Type().Elem().Kind(); kind == reflect.Struct || kind == reflect.Pointer {
			for i := range v.Len() {
				d.attach(v.Index(i))
			}
		}
	case reflect.Struct:
		d.attachToStruct(v)
	}
}

func (d *Declared) attachToStruct(v reflect.Value) {
	for i := range v.NumField() {
		member := v.Field(i)
		if kind := member.Kind(); kind != reflect.Struct && kind != reflect.Pointer && kind != reflect.Slice {
			continue
		}
		switch declared := v.Type().Field(i); {
		case declared.Type == reflect.TypeFor[Record]():
			record, _ := reflect.TypeAssert[*Record](member.Addr())
			if record.schema = &d.User; declared.Tag.Get("fields") == "session" {
				record.schema = &d.Session
			}
		case declared.IsExported() || declared.Anonymous:
			d.attach(member)
		}
	}
}
