package openapi

import (
	"maps"
	"strings"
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

var (
	text     = schema{Type: "string"}
	instant  = schema{Type: "string", Format: "date-time"}
	boolean  = schema{Type: "boolean"}
	integer  = schema{Type: "integer"}
	number   = schema{Type: "number"}
	anything = schema{Nullable: true}
)

// fields are the members of an object, or parameters. A name that ends in ? is optional.
type fields map[string]schema

// join merges fields. Of two with one name, the later stays.
func join(parts ...fields) fields {
	all := fields{}
	for _, part := range parts {
		maps.Copy(all, part)
	}
	return all
}

func record(parts ...fields) schema {
	s, all := schema{Type: "object", Properties: map[string]schema{}}, join(parts...)
	for _, key := range sortedKeys(all) {
		name, optional := strings.CutSuffix(key, "?")
		if s.Properties[name] = all[key]; !optional {
			s.Required = append(s.Required, name)
		}
	}
	return s
}

func listOf(item schema) schema { return schema{Type: "array", Items: &item} }

func mapOf(value schema) schema { return schema{Type: "object", Values: &value} }

func either(choices ...schema) schema { return schema{OneOf: choices} }

func enum(values ...string) schema {
	s := text
	for _, value := range values {
		s.Enum = append(s.Enum, value)
	}
	return s
}

func (s schema) about(description string) schema {
	s.Description = description
	return s
}

func (s schema) orNull() schema {
	switch {
	case s.Ref != "": // whatever stands beside a $ref is ignored
		s = schema{Type: "object", AllOf: []schema{s}}
	case s.Enum != nil:
		s.Enum = append([]any{nil}, s.Enum...)
	}
	s.Nullable = true
	return s
}

// components holds the schemas that have a name. It is complete once the package is initialized.
var components = map[string]schema{}

// named declares an object for package-level variables to share, and returns a reference to it.
func named(name string, parts ...fields) schema {
	components[name] = record(parts...)
	return ref(name)
}

func ref(name string) schema { return schema{Ref: "#/components/schemas/" + name} }
