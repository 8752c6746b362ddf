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

func replyConfig(c *web.Call, config *org.Config) error {
	modules, _ := config.Modules.Names() // a damaged list is empty, here as in sessions
	return c.OK(struct {
		policy.Policy                 // as it applies in the request's realm
		Modules       value.List      `json:"modules"`
		Overrides     policy.Override `json:"overrides"`
	}{c.Realm.Policy.With(config.Policy), modules, config.Policy})
}

func getConfig(c *web.Call, o web.Operator) error {
	if _, err := o.Reach(c.R.PathValue("id")); err != nil {
		return err
	}
	config, err := org.GetConfig(c.Context(), c.DB, c.R.PathValue("id"))
	if err != nil {
		return err
	}
	return replyConfig(c, config)
}

func patchConfig(c *web.Call, o web.Operator) error {
	tenantID := c.R.PathValue("id")
	if _, err := o.Reach(tenantID); err != nil {
		return err
	}
	var patch policy.Patch
	if err := c.Decode(&patch); err != nil {
		return err
	}
	changes := audit.Detail{}
	for key, raw := range patch {
		changes[key] = string(raw)
	}
	rawModules, setsModules := patch[modulesKey]
	delete(patch, modulesKey)
	if err := mayPatch(c, o, patch, setsModules); err != nil {
		return err
	}
	modules, err := parseModules(rawModules)
	if err != nil {
		return err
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
		return err
	}
	return replyConfig(c, config)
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
