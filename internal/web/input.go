package web

import (
	"bytes"
	"fmt"
	"net/url"
	"reflect"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
)

// None is the input of a route that takes nothing.
type None struct{}

// Input says how a request becomes a handler's argument. It follows the tags of that struct's fields:
//
//	path:"id"                a wildcard of the route's pattern
//	query:"userId"           a parameter of the query
//	header:"Idempotency-Key" a header
//	form:"token"             a field of a form body
//	json:"name"              a field of a JSON body
//
// The first four take a string. The tags doc, enum, type and required only describe a field for OpenAPI.
type Input struct {
	Type   reflect.Type
	Params []Param
	JSON   bool // it takes a JSON body
	Form   bool // it takes a form body

	strict   bool
	idFields [][]int // the indexes of the JSON fields that hold ids
}

// Param is a field of an input that does not come from a JSON body.
type Param struct {
	In, Name string // the key and the value of its tag
	Field    reflect.StructField
}

// maxForm leaves room for a SAML response, on routes that take nothing but a form.
const maxForm = 1 << 20

func inputOf(t reflect.Type, method string, strict bool) Input {
	input := Input{Type: t, JSON: strict, strict: strict, idFields: idFieldsOf(t)}
	for _, field := range reflect.VisibleFields(t) {
		if name := field.Tag.Get("json"); name != "" && name != "-" && !safeMethod(method) {
			input.JSON = true
		}
		for _, in := range []string{"path", "query", "header", "form"} {
			if name, tagged := field.Tag.Lookup(in); tagged {
				input.Params = append(input.Params, Param{in, name, field})
				input.Form = input.Form || in == "form"
			}
		}
	}
	for _, p := range input.Params {
		// Without the tag, encoding/json would accept a field of the Go name in the body.
		if input.JSON && p.In != "form" && p.Field.Tag.Get("json") != "-" {
			panic(fmt.Sprintf(`web: %s.%s is a parameter beside a JSON body, and needs the tag json:"-"`, t, p.Field.Name))
		}
	}
	return input
}

// decode fills dest, which points to a value of the input's type.
func (input *Input) decode(c *Call, dest any) error {
	form, err := input.decodeBody(c, dest)
	if err != nil {
		return err
	}
	for _, index := range input.idFields {
		if err := c.normalizeID(reflect.ValueOf(dest).Elem().FieldByIndex(index)); err != nil {
			return err
		}
	}
	for _, p := range input.Params {
		var text string
		switch p.In {
		case "path":
			text = c.R.PathValue(p.Name)
		case "query":
			text = c.Query.Get(p.Name)
		case "header":
			text = c.R.Header.Get(p.Name)
		case "form":
			text = form.Get(p.Name)
		}
		if text != "" {
			reflect.ValueOf(dest).Elem().FieldByIndex(p.Field.Index).SetString(text)
		}
	}
	return nil
}

// decodeBody reads a JSON body into dest, or returns the fields of a form.
func (input *Input) decodeBody(c *Call, dest any) (url.Values, error) {
	if !input.JSON && !input.Form {
		return nil, nil
	}
	limit := int64(maxJSON)
	if !input.JSON {
		limit = maxForm
	}
	body, err := c.readBody(limit)
	if err != nil {
		return nil, err
	}
	if input.JSON && (!input.Form || bytes.HasPrefix(bytes.TrimSpace(body), []byte("{"))) {
		return nil, c.decodeJSON(dest, input.strict)
	}
	form, err := url.ParseQuery(string(body))
	if err != nil {
		return nil, fault.Field("the body", "is not a valid form")
	}
	return form, nil
}

// Paging is the query of a list that is paged by cursor.
type Paging struct {
	Limit  string `query:"limit" type:"integer" doc:"At most 1,000."`
	Cursor string `query:"cursor"`
}

// Page checks the two parameters.
func (p Paging) Page() (db.Page, error) { return db.ParsePage(p.Limit, p.Cursor) }

// Search describes the query of Better Auth's lists, which db.ParseSearch reads.
type Search struct {
	Limit          string `query:"limit" type:"integer"`
	Offset         string `query:"offset" type:"integer"`
	SortBy         string `query:"sortBy"`
	SortDirection  string `query:"sortDirection" enum:"asc,desc"`
	SearchField    string `query:"searchField"`
	SearchOperator string `query:"searchOperator"`
	SearchValue    string `query:"searchValue"`
	FilterField    string `query:"filterField"`
	FilterOperator string `query:"filterOperator"`
	FilterValue    string `query:"filterValue" type:"array"`
}
