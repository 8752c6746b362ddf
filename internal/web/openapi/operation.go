package openapi

import (
	"maps"
	"net/http"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/internal/config"
)

// operation is one route. Its methods are made to be chained.
type operation struct {
	id, method, path, summary string

	security      []string
	query, header fields
	content       object // of the request's body, by media type
	bodyRequired  bool
	replies       object // by status
}

// route begins an operation from a pattern such as "POST /sign-out".
func route(id, pattern, summary string) operation {
	method, path, _ := strings.Cut(pattern, " ")
	return operation{id: id, method: method, path: path, summary: summary, content: object{}, replies: object{}}
}

func (op operation) by(schemes ...string) operation {
	op.security = schemes
	return op
}

func (op operation) signedIn() operation { return op.by(cookie, bearer) }

func (op operation) maybeSignedIn() operation { return op.by(cookie, bearer, nobody) }

func (op operation) inQuery(parts ...fields) operation {
	op.query = join(parts...)
	return op
}

func (op operation) inHeader(f fields) operation {
	op.header = f
	return op
}

func (op operation) takes(parts ...fields) operation { return op.takesAs("application/json", parts...) }

func (op operation) takesForm(f fields) operation {
	return op.takesAs("application/x-www-form-urlencoded", f)
}

func (op operation) takesAs(mediaType string, parts ...fields) operation {
	body := record(parts...)
	op.content[mediaType], op.bodyRequired = object{"schema": body}, len(body.Required) > 0
	return op
}

func (op operation) gives(s schema) operation { return op.answers(http.StatusOK, jsonReply("OK", s)) }

func (op operation) creates(s schema) operation {
	return op.answers(http.StatusCreated, jsonReply("Created", s))
}

func (op operation) givesNothing() operation {
	return op.answers(http.StatusNoContent, object{"description": "Done"})
}

func (op operation) givesText(mediaType, about string) operation {
	return op.answers(http.StatusOK, object{"description": about, "content": object{mediaType: object{"schema": text}}})
}

func (op operation) redirects(about string) operation {
	return op.answers(http.StatusFound, headerReply(about, "Location"))
}

func (op operation) answers(status int, reply object) operation {
	op.replies[strconv.Itoa(status)] = reply
	return op
}

func jsonReply(about string, s schema) object {
	return object{"description": about, "content": object{"application/json": object{"schema": s}}}
}

func headerReply(about string, names ...string) object {
	headers := object{}
	for _, name := range names {
		headers[name] = object{"required": true, "schema": text}
	}
	return object{"description": about, "headers": headers}
}

// describe returns the Operation Object. realm is nil for a route that is not under a base path.
func (op operation) describe(id, tag string, realm *config.Realm) object {
	failure := object{"$ref": "#/components/responses/Error"}
	replies := object{"4XX": failure, "5XX": failure}
	maps.Copy(replies, op.replies)

	security := []object{}
	for _, scheme := range op.security {
		switch scheme {
		case nobody:
			security = append(security, object{})
		case cookie:
			security = append(security, object{cookieScheme(realm): []string{}})
		default:
			security = append(security, object{scheme: []string{}})
		}
	}
	described := object{
		"operationId": id, "summary": op.summary, "tags": []string{tag},
		"security": security, "parameters": op.parameters(), "responses": replies,
	}
	if len(op.content) > 0 {
		described["requestBody"] = object{"required": op.bodyRequired, "content": op.content}
	}
	return described
}

func (op operation) parameters() []object {
	list := []object{}
	add := func(in string, f fields) {
		for _, key := range sortedKeys(f) {
			name, optional := strings.CutSuffix(key, "?")
			list = append(list, object{"name": name, "in": in, "required": !optional, "schema": f[key]})
		}
	}
	for segment := range strings.SplitSeq(op.path, "/") {
		if strings.HasPrefix(segment, "{") {
			add("path", fields{strings.Trim(segment, "{}"): text})
		}
	}
	add("query", op.query)
	if strings.HasPrefix(op.path, "/api/") {
		add("query", fields{"realm?": text.about("The realm's name; the default is the main one.")})
	}
	add("header", op.header)
	return list
}

// allBy gives each operation the same security schemes.
func allBy(schemes []string, operations ...operation) []operation {
	for i := range operations {
		operations[i].security = schemes
	}
	return operations
}
