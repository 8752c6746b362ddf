package doctor

import (
	"context"
	"fmt"
	"strings"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/user"
)

// checkEmails names the users whose addresses count as one.
func (r *Report) checkEmails(ctx context.Context, a *app.App) {
	if a == nil {
		return
	}
	groups, err := user.SharingAnAddress(ctx, a.DB)
	if err != nil {
		r.add(Problem, "users", "their addresses cannot be compared: %v", err).mend("look at the database's load and log")
		return
	}
	for _, group := range groups {
		names := make([]string, len(group))
		for i, u := range group {
			names[i] = fmt.Sprintf("%s (id %s)", u.Email, u.ID)
			if !input.IsASCII(u.Email) { // Two spellings can look alike, so the characters are written out.
				names[i] = fmt.Sprintf("%s (spelled %+q, id %s)", u.Email, u.Email, u.ID)
			}
		}
		r.add(Warning, "users", "in the realm %s, these users have one address in different spellings: %s", group[0].Realm, strings.Join(names, " and ")).
			mend("each still signs in with their own spelling; to end the confusion, delete one or give them another address")
	}
}
