package sso

import (
	"encoding/json"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/value"
)

// appleClientSecret signs the JWT that Apple takes as a client secret. A new one is made for each request.
func appleClientSecret(s config.Strategy, issuer string, now value.Time) (string, error) {
	key, err := config.ParseAppleKey(s.PrivateKey)
	if err != nil {
		return "", err
	}
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: jose.ES256, Key: jose.JSONWebKey{Key: key, KeyID: s.KeyID}}, nil)
	if err != nil {
		return "", err
	}
	return jwt.Signed(signer).Claims(jwt.Claims{
		Issuer: s.TeamID, Subject: s.ClientID, Audience: jwt.Audience{issuer},
		IssuedAt: jwt.NewNumericDate(now.Add(-clockSkew).Std()), Expiry: jwt.NewNumericDate(now.Add(10 * value.Minute).Std()),
	}).Serialize()
}

// AppleUser is what Apple tells of a person beside the ID token, at their first consent only.
// It is not signed, so only the name is used.
type AppleUser struct {
	Name struct {
		FirstName string `json:"firstName"`
		LastName  string `json:"lastName"`
	} `json:"name"`
}

func (u AppleUser) fullName() string { return joinName(u.Name.FirstName, u.Name.LastName) }

// appleName reads the form field "user" of Apple's answer.
func appleName(field string) string {
	var u AppleUser
	if json.Unmarshal([]byte(field), &u) != nil {
		return ""
	}
	return u.fullName()
}
