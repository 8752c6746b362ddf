package scope

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/value"
)

// User is what $currentUser stands for.
type User struct {
	ID    string `json:"id"`
	Email string `json:"email"`
	Role  string `json:"role"`
	// Assignments lists the record ids of each scope table, first granted first.
	Assignments map[string][]string `json:"assignments"`
	// ActiveAssignment is the record in context in each scope table, or empty.
	ActiveAssignment map[string]value.Text `json:"activeAssignment"`
}

const currentUser = "$currentUser"

// isReference ignores case, so that $currentuser.id is an error instead of a
// text that neq finds in every row.
func isReference(text string) bool {
	return len(text) >= len(currentUser) && strings.EqualFold(text[:len(currentUser)], currentUser)
}

// resolveReference returns what a $currentUser path holds. The result is empty if the user has no such value.
func (b binder) resolveReference(key, path, operator string) ([]any, error) {
	if paths := referencePaths(b.scopeTables); !slices.Contains(paths, path) {
		return nil, notOneOf(key, path, paths)
	}
	var texts []string
	switch name, table, _ := strings.Cut(strings.TrimPrefix(path, currentUser+"."), "."); name {
	case "id":
		texts = []string{b.user.ID}
	case "email":
		texts = []string{b.user.Email}
	case "role":
		texts = []string{b.user.Role}
	case "activeAssignment":
		texts = []string{string(b.user.ActiveAssignment[cmp.Or(table, b.scopeTables[0])])}
	case "assignments":
		if operator != In {
			return nil, violation(key, "is the list %s, which needs the operator in", path)
		}
		texts = b.user.Assignments[table]
	}
	var found []any
	for _, text := range texts {
		if text != "" {
			found = append(found, text)
		}
	}
	return found, nil
}

func referencePaths(scopeTables []string) []string {
	paths := []string{currentUser + ".id", currentUser + ".email", currentUser + ".role"}
	if len(scopeTables) == 1 {
		paths = append(paths, currentUser+".activeAssignment")
	}
	for _, table := range scopeTables {
		paths = append(paths, currentUser+".activeAssignment."+table, currentUser+".assignments."+table)
	}
	return paths
}
