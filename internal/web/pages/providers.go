package pages

import (
	"slices"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

// provider is an identity provider as a button shows it.
type provider struct {
	ID, Name string
	IsPreset bool
}

// Icon tells a company's provider from one where people have personal accounts.
func (p provider) Icon() string {
	if p.IsPreset {
		return "user"
	}
	return "building"
}

func providerName(id string) string {
	if id == config.GitHub {
		return "GitHub"
	}
	return capitalize(id)
}

// linkedAccount is a row of the account page: a link, or a provider that can be linked.
type linkedAccount struct {
	provider
	AccountID string // empty if it is not linked
	LinkedAt  value.Time
	IsLast    bool // It is the user's only account, which cannot be removed.
}

// linkedAccounts lists a user's links, then the presets that they have not linked.
// A company's provider is not offered, as it is meant for that company's staff alone.
func linkedAccounts(c *web.Call, u *user.User, providers []provider) ([]linkedAccount, error) {
	accounts, err := sso.Accounts(c.Context(), c.DB, u)
	if err != nil {
		return nil, err
	}
	var rows []linkedAccount
	for _, a := range accounts {
		if a.ProviderID == sso.PasswordProvider {
			continue
		}
		row := linkedAccount{provider{ID: a.ProviderID, Name: providerName(a.ProviderID)}, a.ID, a.CreatedAt, len(accounts) == 1}
		if i := slices.IndexFunc(providers, func(p provider) bool { return p.ID == a.ProviderID }); i >= 0 {
			row.provider = providers[i]
		}
		rows = append(rows, row)
	}
	for _, p := range providers {
		if p.IsPreset && !slices.ContainsFunc(rows, func(row linkedAccount) bool { return row.ID == p.ID }) {
			rows = append(rows, linkedAccount{provider: p})
		}
	}
	return rows, nil
}
