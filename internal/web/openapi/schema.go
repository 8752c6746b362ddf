package openapi

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/field"
)

// schema is OpenAPI's Schema Object.
type schema struct {
	Ref         string            `json:"$ref,omitempty"`
	Type        string            `json:"type,omitempty"`
	Format      string            `json:"format,omitempty"`
	Description string            `json:"description,omitempty"`
	Nullable    bool              `json:"nullable,omitempty"`
	Enum        []any             `json:"enum,omitempty"`
	Items       *schema           `json:"items,omitempty"`
	Properties  map[string]schema `json:"properties,omitempty"`
	Required    []string          `json:"required,omitempty"`
	Values      *schema           `json:"additionalProperties,omitempty"`
	AllOf       []schema          `json:"allOf,omitempty"`
	OneOf       []schema          `json:"oneOf,omitempty"`
}

func (s *schema) add(name string, property schema, required bool) {
	s.Properties[name] = property
	s.Required = slices.DeleteFunc(s.Required, func(other string) bool { return other == name })
	if required {
		s.Required = append(s.Required, name)
	}
}

func (s schema) orNull() schema {
	switch {
	case s.Ref != "": // OpenAPI 3.0 ignores whatever stands beside a $ref.
		s = schema{Type: "object", AllOf: []schema{s}}
	case s.Enum != nil:
		s.Enum = append([]any{nil}, s.Enum...)
	}
	s.Nullable = true
	return s
}

// describer turns Go types into schemas. A field of a request is required if its
// tag says so, and a field of a reply unless encoding/json may leave it out.
type describer struct {
	components map[string]schema
	request    bool
	declared   *field.Declared
}

func (d describer) of(t reflect.Type) schema {
	if t.Kind() == reflect.Pointer {
		return d.of(t.Elem())
	}
	if s, known := requestTypes[t]; known && d.request {
		return s
	}
	if s, known := fixedTypes[t]; known {
		return s
	}
	switch t.Kind() {
	case reflect.String:
		return text
	case reflect.Bool:
		return schema{Type: "boolean"}
	case reflect.Float64:
		return schema{Type: "number"}
	case reflect.Interface:
		return schema{Nullable: true}
	case reflect.Slice:
		return schema{Type: "array", Items: new(d.of(t.Elem()))}
	case reflect.Map:
		return schema{Type: "object", Values: new(d.of(t.Elem()))}
	case reflect.Struct:
		return d.ofNamedStruct(t)
	default:
		return schema{Type: "integer"}
	}
}

func (d describer) ofNamedStruct(t reflect.Type) schema {
	if strings.HasPrefix(t.Name(), "Optional[") { // It is a value.Optional.
		return d.of(t.Field(1).Type).orNull()
	}
	name := componentNames[t.String()]
	if name == "" {
		return d.ofStruct(t)
	}
	if _, begun := d.components[name]; !begun {
		d.components[name] = schema{} // The type may contain itself.
		d.components[name] = d.ofStruct(t)
	}
	return schema{Ref: "#/components/schemas/" + name}
}

func (d describer) ofStruct(t reflect.Type) schema {
	s := schema{Type: "object", Properties: map[string]schema{}}
	for member := range t.Fields() {
		name, options, _ := strings.Cut(member.Tag.Get("json"), ",")
		switch {
		case member.Anonymous && name == "":
			embedded := member.Type
			if embedded.Kind() == reflect.Pointer {
				embedded = embedded.Elem()
			}
			inner := d.ofStruct(embedded)
			for _, name := range slices.Sorted(maps.Keys(inner.Properties)) {
				s.add(name, inner.Properties[name], slices.Contains(inner.Required, name) && !isSet(member, "optional"))
			}
		case member.Tag.Get("fields") == "user":
			s.addFields(d.declared.User)
		case member.Tag.Get("fields") == "session":
			s.addFields(d.declared.Session)
		case name == "" || name == "-" || member.Tag.Get("doc") == "-":
		case d.request:
			s.add(name, d.ofField(member), isSet(member, "required"))
		default:
			s.add(name, d.ofField(member), !strings.Contains(options, "omit"))
		}
	}
	return s
}

func (d describer) ofField(field reflect.StructField) schema {
	s := d.of(field.Type)
	if values := field.Tag.Get("enum"); values != "" {
		s = enum(strings.Split(values, ",")...)
	}
	if s.Type = cmp.Or(field.Tag.Get("type"), s.Type); s.Type == "array" && s.Items == nil {
		s.Items = &text
	}
	if isSet(field, "nullable") || (d.request && (field.Type.Kind() == reflect.Pointer || s.Properties != nil)) {
		s = s.orNull()
	}
	if s.Ref == "" {
		s.Description = cmp.Or(field.Tag.Get("doc"), s.Description)
	}
	return s
}

func isSet(field reflect.StructField, tag string) bool { return field.Tag.Get(tag) == "true" }

// addFields describes the app's own fields, so that a client generated from this server has their types.
func (s *schema) addFields(declared field.Schema) {
	for _, f := range declared {
		property := schema{Type: string(f.Type), Nullable: true}
		if f.Type == field.Date {
			property.Type, property.Format = "string", "date-time"
		}
		s.add(f.Name, property, false)
	}
}
