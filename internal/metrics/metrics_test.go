package metrics_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/metrics"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func wantLines(t *testing.T, text string, lines ...string) {
	t.Helper()
	for _, line := range lines {
		if !strings.Contains(text, "\n"+line+"\n") {
			t.Errorf("no line %s in:\n%s", line, text)
		}
	}
}

func TestMetricsCountRequestsAndSessions(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		ada := n.NewUser("ada@example.com")
		browser, phone := n.Browser(ada), n.Login(ada).Text("session.id")
		browser.Session()
		browser.With("Origin", n.URL).Session()
		n.Service().Delete("/api/v1/sessions/" + phone).OK()
		n.Client().Get("/api/auth/list-sessions").Is(http.StatusUnauthorized)
		n.Client().Get("/made/up").Is(http.StatusNotFound)

		const requests = "sojourn_http_request_duration_seconds_count"
		text := n.Service().Get("/metrics").OK().Body
		wantLines(t, text,
			requests+`{route="GET /api/auth/get-session",status="200"} 2`,
			requests+`{route="GET /api/auth/list-sessions",status="401"} 1`,
			requests+`{route="other",status="404"} 1`,
			`sojourn_database_up 1`, `sojourn_sessions 1`, `sojourn_sessions_ended_last_hour{reason="MANUAL_REVOKE"} 1`)
		if strings.Contains(text, phone) {
			t.Error("a path's id became a label")
		}

		n.Clock.Advance(8 * 24 * time.Hour)
		wantLines(t, n.Service().Get("/metrics").OK().Body, `sojourn_sessions 0`, `sojourn_sessions_awaiting_sweep 1`)
	})
}

func TestMetricsAreOpenOnlyOnTheirOwnAddress(t *testing.T) {
	address := fmt.Sprint("127.0.0.1:", testkit.FreePort(t))
	n := apptest.Start(t, config.Env{MetricsListen: address})
	n.Client().Get("/metrics").Is(http.StatusUnauthorized)
	n.Bearer(apptest.IntrospectionKey).Get("/metrics").Is(http.StatusUnauthorized)
	n.Browser(n.NewUser("ada@example.com")).Get("/metrics").Is(http.StatusForbidden)

	for path, want := range map[string]string{"/metrics": "sojourn_sessions 1", "/api/auth/ok": "404"} {
		res, err := http.Get("http://" + address + path)
		if err != nil {
			t.Fatal(err)
		}
		body, _ := io.ReadAll(res.Body)
		res.Body.Close()
		if !strings.Contains(string(body), want) {
			t.Errorf("%s answered %s", path, body)
		}
	}
}

func TestAnOutageIsNotReportedAsNoSessions(t *testing.T) {
	pg := testkit.StartPostgres(t)
	n := apptest.Start(t, config.Env{DatabaseURL: pg.URL})
	pg.Stop()
	text := n.Service().Get("/metrics").OK().Body
	if wantLines(t, text, "sojourn_database_up 0"); strings.Contains(text, "sojourn_sessions") {
		t.Errorf("sessions were counted with no database:\n%s", text)
	}
}

func BenchmarkMeasure(b *testing.B) {
	handler := metrics.New(nil, nil).Measure(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusOK) }))
	w, r := httptest.NewRecorder(), &http.Request{Pattern: "GET /api/auth/get-session"}
	b.ReportAllocs()
	for b.Loop() {
		handler.ServeHTTP(w, r)
	}
}
