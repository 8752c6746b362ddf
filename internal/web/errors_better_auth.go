package web

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/web/compat"
)

// codesByRoute lists the routes, by ID, on which Better Auth gives an error another code than it has elsewhere.
var codesByRoute = map[string]map[string]string{
	"signUpEmail":           {"INVALID_EMAIL": "VALIDATION_ERROR"},
	"requestPasswordReset":  {"INVALID_EMAIL": "VALIDATION_ERROR"},
	"sendVerificationEmail": {"INVALID_EMAIL": "VALIDATION_ERROR"},
	"updateOrganization":    {"NO_ACTIVE_ORGANIZATION": "ORGANIZATION_NOT_FOUND"},
	"inviteMember":          {"NO_ACTIVE_ORGANIZATION": "ORGANIZATION_NOT_FOUND"},
}

// messagesByRoute does the same for the message of a code.
var messagesByRoute = map[string]map[string]string{
	"rejectInvitation": {"INVITATION_NOT_FOUND": "Invitation not found!"},
}

// useBetterAuthWording rewrites the body of an error on one of Better Auth's routes. Apps show
// its message to their users, so that is Better Auth's, and sojourn's explanation becomes the hint.
func (c *Call) useBetterAuthWording(body map[string]any, refusal *fault.Error) {
	code := cmp.Or(codesByRoute[c.endpoint.ID][refusal.Code], refusal.Code)
	message := cmp.Or(messagesByRoute[c.endpoint.ID][code], compat.Message(code), refusal.Message)
	body["code"], body["message"], body["hint"] = code, message, refusal.Message
	if wait := c.W.Header().Get("Retry-After"); wait != "" && refusal.Kind == fault.TooMany {
		c.W.Header().Set("X-Retry-After", wait)
	}
}

const routeListHint = "docs/better-auth.md lists the routes that sojourn supports"

// missingBetterAuthRoute returns the error for a request to a route that Better Auth
// has and sojourn lacks, or nil. mounted says whether another method is served at the path.
func (s *Site) missingBetterAuthRoute(r *http.Request, mounted bool) *fault.Error {
	for _, realm := range s.Config.Realms {
		path, inRealm := strings.CutPrefix(r.URL.Path, realm.BasePath+"/")
		plugin := compat.PluginOf(path)
		switch {
		case !inRealm || plugin == "":
		case path == "get-session" && r.Method == http.MethodPost:
			const code = "METHOD_NOT_ALLOWED_DEFER_SESSION_REQUIRED"
			return fault.NotAllowed.New(code, "%s", compat.Message(code)).With("hint", "sojourn has no deferSessionRefresh: use GET")
		case mounted:
		case plugin == compat.Core:
			return fault.NotFound.New("NOT_SUPPORTED", "sojourn does not support this route of Better Auth's core").With("hint", routeListHint)
		default:
			return fault.NotFound.New("NOT_SUPPORTED", "sojourn does not support this route of Better Auth's %s plugin", plugin).With("hint", routeListHint)
		}
	}
	return nil
}
