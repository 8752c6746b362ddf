package openapi

import "net/http"

var (
	predicate = named("Predicate", fields{
		"field?": text, "operator?": enum("eq", "neq", "in"), "value?": anything.about("A value, a list for in, or a $currentUser path."),
		"and?": listOf(ref("Predicate")), "or?": listOf(ref("Predicate")),
	})
	activeScope = named("ActiveScope", fields{"tableSlug": text, "recordId": text})
)

func appRoutes() []operation {
	return allBy([]string{cookie, bearer},
		route("verify", "GET /api/session/verify", "Check a request for a reverse proxy or a back end").
			inQuery(fields{
				"role?":         text.about("The user must have it, or one of several joined with commas."),
				"organization?": text.about("The id that must be active, or * for any."),
				"anonymous?":    enum("allow"), "redirect?": enum("1").about("A 302 in place of a 401."),
			}).
			inHeader(fields{"X-Forwarded-Host?": text, "X-Forwarded-Uri?": text.about("Where the sign-in leads back to.")}).
			answers(http.StatusOK, headerReply("Admitted. X-Organization-Id may be empty.",
				"X-User-Id", "X-User-Email", "X-User-Role", "X-Session-Id", "X-Organization-Id")).
			redirects("To the sign-in page"),
		route("events", "GET /api/session/events", "Follow this session").
			givesText("text/event-stream", "The events ended {reason} and context {activeOrganizationId, activeTeamId}"),

		route("setActiveScope", "POST /api/session/active-scope/{tableSlug}", "Pick the record in context").
			takes(fields{"recordId": either(text, number)}).gives(activeScope),
		route("getActiveScope", "GET /api/session/active-scope/{tableSlug}", "Get the pick, or null").gives(activeScope.orNull()),
		route("clearActiveScope", "DELETE /api/session/active-scope/{tableSlug}", "Clear the pick").givesNothing(),
		route("getCurrentUser", "GET /api/session/current-user", "Get what $currentUser stands for").
			gives(record(fields{"id": text, "email": text, "role": roles, "assignments": mapOf(listOf(text)), "activeAssignment": mapOf(optionalText)})),
		route("resolve", "POST /api/session/resolve", "Turn a table's rule and a filter into bound SQL").
			takes(fields{
				"table": text, "action?": enum("read", "write", "create", "update", "delete"), "filter?": listOf(predicate),
				"dialect?": enum("postgres", "sqlite", "mysql"), "row?": mapOf(anything),
			}).
			gives(record(fields{"filter": listOf(predicate), "sql": text, "args": listOf(anything), "allowed?": boolean.about("Whether row matches.")})),
	)
}

func serverRoutes() []operation {
	health := record(fields{"status": text})
	return []operation{
		route("health", "GET /healthz", "See that the process is up").gives(health),
		route("ready", "GET /readyz", "See that the database answers").gives(health),
		route("metrics", "GET /metrics", "Get Prometheus metrics").by(serviceKey, cookie, bearer).givesText("text/plain", "Prometheus's text format"),
		route("doctor", "GET /api/auth/doctor", "See how the server sees this request, as sojourn doctor does").gives(record(fields{
			"baseURL": text, "secureCookies": boolean, "cookieDomain": text, "time": instant, "ready": boolean, "keyIds": listOf(text).orNull(),
			"clientIp": text, "proxied": boolean, "forwarded": boolean, "proxyUntrusted": boolean,
		})),
		route("describe", "GET /openapi.json", "Get this description").gives(mapOf(anything)),
		route("setUp", "POST /api/v1/setup", "Create the first admin with the token of the printed link, and sign in").
			takes(credentials, fields{"token": text, "name?": text}).gives(status),
	}
}
