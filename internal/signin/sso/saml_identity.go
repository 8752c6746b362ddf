package sso

import (
	"cmp"
	"strings"

	"github.com/crewjam/saml"

	"github.com/sojourn/sojourn/internal/value"
)

// stableAttributes name a person for good, where a NameID is often an address that can pass to someone else.
var stableAttributes = []string{
	"objectidentifier", // Microsoft Entra ID
	"urn:oasis:names:tc:SAML:attribute:subject-id",
	"urn:oasis:names:tc:SAML:attribute:pairwise-id",
}

// identityOf reads an assertion that has been verified.
func identityOf(assertion *saml.Assertion) identity {
	nameID := cmp.Or(assertion.Subject.NameID, &saml.NameID{})
	who := identity{
		Subject:  strings.TrimSpace(nameID.Value),
		StableID: attribute(assertion, stableAttributes...),
		Email:    attribute(assertion, "email", "mail", "emailaddress", "urn:oid:0.9.2342.19200300.100.1.3"),
		Name: cmp.Or(attribute(assertion, "displayname", "urn:oid:2.16.840.1.113730.3.1.241"),
			joinName(attribute(assertion, "givenname", "firstname", "urn:oid:2.5.4.42"),
				attribute(assertion, "surname", "lastname", "sn", "urn:oid:2.5.4.4")),
			attribute(assertion, "name")),
	}
	if who.Email == "" && strings.Contains(who.Subject, "@") {
		who.Email = who.Subject
	}
	if nameID.Format == string(saml.TransientNameIDFormat) {
		who.Subject = strings.ToLower(who.Email) // A transient NameID is new at each sign-in.
	}
	for _, statement := range assertion.AuthnStatements {
		who.AuthenticatedAt = max(who.AuthenticatedAt, value.TimeOf(statement.AuthnInstant))
		if statement.SessionNotOnOrAfter == nil {
			continue
		}
		if ends := value.TimeOf(*statement.SessionNotOnOrAfter); who.SessionEnds == 0 || ends < who.SessionEnds {
			who.SessionEnds = ends
		}
	}
	return who
}

// attribute returns the first value of the first of these attributes that is there.
// A name also matches the end of a URL, which is how Microsoft names them.
func attribute(assertion *saml.Assertion, names ...string) string {
	for _, name := range names {
		for _, statement := range assertion.AttributeStatements {
			for _, a := range statement.Attributes {
				if len(a.Values) > 0 && strings.EqualFold(a.Name[strings.LastIndex(a.Name, "/")+1:], name) {
					return strings.TrimSpace(a.Values[0].Value)
				}
			}
		}
	}
	return ""
}
