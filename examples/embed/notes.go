package main

import (
	"html/template"
	"log"
	"net/http"
	"slices"
	"sync"

	"github.com/sojourn/sojourn"
)

const config = `
name: notes
auth:
  landingPath: /
tables:
  - name: notes
    rowLevelPermissions:
      read: {when: {field: author, operator: eq, value: $currentUser.id}}
`

func routes(auth *sojourn.Server) http.Handler {
	app := &notes{auth: auth}
	users := auth.Require(sojourn.Rule{Redirect: true})
	admins := auth.Require(sojourn.Rule{Redirect: true, Roles: []string{"admin"}})

	mux := http.NewServeMux()
	mux.Handle("/", auth.Handler()) // /signin, /account, /api/auth and the rest
	mux.Handle("GET /{$}", users(http.HandlerFunc(app.showOwn)))
	mux.Handle("POST /{$}", users(http.HandlerFunc(app.add)))
	mux.Handle("GET /all", admins(http.HandlerFunc(app.showAll)))
	return mux
}

// notes keeps its rows in memory. With a database, it would put the resolution's SQL in its query.
type notes struct {
	auth *sojourn.Server
	mu   sync.Mutex
	rows []sojourn.Row
}

func (n *notes) all() []sojourn.Row {
	n.mu.Lock()
	defer n.mu.Unlock()
	return slices.Clone(n.rows)
}

func (n *notes) add(w http.ResponseWriter, r *http.Request) {
	row := sojourn.Row{"author": sojourn.FromContext(r.Context()).User.ID, "text": r.PostFormValue("text")}
	n.mu.Lock()
	n.rows = append(n.rows, row)
	n.mu.Unlock()
	http.Redirect(w, r, "/", http.StatusSeeOther)
}

func (n *notes) showOwn(w http.ResponseWriter, r *http.Request) {
	readable, err := n.auth.Resolve(w, r, sojourn.Query{Table: "notes"})
	if err != nil {
		n.auth.WriteError(w, r, err)
		return
	}
	render(w, r, slices.DeleteFunc(n.all(), func(row sojourn.Row) bool {
		ok, err := readable.Matches(row)
		return err != nil || !ok
	}))
}

func (n *notes) showAll(w http.ResponseWriter, r *http.Request) { render(w, r, n.all()) }

var page = template.Must(template.New("").Parse(`<!doctype html>
<html lang="en">
<title>Notes</title>
<p>Signed in as {{.User.Email}}. <a href="/account">Account and devices</a></p>
<ul>{{range .Rows}}<li>{{.text}}</li>{{end}}</ul>
<form method="post" action="/"><label>Note <input name="text" required></label> <button>Add</button></form>
`))

func render(w http.ResponseWriter, r *http.Request, rows []sojourn.Row) {
	err := page.Execute(w, struct {
		User sojourn.User
		Rows []sojourn.Row
	}{sojourn.FromContext(r.Context()).User, rows})
	if err != nil {
		log.Print(err)
	}
}
