package apptest

import (
	"maps"
	"net/http"
	"sync"
)

// SessionCookie is the main realm's, where BaseURL is not https.
const SessionCookie = "better-auth.session_token"

// SignUp makes a user with Password, and returns their browser.
func (n *Node) SignUp(email string) *Client {
	n.t.Helper()
	c := n.Client()
	c.Post("/api/auth/sign-up/email", JSON{"email": email, "password": Password, "name": "Test User"}).OK()
	return c
}

// SignIn returns another browser of a user who has Password.
func (n *Node) SignIn(email string) *Client {
	n.t.Helper()
	c := n.Client()
	c.Post("/api/auth/sign-in/email", JSON{"email": email, "password": Password}).OK()
	return c
}

// NewUser makes a user through the management API and returns their id. With no password it is quick.
func (n *Node) NewUser(email string, fields ...JSON) string {
	n.t.Helper()
	return n.Service().Post("/api/v1/users", merge(JSON{"email": email}, fields)).Is(http.StatusCreated).Text("id")
}

// NewTenant makes a tenant with members, given as user id to role, and returns its id.
func (n *Node) NewTenant(name string, members map[string]string) string {
	n.t.Helper()
	id := n.Service().Post("/api/v1/tenants", JSON{"name": name}).Is(http.StatusCreated).Text("id")
	for userID, role := range members {
		n.Service().Do(http.MethodPut, "/api/v1/tenants/"+id+"/members/"+userID, JSON{"role": role}).OK()
	}
	return id
}

// Browser opens a cookie session for a user without the cost of a password, and returns the device that holds it.
func (n *Node) Browser(userID string, fields ...JSON) *Client {
	n.t.Helper()
	var opened struct{ SetCookie []string }
	n.Service().Post("/api/v1/sessions", merge(JSON{"userId": userID, "kind": "cookie"}, fields)).Is(http.StatusCreated).Decode(&opened)
	c := n.Client()
	for _, line := range opened.SetCookie {
		cookie, err := http.ParseSetCookie(line)
		if err != nil {
			n.t.Fatal(err)
		}
		c.keep(cookie)
	}
	return c
}

// Login opens a token session likewise. The reply has accessToken, refreshToken and session.
func (n *Node) Login(userID string, fields ...JSON) *Reply {
	n.t.Helper()
	return n.Service().Post("/api/v1/sessions", merge(JSON{"userId": userID, "kind": "token"}, fields)).Is(http.StatusCreated)
}

// Record returns what management knows of a session.
func (n *Node) Record(sessionID string) *Reply {
	n.t.Helper()
	return n.Service().Get("/api/v1/sessions/" + sessionID).OK()
}

// Session returns get-session in the main realm, and stops the test if that is null.
func (c *Client) Session() *Reply {
	c.node.t.Helper()
	reply := c.Get("/api/auth/get-session").OK()
	if reply.Text("session.id") == "" {
		c.node.t.Fatalf("get-session is %s, want a session", reply.Body)
	}
	return reply
}

// Ended stops the test unless the device's session, in the main realm, has ended for this reason.
func (c *Client) Ended(reason string) {
	c.node.t.Helper()
	c.Copy().Get("/api/auth/get-session").OK().Has("", nil)
	c.Copy().Get("/api/auth/list-sessions").Refused(http.StatusUnauthorized, "UNAUTHORIZED").Has("reason", reason)
}

// Race starts count requests at the same moment, and returns their replies by status.
func Race(count int, send func(i int) *Reply) map[int][]*Reply {
	var (
		running sync.WaitGroup
		start   = make(chan struct{})
		replies = make([]*Reply, count)
	)
	for i := range count {
		running.Go(func() {
			<-start
			replies[i] = send(i)
		})
	}
	close(start)
	running.Wait()
	byStatus := map[int][]*Reply{}
	for _, reply := range replies {
		byStatus[reply.Status] = append(byStatus[reply.Status], reply)
	}
	return byStatus
}

func merge(body JSON, more []JSON) JSON {
	for _, fields := range more {
		maps.Copy(body, fields)
	}
	return body
}
