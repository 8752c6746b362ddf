// Package jwtclaim names the claims of an access token. The server and package verify share it.
package jwtclaim

import "strings"

// BuiltIn holds the claims that the server sets itself. Any other is one of the app's own fields.
var BuiltIn = strings.Fields(`iss aud sub sid iat nbf exp jti id email emailVerified name role isAnonymous org_id modules auth_time amr act cnf`)
