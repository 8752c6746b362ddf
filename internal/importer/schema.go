package importer

import (
	"context"
	"slices"
	"strings"
)

// model is one of Better Auth's tables, under its default names.
type model struct {
	name               string
	required, optional string // columns; the first is the id
}

var (
	userModel = &model{"user", "id email emailVerified",
		"name image createdAt updatedAt isAnonymous role banned banReason banExpires twoFactorEnabled"}
	sessionModel = &model{"session", "id userId token expiresAt",
		"createdAt updatedAt ipAddress userAgent activeOrganizationId activeTeamId impersonatedBy"}
	accountModel = &model{"account", "id userId providerId accountId", "password scope createdAt updatedAt"}
	passkeyModel = &model{"passkey", "id userId credentialID publicKey",
		"name counter deviceType backedUp transports aaguid createdAt"}
	twoFactorModel    = &model{"twoFactor", "id userId secret backupCodes", "verified"}
	organizationModel = &model{"organization", "id name slug", "logo metadata createdAt"}
	memberModel       = &model{"member", "id organizationId userId", "role createdAt"}
	teamModel         = &model{"team", "id organizationId name", "createdAt updatedAt memberCount"}
	teamMemberModel   = &model{"teamMember", "id teamId userId", "createdAt membershipKey"}
	invitationModel   = &model{"invitation", "id organizationId email inviterId status expiresAt", "role teamId createdAt"}
	keyModel          = &model{"jwks", "id privateKey", ""}
)

// table is a model as one database spells it.
type table struct {
	name    string
	columns []string       // those that the model knows
	index   map[string]int // into columns, by the model's names
	extra   []string       // the other columns
	missing string         // a required column that it lacks, which means that it is not the model's table
}

// foldName gives the camelCase and snake_case spellings of a name the same form.
func foldName(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

// isTableOf reports whether a table's name is a model's, in the singular or the plural.
func isTableOf(table, model string) bool {
	return foldName(table) == foldName(model) || foldName(table) == foldName(model)+"s"
}

// find returns the table of a model. Failing that, it returns a table that has the name but not the columns, or nil.
func (r *reader) find(ctx context.Context, m *model) (sameName *table, err error) {
	for _, name := range r.tables {
		if !isTableOf(name, m.name) {
			continue
		}
		columns, err := r.columns(ctx, name)
		if err != nil {
			return nil, err
		}
		if sameName = m.match(name, columns); sameName.usable() {
			break
		}
	}
	return sameName, nil
}

func (m *model) match(name string, columns []string) *table {
	t := &table{name: name, index: map[string]int{}, extra: columns}
	required := strings.Fields(m.required)
	for i, field := range append(required, strings.Fields(m.optional)...) {
		if !t.include(field) && i < len(required) && t.missing == "" {
			t.missing = field
		}
	}
	return t
}

// include starts to read the column of a field, and reports whether the table has one.
func (t *table) include(field string) bool {
	at := slices.IndexFunc(t.extra, func(column string) bool { return foldName(column) == foldName(field) })
	if at >= 0 {
		t.index[field], t.columns = len(t.columns), append(t.columns, t.extra[at])
		t.extra = slices.Delete(t.extra, at, at+1)
	}
	return at >= 0
}

func (t *table) usable() bool { return t != nil && t.missing == "" }

// column returns one of the model's required columns, as SQL.
func (t *table) column(field string) string { return quote(t.columns[t.index[field]]) }

// scan calls fn with each row. order is SQL, or "" for any.
func (r *reader) scan(ctx context.Context, t *table, order string, fn func(*row) error) error {
	query := `SELECT ` + joinColumns(t.columns, quote) + ` FROM ` + quote(t.name)
	if order != "" {
		query += ` ORDER BY ` + order
	}
	return r.each(ctx, query, func(values []any) error { return fn(&row{values: values, index: t.index}) })
}

// countRows counts a table's rows, and names the extra columns that hold anything.
func (r *reader) countRows(ctx context.Context, t *table) (rows int64, filled []string, err error) {
	counted := joinColumns(slices.Concat(t.columns[:1], t.extra), func(column string) string { return `count(` + quote(column) + `)` })
	counts, err := r.first(ctx, `SELECT `+counted+` FROM `+quote(t.name))
	if err != nil {
		return 0, nil, err
	}
	for i, column := range t.extra {
		if counts[i+1] != int64(0) {
			filled = append(filled, column)
		}
	}
	rows, _ = counts[0].(int64)
	return rows, filled, nil
}

func joinColumns(columns []string, format func(string) string) string {
	parts := make([]string, len(columns))
	for i, column := range columns {
		parts[i] = format(column)
	}
	return strings.Join(parts, ", ")
}
