package config

import (
	"fmt"
	"regexp"

	"github.com/sojourn/sojourn/internal/field"
)

// App is what the keys under auth say about the app's own users, and about what its clients may do.
type App struct {
	NoDeleteUser bool // users may not delete their own account
	JWTHeader    bool // get-session sends a JWT in set-auth-jwt

	Fields            field.Declared
	OrganizationRoles []string // beside owner, admin and member
}

// appEntry holds those keys as written.
type appEntry struct {
	DeleteUser *bool `json:"deleteUser"`
	JWTHeader  bool  `json:"jwtHeader"`

	UserFields        []fieldEntry `json:"userFields"`
	SessionFields     []fieldEntry `json:"sessionFields"`
	OrganizationRoles []struct {
		Name string `json:"name"`
	} `json:"organizationRoles"`
}

func (e *appEntry) apply(c *Config) error {
	c.NoDeleteUser = e.DeleteUser != nil && !*e.DeleteUser
	c.JWTHeader = e.JWTHeader
	for i, role := range e.OrganizationRoles {
		if !roleName.MatchString(role.Name) {
			return badKey(fmt.Sprintf("auth.organizationRoles[%d].name", i), "must be letters, digits, - and _")
		}
		c.OrganizationRoles = append(c.OrganizationRoles, role.Name)
	}
	return e.applyFields(&c.Fields)
}

var roleName = regexp.MustCompile(`^[\w-]{1,64}$`)
