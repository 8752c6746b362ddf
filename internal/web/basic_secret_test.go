package web_test

import (
	"encoding/base64"
	"net/http"
	"net/url"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
)

func TestIntrospectionTakesABasicSecretEncodedOrNot(t *testing.T) {
	const key = "q+Zx/0123456789abcdefghijklmnopqrstuvwxyz+A=" // as openssl rand -base64 writes one
	n := apptest.Start(t, config.Env{IntrospectionKey: key})
	token := n.Login(n.NewUser("ada@example.test")).Text("accessToken")
	for secret, status := range map[string]int{key: http.StatusOK, url.QueryEscape(key): http.StatusOK, "%zz": http.StatusUnauthorized} {
		n.Client().With("Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte("api:"+secret))).
			Post("/api/v1/introspect", apptest.JSON{"token": token}).Is(status)
	}
}
