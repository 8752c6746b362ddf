package web

import (
	"bytes"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"regexp"
	"testing"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

func FuzzNestingAgreesWithTheJSONDecoder(f *testing.F) {
	f.Add([]byte(`{"a": [1, {"b\"[": "\\"}], "c": "}}"}`))
	f.Fuzz(func(t *testing.T, body []byte) {
		got, want := nesting(body), 0
		decoder := json.NewDecoder(bytes.NewReader(body))
		decoder.UseNumber()
		for depth := 0; ; want = max(want, depth) {
			token, err := decoder.Token()
			if err != nil {
				break
			}
			switch token {
			case json.Delim('['), json.Delim('{'):
				depth++
			case json.Delim(']'), json.Delim('}'):
				depth--
			}
		}
		if got < want || (got > want && json.Valid(body)) {
			t.Errorf("nesting is %d, and the decoder went %d deep", got, want)
		}
	})
}

func FuzzBadBodyIsTheCallersFault(f *testing.F) {
	f.Add([]byte("\uFEFF" + `{"realm": "main", "name": "a", "for": "1d", "at": "2030-01-01T00:00:00Z", "list": [null]}`))
	f.Add([]byte(`name=a`))
	f.Fuzz(func(t *testing.T, body []byte) {
		c := &Call{W: httptest.NewRecorder(), R: httptest.NewRequest(http.MethodPost, "/", bytes.NewReader(body))}
		var dest struct {
			Name value.Optional[string] `json:"name"`
			For  value.Duration         `json:"for"`
			At   value.Time             `json:"at"`
			List value.List             `json:"list"`
		}
		_, err := c.takeRealmFromBody()
		if err == nil {
			err = c.decodeJSON(&dest, true)
		}
		if err != nil && (fault.As(err) == nil || statuses[fault.As(err).Kind] >= http.StatusInternalServerError) {
			t.Errorf("the error is not a refusal: %v", err)
		}
	})
}

// staysHome is how a browser would read a target that leads here or to a trusted origin, said without a URL parser.
var staysHome = regexp.MustCompile(`^(?i:/$|/[^/\\\t\r\n]|https://(auth\.example\.com|[^/\\?#@:]*\.apps\.example)(:443)?($|[/?#])|myapp:)`)

func FuzzRedirectStaysOnTrustedOrigins(f *testing.F) {
	for _, seed := range []string{"/home", "//other.test", "/\t/other.test", "https://auth.example.com@other.test", "https://a.apps.example:443/x", "https://other.test#.apps.example", "myapp://done"} {
		f.Add(seed)
	}
	cfg, err := config.Load(config.Env{BaseURL: "https://auth.example.com", YAML: `trustedOrigins: ["https://*.apps.example", "myapp://"]`})
	if err != nil {
		f.Fatal(err)
	}
	site := &Site{Services: Services{Config: cfg}}
	f.Fuzz(func(t *testing.T, target string) {
		if target != "" && site.CheckCallback(target) == nil && !staysHome.MatchString(target) {
			t.Errorf("%q is accepted", target)
		}
	})
}
