package api

import (
	"cmp"
	"encoding/json"
	"errors"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

const modulesKey = "modules"

func mountTenantConfig(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET /api/v1/tenants/{id}/config", ID: "getTenantConfig", Access: web.TenantAdmin,
		Summary: "Get the policy of a tenant's new sessions"}, getConfig)
	web.Handle(g, web.Route{Pattern: "PATCH /api/v1/tenants/{id}/config", ID: "updateTenantConfig", Access: web.TenantAdmin,
		Summary: "Change that policy; null restores a default"}, patchConfig)
}

type tenantConfig struct {
	policy.Policy                       // as it applies in the request's realm
	RequireSecondFactor bool            `json:"requireSecondFactor"`
	Modules             value.List      `json:"modules"`
	Overrides           policy.Override `json:"overrides" doc:"What has been set for this tenant."`
	SetByTenant         value.List      `json:"setByTenant" doc:"The keys of overrides that its own admins set. These are held to the server's values."`
}

func showConfig(c *web.Call, config *org.Config) *tenantConfig {
	modules, _ := config.Modules.Names() // A damaged list is empty, here as in sessions.
	set := config.Policy
	return &tenantConfig{set.Over(c.Realm.Policy), set.RequireSecondFactor, modules, set.Override, set.SetByTenant}
}

func getConfig(c *web.Call, in byID) (*tenantConfig, error) {
	if _, err := c.Operator.Reach(in.ID); err != nil {
		return nil, err
	}
	config, err := org.GetConfig(c.Context(), c.DB, in.ID)
	if err != nil {
		return nil, err
	}
	return showConfig(c, config), nil
}

// patchConfigInput keeps the body as it came, since a null differs from a key
// that is left out. The other fields only describe the keys.
type patchConfigInput struct {
	byID
	policy.Override
	RequireSecondFactor *bool     `json:"requireSecondFactor"`
	Modules             *[]string `json:"modules"`

	patch policy.Patch
}

func (in *patchConfigInput) UnmarshalJSON(body []byte) error { return json.Unmarshal(body, &in.patch) }

func patchConfig(c *web.Call, in patchConfigInput) (*tenantConfig, error) {
	tenantID, patch, o := in.ID, in.patch, c.Operator
	if _, err := o.Reach(tenantID); err != nil {
		return nil, err
	}
	changes := audit.Detail{}
	for key, raw := range patch {
		changes[key] = string(raw)
	}
	rawModules, setsModules := patch[modulesKey]
	delete(patch, modulesKey)
	if err := mayPatch(c, o, patch, setsModules); err != nil {
		return nil, err
	}
	modules, err := parseModules(rawModules)
	if err != nil {
		return nil, err
	}
	config, err := db.Transact(c.Context(), c.DB, func(tx *db.Tx) (*org.Config, error) {
		config, err := org.LockConfig(c.Context(), tx, tenantID)
		if err != nil {
			return nil, err
		}
		if config.Policy, err = config.Policy.Patched(patch, !o.Global()); err != nil {
			return nil, err
		}
		if setsModules {
			config.Modules = modules
		}
		org.SaveConfig(tx, config)
		audit.Record(tx, audit.Event{Type: org.ConfigChanged, Actor: o.Actor, TenantID: value.Text(tenantID), Detail: changes})
		return config, nil
	})
	if err != nil {
		return nil, err
	}
	return showConfig(c, config), nil
}

// mayPatch checks the values, and holds a tenant's own admins to what is stricter than the server.
func mayPatch(c *web.Call, o web.Operator, patch policy.Patch, setsModules bool) error {
	asked, err := policy.Tenant{}.Patched(patch, false)
	if violation, ok := errors.AsType[*policy.Violation](err); ok {
		return fault.Field(violation.Key, "%s", violation.Problem)
	}
	if o.Global() {
		return nil
	}
	if setsModules {
		return fault.Forbidden.New("FORBIDDEN", "modules can only be set by a global admin or the service key")
	}
	if asked.RequireSecondFactor && !c.Caller.SecondFactor { // They would shut themselves out of this very route.
		return fault.Forbidden.New(session.ErrSecondFactorRequired.Code, "set up a second factor yourself before you require one of others")
	}
	// The tenant's config applies to its members of every realm.
	for _, realm := range c.Config.Realms {
		err = cmp.Or(err, asked.Within(realm.Policy))
	}
	if err != nil {
		return fault.Forbidden.New("POLICY_NOT_ALLOWED", "%v", err)
	}
	return nil
}

func parseModules(raw json.RawMessage) (org.Modules, error) {
	var names []string
	if raw != nil && json.Unmarshal(raw, &names) != nil {
		return "", fault.Field(modulesKey, "must be a list of names")
	}
	return org.NewModules(names)
}
