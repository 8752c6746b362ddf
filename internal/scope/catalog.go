// Package scope decides which rows of an app's own tables a user may reach.
// A Catalog turns predicates that mention $currentUser into a Resolution: bound
// SQL, and a matcher that gives the same answer for one row. It does no I/O.
package scope

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/fault"
)

// Table is an entry of the config file's tables.
type Table struct {
	Name string `json:"name"`
	// Fields is optional. Where given, a predicate may name no other field.
	Fields              []Field     `json:"fields"`
	RowLevelPermissions Permissions `json:"rowLevelPermissions"`
}

// Field declares a column. Its type lets the SQL use the column's index.
type Field struct {
	Name string `json:"name"`
	Type string `json:"type"` // optional
}

// The types of Field.
const (
	typeText   = "text"
	typeNumber = "number"
	typeUUID   = "uuid"
)

var fieldTypes = []string{typeText, typeNumber, typeUUID}

// Permissions holds a table's rule for each action. Create, Update and Delete
// fall back to Write, and Write to Read: nobody changes a row they cannot see
// just because a rule was left out.
type Permissions struct {
	Read   *Rule `json:"read"`
	Write  *Rule `json:"write"`
	Create *Rule `json:"create"`
	Update *Rule `json:"update"`
	Delete *Rule `json:"delete"`
}

var actions = []string{"read", "write", "create", "update", "delete"}

// rules lists p's rules in the order of actions.
func (p Permissions) rules() []*Rule {
	return []*Rule{p.Read, p.Write, p.Create, p.Update, p.Delete}
}

// Rule allows an action on the rows that match When.
type Rule struct {
	When *Predicate `json:"when"`
}

// Violation names the part of a config file or a query that is wrong.
type Violation struct {
	Key     string // such as tables[1].rowLevelPermissions.read.when.and[0].field
	Problem string // continues the key: "is required"
}

func (v *Violation) Error() string { return v.Key + " " + v.Problem }

func violation(key, format string, args ...any) error {
	return &Violation{key, fmt.Sprintf(format, args...)}
}

// Catalog is a checked set of tables. The zero value has none.
type Catalog struct {
	tables      []Table
	scopeTables []string
}

var (
	// A slug goes into URLs and cookie names, a field name into SQL.
	slugPattern  = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]{0,62}$`)
	fieldPattern = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]{0,62}$`)
)

// NewCatalog checks the config file's tables and auth.scopeTables, which is nil
// where the file leaves it out. Its error is a *Violation.
func NewCatalog(tables []Table, scopeTables []string) (Catalog, error) {
	c := Catalog{tables, scopeTables}
	names := c.tableNames()
	for i, table := range tables {
		key := fmt.Sprintf("tables[%d]", i)
		if !slugPattern.MatchString(table.Name) {
			return Catalog{}, violation(key+".name", "must be a letter and then up to 62 letters, digits, _ or -, not %.70q", table.Name)
		}
		if slices.Contains(names[:i], table.Name) {
			return Catalog{}, violation(key+".name", "repeats %q: remove or rename one", table.Name)
		}
		if err := checkFields(key+".fields", table.Fields); err != nil {
			return Catalog{}, err
		}
	}
	if err := checkScopeTables(scopeTables, names); err != nil {
		return Catalog{}, err
	}
	for i, table := range tables {
		if err := c.checkRules(fmt.Sprintf("tables[%d].rowLevelPermissions", i), table); err != nil {
			return Catalog{}, err
		}
	}
	return c, nil
}

// ScopeTables lists the tables whose records users are assigned to.
func (c Catalog) ScopeTables() []string { return c.scopeTables }

// RequireScopeTable refuses a slug that is not one of ScopeTables.
func (c Catalog) RequireScopeTable(slug string) error {
	if !slices.Contains(c.scopeTables, slug) {
		return fault.NotFound.New("SCOPE_TABLE_NOT_FOUND", "%.70q is not in auth.scopeTables (%s)", slug, listOf(c.scopeTables))
	}
	return nil
}

func (c Catalog) tableNames() []string {
	names := make([]string, len(c.tables))
	for i, table := range c.tables {
		names[i] = table.Name
	}
	return names
}

func (t Table) fieldNames() []string {
	names := make([]string, len(t.Fields))
	for i, field := range t.Fields {
		names[i] = field.Name
	}
	return names
}

func checkFields(key string, fields []Field) error {
	for i, field := range fields {
		key := fmt.Sprintf("%s[%d]", key, i)
		if err := checkFieldName(key+".name", field.Name); err != nil {
			return err
		}
		if slices.ContainsFunc(fields[:i], func(f Field) bool { return f.Name == field.Name }) {
			return violation(key+".name", "repeats %q: remove or rename one", field.Name)
		}
		if field.Type != "" && !slices.Contains(fieldTypes, field.Type) {
			return notOneOf(key+".type", field.Type, fieldTypes)
		}
	}
	return nil
}

func checkFieldName(key, name string) error {
	if !fieldPattern.MatchString(name) {
		return violation(key, "must be a column name of letters, digits and _, not %.70q", name)
	}
	return nil
}

func checkScopeTables(slugs, tableNames []string) error {
	if slugs != nil && len(slugs) == 0 {
		return violation("auth.scopeTables", "must not be empty: name a table, or leave the key out")
	}
	for i, slug := range slugs {
		key := fmt.Sprintf("auth.scopeTables[%d]", i)
		if !slices.Contains(tableNames, slug) {
			return violation(key, "names %.70q, which is not in tables (%s)", slug, listOf(tableNames))
		}
		if slices.Contains(slugs[:i], slug) {
			return violation(key, "repeats %q: remove one", slug)
		}
	}
	return nil
}

// checkRules binds each rule to an empty user, because whether a rule is valid never depends on the user.
func (c Catalog) checkRules(key string, table Table) error {
	for i, rule := range table.RowLevelPermissions.rules() {
		if rule == nil {
			continue
		}
		key := key + "." + actions[i] + ".when"
		if rule.When == nil {
			return violation(key, "is required")
		}
		if _, err := (binder{table: table, scopeTables: c.scopeTables}).bind(key, *rule.When, 1); err != nil {
			return err
		}
	}
	return nil
}

func notOneOf(key, got string, allowed []string) error {
	return violation(key, "must be one of %s; not %.70q", listOf(allowed), got)
}

func listOf(names []string) string {
	if len(names) == 0 {
		return "none declared"
	}
	return strings.Join(names, ", ")
}
