package web

import (
	"cmp"
	"context"
	"net/http"
	"net/url"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/value"
)

// Call is one request and its reply.
type Call struct {
	*Site
	W     http.ResponseWriter
	R     *http.Request
	Realm *Realm
	Query url.Values // nil if there is none

	// RealmNamed reports that the request chose its realm, rather than leave it to the default.
	RealmNamed bool

	// The route's Access sets these.
	Caller   Caller
	Operator Operator

	endpoint *Endpoint // nil outside sojourn's own routes
	body     []byte    // nil until it has been read

	Fields    field.Changes // the values of the app's own fields, on a route that takes them
	keyFault  error         // what is wrong with the DPoP proof of a login, refresh or logout
	provedKey string        // the thumbprint of the key that the request has shown by DPoP
	isForm    bool          // the body came as a form
}

// Context returns the request's context.
func (c *Call) Context() context.Context { return c.R.Context() }

// prepare parses the URL, finds the realm and, unless the route takes any origin, checks the origin.
func (c *Call) prepare(e *Endpoint) error {
	if err := c.parseURL(); err != nil {
		return err
	}
	if err := c.normalizeURLIDs(); err != nil {
		return err
	}
	if e.AcceptsForm {
		if err := c.convertForm(e.Input.Type); err != nil {
			return err
		}
	}
	mutating := !e.AnyOrigin && !safeMethod(c.R.Method)
	if c.Realm == nil {
		name := c.Query.Get("realm")
		if mutating {
			inBody, err := c.takeRealmFromBody()
			if err != nil {
				return err
			}
			if name != "" && inBody != "" && name != inBody {
				return fault.Field("realm", "differs between the query and the body")
			}
			name = cmp.Or(name, inBody)
		}
		if err := c.enterRealm(name); err != nil {
			return err
		}
	}
	if mutating {
		return c.CheckCSRF()
	}
	return nil
}

func (c *Call) parseURL() (err error) {
	if !value.Storable(c.R.URL.Path) {
		return fault.Field("the path's id", "is not valid text")
	}
	if c.R.URL.RawQuery == "" {
		return nil
	}
	if c.Query, err = url.ParseQuery(c.R.URL.RawQuery); err != nil {
		return fault.Field("the query", "is malformed: %v", err)
	}
	for name := range c.Query {
		if !value.Storable(c.Query.Get(name)) {
			return fault.Field(value.Clip(name, 64), "is not valid text")
		}
	}
	return nil
}

func (c *Call) enterRealm(name string) error {
	c.Realm, c.RealmNamed = c.realms[cmp.Or(name, config.MainRealm)], name != ""
	if c.Realm == nil {
		return UnknownRealm(name)
	}
	return nil
}

// UnknownRealm refuses the name of a realm that the server does not have.
func UnknownRealm(name string) error {
	return fault.Invalid.New("REALM_NOT_FOUND", "realm %.40q is not in the config file", name)
}
