// Package eventtype lists the types of audit event, and matches them against a webhook's patterns.
package eventtype

import "strings"

// All holds every type that the server records. docs/events.md describes each.
var All = strings.Fields(`
	session.created session.ended session.high_risk session.reauthenticated session.key_missing
	signin.failed
	user.created user.updated user.deleted user.activated user.deactivated user.role_changed user.primary_tenant_changed
	user.email_changed user.email_verified user.password_changed user.password_reset user.credentials_dropped
	user.linked user.sso_linked user.sso_unlinked user.password_removed
	user.second_factor_added user.second_factor_removed user.backup_codes_changed user.backup_code_used
	passkey.added passkey.renamed passkey.deleted
	tenant.created tenant.updated tenant.deleted tenant.config_changed
	member.added member.role_changed member.removed
	invitation.sent invitation.accepted invitation.rejected invitation.canceled
	team.created team.updated team.deleted team.member_added team.member_removed
	access.granted access.revoked
	key.created
	import.applied import.pruned
	webhook.resent
`)

// Matches reports whether a pattern selects a type. A pattern is a type, a prefix
// such as "user.*", or "*" for every type.
func Matches(pattern, eventType string) bool {
	if prefix, ok := strings.CutSuffix(pattern, "*"); ok {
		return strings.HasPrefix(eventType, prefix)
	}
	return pattern == eventType
}
