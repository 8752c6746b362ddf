package sojourn_test

import (
	"context"
	"fmt"
	"log"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"

	"github.com/sojourn/sojourn"
)

// start returns a server with a database of its own, and a function that removes both.
func start(yaml string) (*sojourn.Server, func()) {
	dir := must(os.MkdirTemp("", "sojourn-example-"))
	auth := must(sojourn.New(context.Background(), sojourn.Config{DataDir: dir, YAML: yaml, Logger: slog.New(slog.DiscardHandler)}))
	return auth, func() {
		_ = auth.Close()
		_ = os.RemoveAll(dir)
	}
}

// signedIn returns a request from a browser in which that user has signed in.
func signedIn(auth *sojourn.Server, n sojourn.NewUser) *http.Request {
	w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)
	user := must(auth.EnsureUser(r.Context(), n))
	must(auth.SignIn(w, r, sojourn.Login{UserID: user.ID, Realm: n.Realm}))
	for _, line := range w.Header()["Set-Cookie"] {
		r.AddCookie(must(http.ParseSetCookie(line)))
	}
	return r
}

func serve(h http.Handler, r *http.Request) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	h.ServeHTTP(w, r)
	return w
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func Example() {
	auth, err := sojourn.New(context.Background(), sojourn.Config{})
	if err != nil {
		log.Fatal(err)
	}
	defer auth.Close()

	hello := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintln(w, "Hello,", sojourn.FromContext(r.Context()).User.Email)
	})
	mux := http.NewServeMux()
	mux.Handle("/", auth.Handler())
	mux.Handle("GET /hello", auth.Require(sojourn.Rule{Redirect: true})(hello))
	log.Print(http.ListenAndServe("localhost:8080", mux))
}

func ExampleServer_Require() {
	auth, stop := start("auth: {roles: [{name: accountant}]}")
	defer stop()

	accountants := auth.Require(sojourn.Rule{Roles: []string{"accountant"}})
	ledger := accountants(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprint(w, "the ledger of ", sojourn.FromContext(r.Context()).User.Email)
	}))

	for _, r := range []*http.Request{
		signedIn(auth, sojourn.NewUser{Email: "ada@example.com", Roles: []string{"accountant"}}),
		signedIn(auth, sojourn.NewUser{Email: "bob@example.com"}),
		httptest.NewRequest(http.MethodGet, "/", nil),
	} {
		reply := serve(ledger, r)
		fmt.Println(reply.Code, reply.Body)
	}
	// Output:
	// 200 the ledger of ada@example.com
	// 403 {"code":"ROLE_REQUIRED","message":"this needs the role accountant"}
	// 401 {"code":"UNAUTHORIZED","message":"there is no live session: sign in"}
}

func ExampleServer_SignIn() {
	auth, stop := start("")
	defer stop()

	login := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		email := "ada@example.com" // what your own check of the request has proved
		user, err := auth.EnsureUser(r.Context(), sojourn.NewUser{Email: email})
		if err == nil {
			_, err = auth.SignIn(w, r, sojourn.Login{UserID: user.ID})
		}
		if err != nil {
			auth.WriteError(w, r, err)
			return
		}
		http.Redirect(w, r, "/home", http.StatusSeeOther)
	})

	reply := serve(login, httptest.NewRequest(http.MethodPost, "/login", nil))
	for _, line := range reply.Header()["Set-Cookie"] {
		fmt.Println(must(http.ParseSetCookie(line)).Name)
	}
	// Output:
	// better-auth.session_token
	// sojourn_authed
}

func ExampleServer_Revoke() {
	auth, stop := start("")
	defer stop()
	ctx, ada := context.Background(), sojourn.NewUser{Email: "ada@example.com"}
	signedIn(auth, ada)
	userID := must(auth.EnsureUser(ctx, ada)).ID

	sessions := must(auth.Sessions(ctx, userID))
	fmt.Println(len(sessions), sessions[0].Kind)
	fmt.Println(auth.Revoke(ctx, userID, sessions[0].ID))
	fmt.Println(sojourn.Code(auth.Revoke(ctx, userID, sessions[0].ID)))
	// Output:
	// 1 cookie
	// <nil>
	// SESSION_NOT_FOUND
}

func ExampleServer_Resolve() {
	auth, stop := start(`
tables:
  - name: notes
    rowLevelPermissions:
      read: {when: {field: author, operator: eq, value: $currentUser.id}}
`)
	defer stop()

	notes := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		where, err := auth.Resolve(w, r, sojourn.Query{
			Table:  "notes",
			Filter: []sojourn.Predicate{{Field: "state", Operator: "eq", Value: "open"}},
		})
		if err != nil {
			auth.WriteError(w, r, err)
			return
		}
		// db.QueryContext(r.Context(), "SELECT body FROM notes WHERE "+where.SQL, where.Args...)
		fmt.Println(where.SQL, len(where.Args))
	})

	serve(auth.Require(sojourn.Rule{})(notes), signedIn(auth, sojourn.NewUser{Email: "ada@example.com"}))
	// Output: ("author"::text = $1 AND "state"::text = $2) 2
}
