// Package sojourn is a session server that runs inside a Go program: cookie
// sessions for Better Auth's client, JWTs with rotating refresh tokens for
// apps, sign-in and account pages, and a record of why each session ended. The
// sojourn command is a thin shell around this package.
//
// # Mounting
//
// Make a [Server] with [New], and give its [Server.Handler] the paths that your
// own routes leave over:
//
//	mux.Handle("/", auth.Handler())
//
// # Guarding routes
//
// [Server.Require] returns middleware that admits a live session, by cookie or
// by access token, and if you wish only a role or an organization. Behind it,
// [FromContext] returns the session. [Server.Check] is for a page that
// visitors may see too. Each check reads the database, so a session that has
// ended is refused at once, on every node.
//
// # Keeping your own login
//
// Once your code has proved who someone is, [Server.EnsureUser] returns their
// user, and [Server.SignIn] or [Server.IssueTokens] opens a session like any
// other. [Server.Sessions], [Server.Revoke] and [Server.RevokeUser] list and
// end sessions. These methods trust their caller: who may use them is for your
// code to decide.
//
// # Filtering rows
//
// [Server.Resolve] turns the config file's rules for a table into a bound SQL
// condition for the signed-in user. [Server.Assign] says which records of a
// scope table they may act for.
//
// # Errors
//
// A refusal has a [Code], the same as over HTTP, and [Server.WriteError] sends
// it with its status. A database that cannot answer is never reported as a
// missing session.
//
// A service that has no access to the database checks access tokens with
// package [github.com/sojourn/sojourn/verify].
package sojourn
