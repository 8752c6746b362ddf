package openapi

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
)

func (t tour) linkedAccounts(provider *ssotest.Local) {
	const email = "linked@example.com"
	claims := ssotest.Claims{"sub": "1", "email": email, "email_verified": true}
	provider.SignInAs(ssotest.Person{Claims: claims})
	idToken := func() JSON { return JSON{"provider": "oidc", "idToken": JSON{"token": provider.Token(claims)}} }
	id := t.NewUser(email, JSON{"password": apptest.Password})

	c := t.Browser(id)
	c.Post("/api/auth/link-social", idToken()).OK()
	t.Client().Post("/api/auth/sign-in/social", idToken()).OK()
	t.Client().Post("/api/v1/login/id-token", idToken()).OK()

	// A link by redirect, as an Expo app makes it, brings the provider's tokens.
	address := c.Post("/api/auth/link-social", JSON{"provider": "oidc", "callbackURL": "example-app://done"}).OK().Text("url")
	browser := t.Client()
	browser.Get("/api/auth/expo-authorization-proxy?authorizationURL=" + url.QueryEscape(address)).Is(http.StatusFound)
	atProvider := http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	res, err := atProvider.Get(address)
	if err != nil {
		t.t.Fatal(err)
	}
	res.Body.Close()
	_, answer, _ := strings.Cut(res.Header.Get("Location"), "?")
	byForm := browser.With("Content-Type", "application/x-www-form-urlencoded")
	byForm.Post("/api/auth/callback/oidc", answer).Is(http.StatusFound)
	byForm.Post("/api/auth/sso/callback/oidc", answer).Is(http.StatusFound) // This one leads to an error, as the answer is spent.

	accounts := c.Get("/api/auth/list-accounts").OK()
	password, link := accounts.Text("0.id"), accounts.Text("1.id")
	c.Post("/api/auth/get-access-token", JSON{"accountId": link}).OK()
	c.Post("/api/auth/refresh-token", JSON{"accountId": link}).OK()
	c.Get("/api/auth/account-info?accountId=" + link).OK()
	c.Post("/api/auth/unlink-account", JSON{"accountId": password}).OK()
	t.Service().Get("/api/v1/users/" + id + "/accounts").OK()
	t.Service().Delete("/api/v1/users/" + id + "/accounts/" + link).Is(http.StatusNoContent)

	logout := provider.Token(ssotest.Claims{"sub": "1", "events": JSON{"http://schemas.openid.net/event/backchannel-logout": JSON{}}})
	byForm.Post("/api/auth/sso/backchannel-logout/oidc", "logout_token="+logout).OK()
}
