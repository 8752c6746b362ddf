package compat

import (
	"net/http"
	"slices"
	"strings"
)

// Plugin is one of Better Auth's plugins, or its core.
type Plugin struct {
	Name   string
	Routes []Route
}

// Route is one of Better Auth's routes. Its path is below the base path, and a segment such as :id is a wildcard.
type Route struct{ Method, Path string }

// Core is the name of the Plugin that stands for Better Auth itself.
const Core = "core"

// Plugins lists every route of Better Auth 1.7 and of its own packages. A route with no method is a POST.
var Plugins = []Plugin{
	{Core, parseRoutes(`sign-up/email, sign-in/email, sign-in/social, GET callback/:id, callback/:id, GET get-session, get-session, sign-out,
		GET list-sessions, revoke-session, revoke-sessions, revoke-other-sessions, update-session, update-user,
		change-email, change-password, verify-password, request-password-reset, reset-password, GET reset-password/:token,
		send-verification-email, GET verify-email, delete-user, GET delete-user/callback, link-social, GET list-accounts,
		unlink-account, GET account-info, get-access-token, refresh-token, GET ok, GET error`)},
	{"admin", parseRoutes(`admin/create-user, GET admin/get-user, GET admin/list-users, admin/update-user, admin/remove-user, admin/set-role,
		admin/set-user-password, admin/ban-user, admin/unban-user, admin/list-user-sessions, admin/revoke-user-session,
		admin/revoke-user-sessions, admin/impersonate-user, admin/stop-impersonating, admin/has-permission`)},
	{"anonymous", parseRoutes(`sign-in/anonymous, delete-anonymous-user`)},
	{"deviceAuthorization", parseRoutes(`GET device, device/code, device/token, device/approve, device/deny`)},
	{"emailOTP", parseRoutes(`sign-in/email-otp, forget-password/email-otp, email-otp/send-verification-otp, email-otp/check-verification-otp,
		email-otp/verify-email, email-otp/request-password-reset, email-otp/reset-password, email-otp/request-email-change,
		email-otp/change-email`)},
	{"jwt", parseRoutes(`GET jwks, GET token`)},
	{"magicLink", parseRoutes(`sign-in/magic-link, GET magic-link/verify`)},
	{"multiSession", parseRoutes(`GET multi-session/list-device-sessions, multi-session/set-active, multi-session/revoke`)},
	{"oauthPopup", parseRoutes(`GET oauth-popup/start`)},
	{"oAuthProxy", parseRoutes(`GET oauth-proxy-callback, GET callback/:id/oauth-proxy`)},
	{"oneTap", parseRoutes(`one-tap/callback`)},
	{"oneTimeToken", parseRoutes(`GET one-time-token/generate, one-time-token/verify`)},
	{"openAPI", parseRoutes(`GET open-api/generate-schema, GET reference`)},
	{"organization", parseRoutes(`organization/create, organization/update, organization/delete, organization/check-slug, organization/set-active,
		GET organization/list, GET organization/get-organization, GET organization/get-full-organization,
		organization/has-permission, organization/invite-member, organization/accept-invitation,
		organization/reject-invitation, organization/cancel-invitation, GET organization/get-invitation,
		GET organization/list-invitations, GET organization/list-user-invitations, GET organization/list-members,
		GET organization/get-active-member, GET organization/get-active-member-role, organization/update-member-role,
		organization/remove-member, organization/leave, organization/create-team, organization/update-team,
		organization/remove-team, organization/set-active-team, GET organization/list-teams,
		GET organization/list-user-teams, GET organization/list-team-members, organization/add-team-member,
		organization/remove-team-member, organization/create-role, organization/update-role, organization/delete-role,
		GET organization/get-role, GET organization/list-roles`)},
	{"phoneNumber", parseRoutes(`sign-in/phone-number, phone-number/send-otp, phone-number/verify, phone-number/request-password-reset,
		phone-number/reset-password`)},
	{"siwe", parseRoutes(`siwe/nonce, siwe/get-nonce, siwe/verify`)},
	{"twoFactor", parseRoutes(`two-factor/enable, two-factor/disable, two-factor/get-totp-uri, two-factor/verify-totp,
		two-factor/generate-backup-codes, two-factor/verify-backup-code, two-factor/send-otp, two-factor/verify-otp`)},
	{"username", parseRoutes(`sign-in/username, is-username-available`)},
	{"api-key", parseRoutes(`api-key/create, GET api-key/get, GET api-key/list, api-key/update, api-key/delete`)},
	{"electron", parseRoutes(`electron/token, GET electron/init-oauth-proxy, electron/transfer-user`)},
	{"expo", parseRoutes(`GET expo-authorization-proxy`)},
	{"oauth-provider", parseRoutes(`GET oauth2/authorize, oauth2/authorize, oauth2/token, oauth2/introspect, oauth2/revoke, GET oauth2/userinfo,
		oauth2/userinfo, oauth2/register, oauth2/consent, oauth2/continue, GET oauth2/end-session, oauth2/end-session,
		oauth2/end-session/confirm, oauth2/create-client, GET oauth2/get-client, GET oauth2/get-clients,
		oauth2/update-client, oauth2/delete-client, GET oauth2/public-client, oauth2/public-client-prelogin,
		oauth2/client/rotate-secret, oauth2/client/rotate-keys, GET oauth2/get-consent, GET oauth2/get-consents,
		oauth2/update-consent, oauth2/delete-consent, GET .well-known/openid-configuration,
		GET .well-known/oauth-authorization-server`)},
	{"passkey", parseRoutes(`GET passkey/generate-register-options, passkey/verify-registration, GET passkey/generate-authenticate-options,
		passkey/verify-authentication, GET passkey/list-user-passkeys, passkey/update-passkey, passkey/delete-passkey`)},
	{"scim", parseRoutes(`GET scim/v2/ServiceProviderConfig, GET scim/v2/Schemas, GET scim/v2/Schemas/:id, GET scim/v2/ResourceTypes,
		GET scim/v2/ResourceTypes/:id, GET scim/v2/Users, scim/v2/Users, GET scim/v2/Users/:id, PUT scim/v2/Users/:id,
		PATCH scim/v2/Users/:id, DELETE scim/v2/Users/:id, GET scim/v2/Groups, scim/v2/Groups, GET scim/v2/Groups/:id,
		PUT scim/v2/Groups/:id, PATCH scim/v2/Groups/:id, DELETE scim/v2/Groups/:id`)},
	{"sso", parseRoutes(`sign-in/sso, sso/register, GET sso/providers, GET sso/get-provider, sso/update-provider, sso/delete-provider,
		sso/request-domain-verification, sso/verify-domain, GET sso/callback, GET sso/callback/:providerId,
		GET sso/saml2/sp/metadata, GET sso/saml2/sp/acs/:providerId, sso/saml2/sp/acs/:providerId,
		GET sso/saml2/sp/slo/:providerId, sso/saml2/sp/slo/:providerId, sso/saml2/logout/:providerId`)},
	{"stripe", parseRoutes(`stripe/webhook, subscription/upgrade, subscription/cancel, subscription/restore, subscription/billing-portal,
		GET subscription/list, GET subscription/success`)},
}

func parseRoutes(list string) []Route {
	var routes []Route
	for entry := range strings.SplitSeq(list, ",") {
		words := strings.Fields(entry)
		route := Route{Method: http.MethodPost, Path: words[len(words)-1]}
		if len(words) > 1 {
			route.Method = words[0]
		}
		routes = append(routes, route)
	}
	return routes
}

// Matches reports whether a path below the base path, with no leading slash, is the route's.
func (r Route) Matches(path string) bool {
	return slices.EqualFunc(strings.Split(r.Path, "/"), strings.Split(path, "/"), func(pattern, segment string) bool {
		return pattern == segment || (strings.HasPrefix(pattern, ":") && segment != "")
	})
}

// PluginOf returns the name of the plugin that has a route at a path below the base path, or "".
func PluginOf(path string) string {
	for _, plugin := range Plugins {
		if slices.ContainsFunc(plugin.Routes, func(r Route) bool { return r.Matches(path) }) {
			return plugin.Name
		}
	}
	return ""
}
