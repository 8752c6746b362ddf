package openapi

import (
	"cmp"
	"net/http"
	"reflect"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/internal/web"
)

const jsonType = "application/json"

// operation returns the Operation Object of a route.
func operation(e web.Endpoint, path string, requests, replies describer) object {
	op := object{
		"operationId": e.ID, "summary": e.Summary, "tags": []string{e.Group.Name},
		"security": security(e), "parameters": parameters(e, path, requests), "responses": responses(e, replies),
	}
	if e.Realm != nil {
		op["operationId"] = inRealm(e.Realm.Realm, e.ID)
	}
	if fields, _ := e.Fields.Accepted(requests.declared); e.Input.JSON || e.Input.Form || len(fields) > 0 {
		op["requestBody"] = requestBody(e, requests)
	}
	return op
}

func security(e web.Endpoint) []object {
	choices := []object{}
	for _, scheme := range e.Access.Credentials() {
		if scheme == "cookie" && e.Realm != nil {
			scheme = inRealm(e.Realm.Realm, scheme)
		}
		choice := object{}
		if scheme != "" {
			choice[scheme] = []string{}
		}
		choices = append(choices, choice)
	}
	return choices
}

func parameters(e web.Endpoint, path string, d describer) []object {
	list := []object{}
	add := func(in, name string, required bool, s schema) {
		list = append(list, object{"in": in, "name": name, "required": required, "schema": s})
	}
	for segment := range strings.SplitSeq(path, "/") {
		if strings.HasPrefix(segment, "{") {
			add("path", strings.Trim(segment, "{}"), true, text)
		}
	}
	for _, p := range e.Input.Params {
		if p.In == "query" || p.In == "header" {
			add(p.In, p.Name, isSet(p.Field, "required"), d.ofField(p.Field))
		}
	}
	if e.Realm == nil && strings.HasPrefix(path, "/api/") { // Otherwise the base path says which realm it is.
		add("query", "realm", false, schema{Type: "string", Description: "The realm's name; the default is the main one."})
	}
	return list
}

func requestBody(e web.Endpoint, d describer) object {
	input := e.Input
	fields, within := e.Fields.Accepted(d.declared)
	bodies, body := object{}, schema{Type: "object", Properties: map[string]schema{}}
	if input.Form {
		for _, p := range input.Params {
			if p.In == "form" {
				body.add(p.Name, d.ofField(p.Field), isSet(p.Field, "required"))
			}
		}
		bodies["application/x-www-form-urlencoded"] = object{"schema": body}
	}
	if input.JSON || len(fields) > 0 {
		body = d.ofStruct(input.Type)
		if within == "" {
			body.addFields(fields)
		} else if holder := body.Properties[within]; holder.Properties != nil {
			holder.addFields(fields)
		}
		bodies[jsonType] = object{"schema": body}
	}
	if e.AcceptsForm {
		bodies["application/x-www-form-urlencoded"] = object{"schema": body}
	}
	return object{"required": len(body.Required) > 0, "content": bodies}
}

func responses(e web.Endpoint, d describer) object {
	failure := object{"$ref": "#/components/responses/Error"}
	all := object{"4XX": failure, "5XX": failure}
	declared, bodies := e.Responses, []schema{}
	for _, t := range alternatives(e.Output) {
		switch t {
		case reflect.TypeFor[web.Written](), reflect.TypeFor[web.EventStream]():
		case reflect.TypeFor[web.NoContent]():
			declared = append(declared, web.Response{Status: http.StatusNoContent, Description: "Done"})
		case reflect.TypeFor[web.Redirect]():
			declared = append(declared, web.Response{Status: http.StatusFound, Description: "A redirect", Headers: []string{"Location"}})
		default:
			bodies = append(bodies, d.of(t))
		}
	}
	if len(bodies) > 0 {
		status, body := cmp.Or(e.Status, http.StatusOK), bodies[0]
		if len(bodies) > 1 {
			body = schema{OneOf: bodies}
		}
		if e.Nullable {
			body = body.orNull()
		}
		all[strconv.Itoa(status)] = object{"description": http.StatusText(status), "content": content(jsonType, body)}
	}
	for _, r := range declared {
		headers := object{}
		for _, name := range r.Headers {
			headers[name] = object{"required": true, "schema": text}
		}
		response := object{"description": r.Description, "headers": headers}
		if r.MediaType != "" {
			response["content"] = content(r.MediaType, text)
		}
		all[strconv.Itoa(r.Status)] = response
	}
	return all
}

// alternatives returns the two types of a web.Either, or else t alone.
func alternatives(t reflect.Type) []reflect.Type {
	if !strings.HasPrefix(t.Name(), "Either[") {
		return []reflect.Type{t}
	}
	return append(alternatives(t.Field(0).Type.Elem()), alternatives(t.Field(1).Type.Elem())...)
}

func content(mediaType string, s schema) object { return object{mediaType: object{"schema": s}} }
