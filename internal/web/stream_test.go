package web_test

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/web"
)

func TestEventStreamEndsWhenItsClientLeavesOrTheServerStops(t *testing.T) {
	for name, own := range map[string]bool{"sojourn's own server": true, "an app's server": false} {
		t.Run(name, func(t *testing.T) {
			n := apptest.Start(t, config.Env{})
			ended := make(chan struct{}, 1)
			web.Handle(n.Site.Group(web.Group{}), web.Route{Pattern: "GET /stream", Access: web.Anyone},
				func(*web.Call, web.None) (web.EventStream, error) {
					return func(ctx context.Context, send func([]byte) error) {
						_ = send([]byte("data: 1\n\n"))
						<-ctx.Done()
						ended <- struct{}{}
					}, nil
				})
			server := httptest.NewUnstartedServer(n.Handler)
			if own {
				server.Config.BaseContext = web.OwnServer
			}
			server.Start()
			defer server.Close()
			open := func(method string) *http.Response {
				req, _ := http.NewRequestWithContext(t.Context(), method, server.URL+"/stream", nil)
				res, err := server.Client().Do(req)
				if err != nil || res.Header.Get("Content-Type") != "text/event-stream" {
					t.Fatalf("no stream: %v, %v", res, err)
				}
				return res
			}

			open(http.MethodHead).Body.Close()
			<-ended

			leaving := open(http.MethodGet)
			if takenOver := leaving.Close && leaving.TransferEncoding == nil; takenOver != own {
				t.Errorf("the connection was taken over: %v", takenOver)
			}
			leaving.Body.Close()
			<-ended

			staying := open(http.MethodGet)
			defer staying.Body.Close()
			n.Site.Drain()
			if body, err := io.ReadAll(staying.Body); string(body) != "data: 1\n\n" || err != nil {
				t.Errorf("the stream held %q: %v", body, err)
			}
		})
	}
}
