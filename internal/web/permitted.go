package web

import (
	"slices"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

// ReplyPermitted answers Better Auth's has-permission routes: whether every
// action in the body is among those held, which are listed by resource.
func (c *Call) ReplyPermitted(held map[string][]string) error {
	var body struct {
		Permissions map[string][]string `json:"permissions"`
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	if len(body.Permissions) == 0 {
		return fault.Field("permissions", "is required")
	}
	permitted := true
	for resource, actions := range body.Permissions {
		lacking := func(action string) bool { return !slices.Contains(held[resource], action) }
		permitted = permitted && len(actions) > 0 && !slices.ContainsFunc(actions, lacking)
	}
	return c.OK(struct {
		Error   value.Text `json:"error"`
		Success bool       `json:"success"`
	}{Success: permitted})
}
