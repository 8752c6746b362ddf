// Package webhook posts events to the endpoints in the config, signed as Standard Webhooks says.
//
// Each endpoint has a stored position in the event log. A node claims the events after it, and
// sends them. A moment later it moves the position, and in the same transaction stores the deliveries
// that have not succeeded yet. Those stay stored until the endpoint has accepted them.
package webhook

import (
	"cmp"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/eventtype"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	// requestTimeout is how long an endpoint has to answer.
	requestTimeout = 15 * time.Second

	// maxReplySize is how much of a reply is read, so that its connection can be used again.
	maxReplySize = 64 << 10
)

// Endpoint is one webhook of the config.
type Endpoint struct {
	ID     string   `json:"id"`
	URL    string   `json:"url"` // without the password and the query, which may be secret
	Events []string `json:"events"`

	fullURL   string
	key       []byte
	transport *http.Transport // It follows no redirect, as an http.Client would.
}

// NewEndpoints prepares the webhooks of a config. Each has its own connections, so none can delay another.
func NewEndpoints(hooks []config.Webhook) ([]*Endpoint, error) {
	var endpoints []*Endpoint
	for i, hook := range hooks {
		key, err := hook.Key()
		if err != nil {
			return nil, fmt.Errorf("webhooks[%d].secret: %w", i, err)
		}
		parsed, err := url.Parse(hook.URL)
		if err != nil {
			return nil, fmt.Errorf("webhooks[%d].url cannot be read", i)
		}
		shown := url.URL{Scheme: parsed.Scheme, Host: parsed.Host, Path: parsed.Path}
		endpoints = append(endpoints, &Endpoint{
			ID: secret.Hash(hook.URL)[:16], URL: shown.String(), Events: hook.Events,
			fullURL: hook.URL, key: key,
			transport: &http.Transport{
				Proxy: http.ProxyFromEnvironment, ForceAttemptHTTP2: true, DisableCompression: true,
				MaxIdleConnsPerHost: sendersPerEndpoint, IdleConnTimeout: 30 * time.Second, TLSHandshakeTimeout: requestTimeout,
			},
		})
	}
	return endpoints, nil
}

func (e *Endpoint) wants(eventType string) bool {
	return slices.ContainsFunc(e.Events, func(pattern string) bool { return eventtype.Matches(pattern, eventType) })
}

// payload is the body of an event's delivery.
type payload struct{ *audit.Event }

func (p payload) WriteJSON(o *value.Object) {
	o.String("type", p.Type)
	o.Time("timestamp", p.At)
	o.Object("data", p.Event)
}

// sign returns the header webhook-signature.
func (e *Endpoint) sign(id, timestamp, body string) string {
	mac := hmac.New(sha256.New, e.key)
	mac.Write([]byte(id + "." + timestamp + "." + body))
	return "v1," + base64.StdEncoding.EncodeToString(mac.Sum(nil))
}

var errTimeout = fmt.Errorf("the endpoint did not answer within %s", requestTimeout)

// post makes one attempt. Its error is fit to be stored and shown: it holds neither the URL nor the reply's body.
func (e *Endpoint) post(ctx context.Context, id, body string, now time.Time) error {
	ctx, cancel := context.WithTimeoutCause(ctx, requestTimeout, errTimeout)
	defer cancel()
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, e.fullURL, strings.NewReader(body))
	if err != nil {
		return errors.New("the endpoint's URL cannot be read")
	}
	timestamp := strconv.FormatInt(now.Unix(), 10)
	req.Header = http.Header{
		"Content-Type": {"application/json"}, "User-Agent": {"sojourn"},
		"Webhook-Id": {id}, "Webhook-Timestamp": {timestamp}, "Webhook-Signature": {e.sign(id, timestamp, body)},
		"Idempotency-Key": nil, // This is not sent. It lets net/http repeat a request whose idle connection the endpoint had just closed.
	}
	if user := req.URL.User; user != nil {
		password, _ := user.Password()
		req.SetBasicAuth(user.Username(), password)
	}
	res, err := e.transport.RoundTrip(req)
	if err != nil {
		return cmp.Or(context.Cause(ctx), err)
	}
	defer res.Body.Close()
	_, _ = io.Copy(io.Discard, io.LimitReader(res.Body, maxReplySize))
	switch res.StatusCode / 100 {
	case 2:
		return nil
	case 3:
		return fmt.Errorf("the endpoint answered %d, and redirects are not followed", res.StatusCode)
	default:
		return fmt.Errorf("the endpoint answered %d", res.StatusCode)
	}
}

// TestEvent is the type of the event that SendTest posts. It is never in the log.
const TestEvent = "webhook.test"

// SendTest posts a test event once, whichever events the endpoint has asked for.
func (e *Endpoint) SendTest(ctx context.Context, actor audit.Actor) error {
	now := time.Now()
	event := audit.Event{ID: value.NewID(), At: value.TimeOf(now), Type: TestEvent, Actor: actor}
	return e.post(ctx, event.ID, string(new(value.Object).Encode(payload{&event})), now)
}
