package web_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
)

func TestBetterAuthsRoutesUseItsMessageAndMoveOursToTheHint(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: "realms: [{name: client, basePath: /api/client-auth, cookiePrefix: client}]"})
	wrong := apptest.JSON{"email": "ada@example.com", "password": "not the password"}
	for _, base := range []string{"/api/auth", "/api/client-auth"} {
		n.Client().Post(base+"/sign-in/email", wrong).Refused(http.StatusUnauthorized, "INVALID_EMAIL_OR_PASSWORD").
			Has("message", "Invalid email or password").Has("hint", "the email or the password is wrong")
	}
	n.Client().Post("/api/v1/login", wrong).Has("message", "the email or the password is wrong").Lacks("hint")

	// Better Auth has no message for a code of sojourn's own.
	off := n.Client().Post("/api/auth/sign-in/anonymous", nil).Refused(http.StatusBadRequest, "METHOD_DISABLED")
	if !strings.Contains(off.Text("message"), "auth.strategies") {
		t.Errorf("the message does not say what to do: %s", off.Body)
	}
}

func TestAUserWithNoPasswordIsToldSo(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	ada := n.Browser(n.NewUser("ada@example.com"))
	ada.Post("/api/auth/change-password", apptest.JSON{"currentPassword": "a guess", "newPassword": apptest.Password}).
		Refused(http.StatusBadRequest, "CREDENTIAL_ACCOUNT_NOT_FOUND")
	ada.Post("/api/auth/delete-user", apptest.JSON{"password": "a guess"}).Refused(http.StatusBadRequest, "CREDENTIAL_ACCOUNT_NOT_FOUND")
	ada.Post("/api/auth/delete-user", nil).OK()
}
