package apptest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

// JSON is a request's body.
type JSON = map[string]any

// Client is one device. It keeps cookies, Secure or not, and follows no redirect.
type Client struct {
	Header http.Header // sent with every request

	node    *Node
	mu      sync.Mutex
	cookies map[string]string
}

// Client returns a device with no cookies.
func (n *Node) Client() *Client {
	return &Client{Header: http.Header{}, node: n, cookies: map[string]string{}}
}

// Bearer returns a device that sends a credential in the Authorization header.
func (n *Node) Bearer(credential string) *Client {
	return n.Client().With("Authorization", "Bearer "+credential)
}

// Service returns the back end that holds the service key.
func (n *Node) Service() *Client { return n.Bearer(n.Config.ServiceKey) }

// On returns a copy of the device, cookies and all, that talks to a node.
func (c *Client) On(n *Node) *Client {
	return &Client{Header: c.Header.Clone(), node: n, cookies: c.Cookies()}
}

// Copy returns a second device with the same cookies, which shows what the server forgot and not the jar.
func (c *Client) Copy() *Client { return c.On(c.node) }

// With returns a copy that sends one more header.
func (c *Client) With(name, value string) *Client {
	clone := c.Copy()
	clone.Header.Set(name, value)
	return clone
}

// Cookies returns a copy of the jar.
func (c *Client) Cookies() map[string]string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return maps.Clone(c.cookies)
}

// SetCookie puts a cookie in the jar.
func (c *Client) SetCookie(name, value string) {
	c.keep(&http.Cookie{Name: name, Value: value})
}

func (c *Client) keep(cookie *http.Cookie) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.cookies[cookie.Name] = cookie.Value; cookie.MaxAge < 0 {
		delete(c.cookies, cookie.Name)
	}
}

// Get is Do for GET.
func (c *Client) Get(path string) *Reply { return c.Do(http.MethodGet, path, nil) }

// Post is Do for POST.
func (c *Client) Post(path string, body any) *Reply { return c.Do(http.MethodPost, path, body) }

// Delete is Do for DELETE.
func (c *Client) Delete(path string) *Reply { return c.Do(http.MethodDelete, path, nil) }

var transport = &http.Client{
	Timeout:       2 * time.Minute,
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

// Do sends a request, from any goroutine. A string body goes as it is; any other but nil as JSON.
func (c *Client) Do(method, path string, body any) *Reply {
	reply := &Reply{t: c.node.t, request: method + " " + path}
	if err := c.send(reply, method, path, body); err != nil {
		c.node.t.Errorf("%s: %v", reply.request, err)
	}
	return reply
}

func (c *Client) send(reply *Reply, method, path string, body any) (err error) {
	header := c.Header.Clone()
	var data []byte
	if text, ok := body.(string); ok {
		data = []byte(text)
	} else if body != nil {
		header.Set("Content-Type", "application/json")
		if data, err = json.Marshal(body); err != nil {
			return err
		}
	}
	req, err := http.NewRequest(method, c.node.URL+path, bytes.NewReader(data))
	if err != nil {
		return err
	}
	req.Header = header
	for name, value := range c.Cookies() {
		req.AddCookie(&http.Cookie{Name: name, Value: value})
	}
	res, err := transport.Do(req)
	if err != nil {
		return err
	}
	defer res.Body.Close()
	data, err = io.ReadAll(res.Body)
	reply.Status, reply.Header, reply.Body, reply.Cookies = res.StatusCode, res.Header, string(data), map[string]*http.Cookie{}
	for _, cookie := range res.Cookies() {
		reply.Cookies[cookie.Name] = cookie
		c.keep(cookie)
	}
	return err
}

// Reply is a response that has been read.
type Reply struct {
	Status  int
	Header  http.Header
	Body    string
	Cookies map[string]*http.Cookie // those that it sets or clears

	t       testing.TB
	request string
}

// Is stops the test unless the reply has this status.
func (r *Reply) Is(status int) *Reply {
	r.t.Helper()
	if r.Status != status {
		r.t.Fatalf("%s: status %d, want %d: %s", r.request, r.Status, status, r.Body)
	}
	return r
}

// OK stops the test unless the status is 200.
func (r *Reply) OK() *Reply {
	r.t.Helper()
	return r.Is(http.StatusOK)
}

// Refused stops the test unless the reply is an error with this status and code.
func (r *Reply) Refused(status int, code string) *Reply {
	r.t.Helper()
	if r.Is(status).Has("code", code); r.Text("message") == "" {
		r.t.Fatalf("%s: the error has no message: %s", r.request, r.Body)
	}
	return r
}

// Has stops the test unless the value at a path prints as want does. A nil want is null, which differs from a missing value.
func (r *Reply) Has(path string, want any) *Reply {
	r.t.Helper()
	got, found := r.lookUp(path)
	if !found {
		r.t.Fatalf("%s: %s is missing, want %v: %s", r.request, path, want, r.Body)
	}
	if fmt.Sprint(got) != fmt.Sprint(want) {
		r.t.Fatalf("%s: %s is %v, want %v: %s", r.request, path, got, want, r.Body)
	}
	return r
}

// Lacks stops the test if there is a value at a path, even null.
func (r *Reply) Lacks(path string) *Reply {
	r.t.Helper()
	if _, found := r.lookUp(path); found || !json.Valid([]byte(r.Body)) {
		r.t.Fatalf("%s: want JSON without %s: %s", r.request, path, r.Body)
	}
	return r
}

// Value returns the JSON at a path such as "sessions.0.id", or nil. "" is the whole body, and "#" a list's length.
func (r *Reply) Value(path string) any {
	value, _ := r.lookUp(path)
	return value
}

func (r *Reply) lookUp(path string) (value any, found bool) {
	decoder := json.NewDecoder(strings.NewReader(r.Body))
	decoder.UseNumber()
	found = decoder.Decode(&value) == nil
	for step := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '.' }) {
		object, _ := value.(JSON)
		list, isList := value.([]any)
		value, found = object[step]
		if i, err := strconv.Atoi(step); err == nil && i < len(list) {
			value, found = list[i], true
		} else if isList && step == "#" {
			value, found = len(list), true
		}
	}
	return value, found
}

// Text returns the string at a path, or "".
func (r *Reply) Text(path string) string {
	text, _ := r.Value(path).(string)
	return text
}

// Decode reads the body into dest.
func (r *Reply) Decode(dest any) {
	r.t.Helper()
	if err := json.Unmarshal([]byte(r.Body), dest); err != nil {
		r.t.Fatalf("%s: %v: %s", r.request, err, r.Body)
	}
}
