package doctor

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/config"
)

type answer func(http.ResponseWriter)

func (a answer) RoundTrip(*http.Request) (*http.Response, error) {
	w := httptest.NewRecorder()
	a(w)
	return w.Result(), nil
}

func TestSaysWhyBrowsersWouldNotBind(t *testing.T) {
	const listed = `{"registering_origins": ["https://auth.acme.test"]}`
	for _, test := range []struct{ baseURL, domain, file, want string }{
		{"http://localhost:8080", "", "", "only over https"},
		{"https://auth.acme.test", "", "", "bind their sessions"},
		{"https://auth.acme.test", "acme.test", "<html>", "unless https://acme.test/.well-known/device-bound-sessions lists"},
		{"https://auth.acme.test", "acme.test", listed, "bind their sessions"},
	} {
		cfg, err := config.Load(config.Env{BaseURL: test.baseURL, YAML: "session: {binding: optional}"})
		if err != nil {
			t.Fatal(err)
		}
		cfg.CookieDomain = test.domain
		var r Report
		r.checkBinding(t.Context(), cfg, &http.Client{Transport: answer(func(w http.ResponseWriter) { fmt.Fprint(w, test.file) })})
		if said, _ := json.Marshal(r); !strings.Contains(string(said), test.want) {
			t.Errorf("%+v: the report is %s", test, said)
		}
	}
}
