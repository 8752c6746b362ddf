package sso

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/go-jose/go-jose/v4"

	"github.com/sojourn/sojourn/internal/value"
)

var signatureAlgorithms = []jose.SignatureAlgorithm{
	jose.RS256, jose.RS384, jose.RS512, jose.PS256, jose.PS384, jose.PS512, jose.ES256, jose.ES384, jose.ES512, jose.EdDSA,
}

// verifyJWT makes the checks that ID tokens and logout tokens share: signature, issuer, audience and times.
// Its errors hold nothing of the token, and continue the words "it is not valid:".
func (o *oidcClient) verifyJWT(ctx context.Context, now value.Time, d *discovery, raw string, audiences []string) (*claims, error) {
	token, err := jose.ParseSignedCompact(raw, signatureAlgorithms)
	if err != nil {
		return nil, errors.New("it is not a JWT with a public-key signature")
	}
	payload, key := d.verifySignature(token)
	if key == nil {
		if newer := o.discovery.reload(ctx, now, d); newer != nil {
			payload, key = newer.verifySignature(token)
		}
	}
	if key == nil {
		return nil, errors.New("it is not signed with one of the provider's keys")
	}
	var c claims
	if err := json.Unmarshal(payload, &c); err != nil {
		return nil, errors.New("one of its claims has the wrong type")
	}
	if err := o.checkIssuer(d, key, &c); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(audiences, c.Audience.Contains) {
		return nil, fmt.Errorf("it is meant for another service: aud must be %s", strings.Join(audiences, " or "))
	}
	if err := c.checkTimes(now); err != nil {
		return nil, err
	}
	return &c, nil
}

// verifySignature returns the payload and the key that signed it, or no key.
func (d *discovery) verifySignature(token *jose.JSONWebSignature) ([]byte, *signingKey) {
	keyID := token.Signatures[0].Header.KeyID
	for i, key := range d.keys {
		if keyID != "" && keyID != key.KeyID {
			continue
		}
		if payload, err := token.Verify(key.Key); err == nil {
			return payload, &d.keys[i]
		}
	}
	return nil, nil
}

func (o *oidcClient) checkIssuer(d *discovery, key *signingKey, c *claims) error {
	tenantID := string(c.TenantID)
	if d.multiTenant() && !guid.MatchString(tenantID) {
		return errors.New("its tid is not the id of a tenant")
	}
	if tenantID == personalAccountsTenant && strings.Contains(o.settings.Issuer, "/organizations/") {
		return errors.New("it is of a personal account, and only work and school accounts may sign in")
	}
	issuer := withTenant(d.Issuer, tenantID)
	_, withoutScheme, _ := strings.Cut(issuer, "://") // Google writes its issuer in both ways.
	if c.Issuer != issuer && (!o.isGoogle() || c.Issuer != withoutScheme) {
		return errors.New("it comes from another issuer")
	}
	if key.issuer != "" && tenantID != "" && withTenant(key.issuer, tenantID) != issuer {
		return errors.New("it is signed with a key of another issuer")
	}
	return nil
}

func (c *claims) checkTimes(now value.Time) error {
	// A start in the future does little harm, so it gets more leeway than an expiry.
	latestStart := now.Add(5 * clockSkew).Std()
	switch {
	case c.Expiry == nil || c.IssuedAt == nil:
		return errors.New("it lacks exp or iat")
	case c.validUntil() <= now:
		return errors.New("it has expired")
	case c.IssuedAt.Time().After(latestStart) || c.NotBefore != nil && c.NotBefore.Time().After(latestStart):
		return errors.New("it is not valid yet, so one of the two clocks is wrong")
	}
	return nil
}

// validUntil returns the time from which checkTimes refuses the token.
func (c *claims) validUntil() value.Time { return value.TimeOf(c.Expiry.Time()).Add(clockSkew) }
