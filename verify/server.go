package verify

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4"
)

const (
	requestTimeout = 5 * time.Second
	maxReplySize   = 1 << 20
)

// server makes the requests that a Verifier needs.
type server struct {
	url, realm, key string
	client          *http.Client
}

func (s *server) keys(ctx context.Context) (jose.JSONWebKeySet, error) {
	var set jose.JSONWebKeySet
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, s.url+"/.well-known/jwks.json", nil)
	if err != nil {
		return set, err
	}
	err = s.do(req, &set)
	return set, err
}

func (s *server) introspect(ctx context.Context, token string) (payload, error) {
	address := s.url + "/api/v1/introspect"
	if s.realm != "" {
		address += "?realm=" + url.QueryEscape(s.realm)
	}
	form := url.Values{"token": {token}}.Encode()
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, address, strings.NewReader(form))
	if err != nil {
		return payload{}, err
	}
	req.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	req.Header.Set("Authorization", "Bearer "+s.key)

	var reply struct {
		Active bool `json:"active"`
		payload
	}
	if err := s.do(req, &reply); err != nil {
		return payload{}, err
	}
	if !reply.Active {
		return payload{}, invalid("the server says that it is not active")
	}
	reply.fields = appFields(token)
	return reply.payload, nil
}

func (s *server) do(req *http.Request, reply any) error {
	ctx, cancel := context.WithTimeout(req.Context(), requestTimeout)
	defer cancel()
	res, err := s.client.Do(req.WithContext(ctx))
	if err != nil {
		return fmt.Errorf("verify: %w", err)
	}
	defer res.Body.Close()
	body, err := io.ReadAll(io.LimitReader(res.Body, maxReplySize))
	if err == nil && res.StatusCode != http.StatusOK {
		err = fmt.Errorf("status %d: %.200q", res.StatusCode, body)
	}
	if err == nil {
		err = json.Unmarshal(body, reply)
	}
	if err != nil {
		return fmt.Errorf("verify: %s %s: %w", req.Method, req.URL.Redacted(), err)
	}
	return nil
}
