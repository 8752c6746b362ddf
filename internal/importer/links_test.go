package importer_test

import (
	"testing"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
)

func TestImportedSocialLinkSignsInAndStaysUnlinked(t *testing.T) {
	microsoft := ssotest.StartLocal(t, config.Microsoft)
	eachMove(t, "auth:\n  strategies:\n    - type: emailAndPassword"+microsoft.Strategy(), func(_ *testing.T, m *move) {
		m.user("ada")
		m.put("account", fields{"id": "link", "userId": "ada", "providerId": "microsoft", "accountId": "object-1", "scope": "openid,User.Read"})
		m.carry()
		token := microsoft.Token(ssotest.Claims{"sub": "pairwise", "tid": ssotest.AcmeTenant, "oid": "object-1"})
		m.Client().Post("/api/v1/login/id-token", fields{"provider": "microsoft", "idToken": fields{"token": token}}).OK().Has("user.id", "ada")

		m.carry()
		const accounts = "/api/v1/users/ada/accounts"
		listed := m.Service().Get(accounts).OK().Has("accounts.#", 1).Has("accounts.0.accountId", "object-1").Has("accounts.0.scopes", "[openid User.Read]")
		m.Service().Delete(accounts + "/" + listed.Text("accounts.0.id")).Is(204)
		m.carry()
		m.has(0, "sso_accounts")
	})
}
