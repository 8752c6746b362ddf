// Package openapi serves /openapi.json, which it derives from the declarations
// of the routes and the types of their handlers.
package openapi

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
)

// Mount adds the route. The document is built at the first request, when all routes are there.
func Mount(site *web.Site) {
	encoded := sync.OnceValues(func() ([]byte, error) { return json.Marshal(describe(site)) })
	web.Handle(site.Group(web.Group{Name: "Server"}), web.Route{Pattern: "GET /openapi.json", ID: "describe", Access: web.Anyone,
		Summary: "Get this description"}, func(*web.Call, web.None) (json.RawMessage, error) { return encoded() })
}

const about = "A self-hosted session server. Every error is {code, message}. A JSON body holds at most 64 KiB. " +
	"A browser's request that changes state must come from a trusted origin. " +
	"503 means that the server cannot answer now, and never that a session has ended."

// object is a part of the document that is written once and never read.
type object = map[string]any

// problem describes the body of every error.
type problem struct {
	Code    string         `json:"code" doc:"UPPER_SNAKE, for programs."`
	Message string         `json:"message" doc:"For people."`
	Hint    string         `json:"hint,omitempty" doc:"On Better Auth's routes, where the message is Better Auth's: a fuller explanation."`
	Reason  session.Reason `json:"reason,omitempty" doc:"On a 401: why the session ended."`

	OAuthError   string `json:"error,omitempty" doc:"For a DPoP proof or a bound token: the error code of RFC 9449."`
	Challenge    string `json:"challenge,omitempty" doc:"With SECOND_FACTOR_REQUIRED at a login: what to post with the code."`
	MaxAge       int    `json:"maxAge,omitempty" doc:"With REAUTHENTICATION_REQUIRED: how many seconds old a proof may be."`
	SecondFactor bool   `json:"secondFactor,omitempty" doc:"With REAUTHENTICATION_REQUIRED: the proof must be a second factor."`
	Current      int    `json:"current,omitempty" doc:"On SESSION_LIMIT_EXCEEDED: the user's live sessions."`
	Max          int    `json:"max,omitempty" doc:"On SESSION_LIMIT_EXCEEDED: the limit."`
}

func describe(site *web.Site) object {
	components := map[string]schema{}
	requests, replies := describer{components, true, &site.Config.Fields}, describer{components, false, &site.Config.Fields}
	paths, tags := map[string]object{}, []object{}
	for _, e := range site.Endpoints() {
		if e.ID == "" {
			continue
		}
		if e.Group.Description != "" && !slices.ContainsFunc(tags, func(tag object) bool { return tag["name"] == e.Group.Name }) {
			tags = append(tags, object{"name": e.Group.Name, "description": e.Group.Description})
		}
		method, path, _ := strings.Cut(e.Pattern, " ")
		if paths[path] == nil {
			paths[path] = object{}
		}
		paths[path][strings.ToLower(method)] = operation(e, path, requests, replies)
	}
	failure := object{"description": "A refusal or a failure.", "content": content(jsonType, replies.of(reflect.TypeFor[problem]()))}
	return object{
		"openapi":    "3.0.3",
		"info":       object{"title": "sojourn", "version": "1", "description": about},
		"servers":    []object{{"url": site.Config.BaseURL}},
		"tags":       tags,
		"paths":      paths,
		"components": object{"schemas": components, "securitySchemes": securitySchemes(site.Config), "responses": object{"Error": failure}},
	}
}

// inRealm prefixes the name of an operation or of a cookie scheme, unless the realm is the main one.
func inRealm(realm *config.Realm, name string) string {
	if realm.Name == config.MainRealm {
		return name
	}
	return realm.Name + "_" + name
}

func securitySchemes(cfg *config.Config) object {
	inHeader := func(about string) object { return object{"type": "http", "scheme": "bearer", "description": about} }
	schemes := object{
		"bearer":           inHeader("An access token, or the set-auth-token of a cookie session."),
		"serviceKey":       inHeader("SERVICE_KEY"),
		"introspectionKey": inHeader("INTROSPECTION_KEY"),
	}
	for _, realm := range cfg.Realms {
		schemes[inRealm(&realm, "cookie")] = object{"type": "apiKey", "in": "cookie", "name": web.SessionCookieName(cfg, &realm)}
	}
	return schemes
}
