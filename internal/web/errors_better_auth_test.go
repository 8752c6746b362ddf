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
	n.Client().Post("/api/v1/login", wrong).Has("message", "the email or the password is wrong").Has("hint", nil)

	// Better Auth has no message for a code of sojourn's own.
	off := n.Client().Post("/api/auth/sign-in/anonymous", nil).Refused(http.StatusBadRequest, "METHOD_DISABLED")
	if !strings.Contains(off.Text("message"), "auth.strategies") {
		t.Errorf("the message does not say what to do: %s", off.Body)
	}
}

func TestDeleteUserCanBeTurnedOff(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: "auth: {deleteUser: false}"})
	ada := n.SignUp("ada@example.com")
	reply := ada.Post("/api/auth/delete-user", apptest.JSON{"password": apptest.Password}).Refused(http.StatusNotFound, "NOT_FOUND")
	if !strings.Contains(reply.Text("hint"), "auth.deleteUser") {
		t.Errorf("the hint does not name the key: %s", reply.Body)
	}
	ada.Session()
}

func TestAUserWithNoPasswordIsToldSo(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	ada := n.Browser(n.NewUser("ada@example.com"))
	ada.Post("/api/auth/change-password", apptest.JSON{"currentPassword": "a guess", "newPassword": apptest.Password}).
		Refused(http.StatusBadRequest, "CREDENTIAL_ACCOUNT_NOT_FOUND")
	ada.Post("/api/auth/delete-user", apptest.JSON{"password": "a guess"}).Refused(http.StatusBadRequest, "CREDENTIAL_ACCOUNT_NOT_FOUND")
	ada.Post("/api/auth/delete-user", nil).OK()
}

func TestGetSessionSendsAJWTOnlyIfConfiguredAndNeverForAJWT(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: "auth: {jwtHeader: true}"})
	ada := n.Browser(n.NewUser("ada@example.com"))
	jwt := ada.Session().Header.Get("Set-Auth-Jwt")
	if again := n.Bearer(jwt).Session().Has("user.email", "ada@example.com").Header.Get("Set-Auth-Jwt"); again != "" {
		t.Error("a JWT was traded for another")
	}
	off := n.Another(func(env *config.Env) { env.YAML = "" })
	if ada.On(off).Session().Header.Get("Set-Auth-Jwt") != "" {
		t.Error("the header is sent by default")
	}
}
