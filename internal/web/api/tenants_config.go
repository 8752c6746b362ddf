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
	policy.Policy                 // as it applies in the request's realm
	Modules       value.List      `json:"modules"`
	Overrides     policy.Override `json:"overrides" doc:"What has been set for this tenant."`
}

func showConfig(c *web.Call, config *org.Config) *tenantConfig {
	modules, _ := config.Modules.Names() // A damaged list is empty, here as in sessions.
	return &tenantConfig{c.Realm.Policy.With(config.Policy), modules, config.Policy}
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
// that is left out. Override and Modules only describe the keys.
type patchConfigInput struct {
	byID
	policy.Override
	Modules *[]string `json:"modules"`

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
		if config.Policy, err = config.Policy.Patched(patch); err != nil {
			return nil, err
		}
		if setsModules {
			config.Modules = modules
		}
		org.SaveConfig(tx, config)
		audit.Record(tx, audit.Event{Type: "tenant.config_changed", Actor: o.Actor, TenantID: value.Text(tenantID), Detail: changes})
		return config, nil
	})
	if err != nil {
		return nil, err
	}
	return showConfig(c, config), nil
}

// mayPatch checks the values, and holds a tenant's own admins to what is stricter than the server.
func mayPatch(c *web.Call, o web.Operator, patch policy.Patch, setsModules bool) error {
	asked, err := policy.Override{}.Patched(patch)
	if violation, ok := errors.AsType[*policy.Violation](err); ok {
		return fault.Field(violation.Key, "%s", violation.Problem)
	}
	if o.Global() {
		return nil
	}
	if setsModules {
		return fault.Forbidden.New("FORBIDDEN", "modules can only be set by a global admin or the service key")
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
