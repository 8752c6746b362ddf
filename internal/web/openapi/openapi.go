// Package openapi describes the JSON routes in OpenAPI 3.0, and serves that
// description. This file builds the document; the others list what is in it.
package openapi

import (
	"encoding/json"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/web"
)

// Mount adds GET /openapi.json.
func Mount(site *web.Site) {
	encoded := sync.OnceValues(func() ([]byte, error) { return json.Marshal(describe(site.Config)) })
	site.Route("GET /openapi.json", func(c *web.Call) error {
		body, err := encoded()
		if err == nil {
			c.RawJSON(http.StatusOK, body)
		}
		return err
	})
}

// group is a tag's operations.
type group struct {
	name, about string
	inEachRealm bool // its paths lie under each realm's base path
	operations  []operation
}

func groups() []group {
	return []group{
		{"Cookie sessions", "Better Auth's core routes.", true, cookieRoutes()},
		{"Sign-in methods", "A method that is off answers with an error that says how to turn it on.", true, methodRoutes()},
		{"Organizations", "Where organizationId is left out, it is the session's active one.", true, organizationRoutes()},
		{"Admin", "For users whose role is admin, about the users of their own realm.", true, adminRoutes()},
		{"Token sessions", "A short JWT and a rotating refresh token, for apps.", false, tokenRoutes()},
		{"Management", "For the service key and global admins, and in part for a tenant's owners and admins.", false, managementRoutes()},
		{"Your app", "The proxy check, live events and the active scope.", false, appRoutes()},
		{"Server", "Health and set-up.", false, serverRoutes()},
	}
}

const about = "A self-hosted session server. Every error is {code, message}. A JSON body holds at most 64 KiB. " +
	"A browser's request that changes state must come from a trusted origin. " +
	"503 means that the server cannot answer now, and never that a session has ended."

// object is a part of the document that is written once and never read.
type object = map[string]any

func describe(cfg *config.Config) object {
	paths, tags := map[string]object{}, []object{}
	add := func(op operation, tag string, realm *config.Realm) {
		id, path := op.id, op.path
		if realm != nil {
			if path = realm.BasePath + path; realm.Name != config.MainRealm {
				id = realm.Name + "_" + id
			}
		}
		if paths[path] == nil {
			paths[path] = object{}
		}
		paths[path][strings.ToLower(op.method)] = op.describe(id, tag, realm)
	}
	for _, g := range groups() {
		tags = append(tags, object{"name": g.name, "description": g.about})
		for _, op := range g.operations {
			if !g.inEachRealm {
				add(op, g.name, nil)
				continue
			}
			for i := range cfg.Realms {
				add(op, g.name, &cfg.Realms[i])
			}
		}
	}
	return object{
		"openapi": "3.0.3",
		"info":    object{"title": "sojourn", "version": "1", "description": about},
		"servers": []object{{"url": cfg.BaseURL}},
		"tags":    tags,
		"paths":   paths,
		"components": object{
			"schemas":         components,
			"securitySchemes": securitySchemes(cfg),
			"responses":       object{"Error": jsonReply("A refusal or a failure.", problem)},
		},
	}
}

// The security schemes. Each realm but the main one has a cookie scheme of its own.
const (
	cookie           = "cookie"
	bearer           = "bearer"
	serviceKey       = "serviceKey"
	introspectionKey = "introspectionKey"
	nobody           = ""
)

func cookieScheme(realm *config.Realm) string {
	if realm == nil || realm.Name == config.MainRealm {
		return cookie
	}
	return realm.Name + "_" + cookie
}

func securitySchemes(cfg *config.Config) object {
	inHeader := func(about string) object { return object{"type": "http", "scheme": "bearer", "description": about} }
	schemes := object{
		bearer:           inHeader("An access token, or the set-auth-token of a cookie session."),
		serviceKey:       inHeader("SERVICE_KEY"),
		introspectionKey: inHeader("INTROSPECTION_KEY"),
	}
	for _, realm := range cfg.Realms {
		schemes[cookieScheme(&realm)] = object{"type": "apiKey", "in": "cookie", "name": web.SessionCookieName(cfg, &realm)}
	}
	return schemes
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
