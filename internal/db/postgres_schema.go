package db

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
)

// server is what a node learns about PostgreSQL before it opens its pool.
type server struct {
	database, role string
	searchPath     string // the role's default
	pooled         bool
	schemas        []schema
}

type schema struct {
	name      string
	usable    bool // the role has USAGE on it
	installed bool // it holds sojourn's tables
	owned     bool // and they are the role's
}

const selectSchemas = `SELECT n.nspname::text, has_schema_privilege(n.oid, 'USAGE'), count(c.oid) = cardinality($1::text[]),
		coalesce(bool_and(pg_get_userbyid(c.relowner) = current_user), false)
	FROM pg_namespace n LEFT JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = ANY($1::text[])
	WHERE n.nspname !~ '^pg_' AND ` + primaryOnly + ` GROUP BY n.oid, n.nspname ORDER BY 1`

func describeServer(ctx context.Context, config *pgx.ConnConfig) (*server, error) {
	ctx, cancel := context.WithTimeout(ctx, config.ConnectTimeout+writeTimeout)
	defer cancel()
	config.DefaultQueryExecMode = pgx.QueryExecModeExec // This leaves no prepared statement in a pooler.
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	defer conn.Close(ctx)

	s := &server{}
	var pid int64
	// Behind a pooler, the present search path may be one that another client left behind.
	err = conn.QueryRow(ctx, `SELECT current_database()::text, current_user::text, reset_val, pg_backend_pid()
		FROM pg_settings WHERE name = 'search_path'`).Scan(&s.database, &s.role, &s.searchPath, &pid)
	if err != nil {
		return nil, err
	}
	// PgBouncer and its like answer the start-up with a process id of their own.
	s.pooled = pid != int64(conn.PgConn().PID())

	rows, _ := conn.Query(ctx, selectSchemas, markerTables) // The error comes with rows.
	s.schemas, err = pgx.CollectRows(rows, func(row pgx.CollectableRow) (found schema, err error) {
		err = row.Scan(&found.name, &found.usable, &found.installed, &found.owned)
		return found, err
	})
	return s, postgresError(err)
}

// schemaNamed returns the zero schema if there is none of that name.
func (s *server) schemaNamed(name string) schema {
	if i := slices.IndexFunc(s.schemas, func(found schema) bool { return found.name == name }); i >= 0 {
		return s.schemas[i]
	}
	return schema{}
}

// chooseSchema returns the schema for sojourn's tables, and a search path that starts with it.
// Tables that exist win over an empty schema that has come to stand before theirs.
func chooseSchema(url *PostgresURL, s *server) (name, searchPath string, err error) {
	requested := url.searchPath
	if requested == "" {
		requested = s.searchPath
	}
	var candidates []string
	for _, name := range splitSearchPath(requested) {
		if name == "$user" && s.schemaNamed(s.role).usable {
			candidates = append(candidates, s.role)
		} else if name != "$user" && !strings.HasPrefix(name, "pg_") {
			candidates = append(candidates, name)
		}
	}

	if i := slices.IndexFunc(candidates, func(name string) bool { return s.schemaNamed(name).installed }); i >= 0 {
		name = candidates[i]
	} else if name, err = chooseEmptySchema(url, s, candidates); err != nil {
		return "", "", err
	}
	if chosen := s.schemaNamed(name); chosen.name != "" && !chosen.usable {
		return "", "", fmt.Errorf("the role %s may not use the schema %s: run GRANT USAGE, CREATE ON SCHEMA %s TO %s",
			s.role, name, quoteName(name), quoteName(s.role))
	}
	if strings.TrimSpace(requested) == "" {
		return name, quoteName(name), nil
	}
	return name, quoteName(name) + ", " + requested, nil
}

// chooseEmptySchema picks a schema for new tables, unless that would leave this role's data behind.
func chooseEmptySchema(url *PostgresURL, s *server, candidates []string) (string, error) {
	// A pooler may have dropped search_path under the first release, which then used the default schema.
	deliberate := url.schema != "" || (url.searchPath != "" && !s.pooled)
	for _, other := range s.schemas {
		if other.installed && other.owned && !deliberate {
			return "", fmt.Errorf("sojourn's tables are in the schema %s, which is not on the search path: "+
				"add schema=%[1]s to the database's URL to use them, or name another schema there to start with no users", other.name)
		}
	}
	if len(candidates) == 0 {
		return "", errors.New("the search path names no schema: add schema=sojourn to the database's URL")
	}
	// PostgreSQL passes over a schema that is missing. If the URL names it, it is created instead.
	if i := slices.IndexFunc(candidates, func(name string) bool { return s.schemaNamed(name).usable }); i >= 0 && url.searchPath == "" {
		return candidates[i], nil
	}
	return candidates[0], nil
}

var searchPathEntry = regexp.MustCompile(`"((?:[^"]|"")*)"|[^,\s]+`)

// splitSearchPath reads names as PostgreSQL does: quoted ones as they are, and others with ASCII in lower case.
func splitSearchPath(path string) (names []string) {
	for _, match := range searchPathEntry.FindAllStringSubmatch(path, -1) {
		name := strings.ReplaceAll(match[1], `""`, `"`)
		if !strings.HasPrefix(match[0], `"`) {
			name = strings.Map(lowerASCII, match[0])
		}
		if name != "" {
			names = append(names, name)
		}
	}
	return names
}

func lowerASCII(r rune) rune {
	if 'A' <= r && r <= 'Z' {
		return r - 'A' + 'a'
	}
	return r
}

var textEscaper = strings.NewReplacer(`\`, `\\`, `'`, `''`)

// quoteText writes a string literal.
func quoteText(text string) string { return `E'` + textEscaper.Replace(text) + `'` }

func (p *postgres) beginMigration(tx *Tx) error {
	tx.Do(`SET LOCAL statement_timeout = 0`) // Hosted databases give roles a short one.
	tx.Do(`SELECT pg_advisory_xact_lock(hashtext('sojourn migrations'))`)
	// CREATE SCHEMA IF NOT EXISTS would need the right to create one even where it exists.
	exists, err := Count(tx.ctx, tx, `SELECT count(*) FROM pg_namespace WHERE nspname = $1`, p.schema)
	if err != nil || exists > 0 {
		return err
	}
	err = tx.conn.script(tx.ctx, `CREATE SCHEMA `+quoteName(p.schema))
	if sqlState(err) == insufficientPrivilege {
		return fmt.Errorf("the schema does not exist, and this role may not create it: have the database's owner run CREATE SCHEMA %s AUTHORIZATION %s",
			quoteName(p.schema), quoteName(p.pool.config.ConnConfig.User))
	}
	return err
}

// selectDefaultGrants finds the grants on the tables named $2, and on their sequences, that match the owner's
// default privileges. It selects each grantee, and the statement that takes the grant back.
const selectDefaultGrants = `SELECT grantee.name, format('REVOKE %s ON %I.%I FROM %s CASCADE',
		string_agg(DISTINCT granted.privilege_type, ', '), n.nspname, c.relname, grantee.name)
	FROM pg_class c
	JOIN pg_namespace n ON n.oid = c.relnamespace
	CROSS JOIN aclexplode(c.relacl) granted
	JOIN pg_default_acl d ON d.defaclrole = c.relowner AND d.defaclnamespace IN (0, n.oid) AND d.defaclobjtype = c.relkind
	JOIN aclexplode(d.defaclacl) byDefault ON (byDefault.grantee, byDefault.privilege_type) = (granted.grantee, granted.privilege_type)
	CROSS JOIN LATERAL (SELECT CASE granted.grantee WHEN 0 THEN 'PUBLIC' ELSE granted.grantee::regrole::text END AS name) grantee
	LEFT JOIN pg_depend link ON c.relkind = 'S' AND link.classid = 'pg_class'::regclass AND link.objid = c.oid AND link.refclassid = link.classid
	LEFT JOIN pg_class parent ON parent.oid = link.refobjid
	WHERE n.nspname = $1 AND coalesce(parent.relname, c.relname) = ANY($2::text[]) AND granted.grantee <> c.relowner
	GROUP BY grantee.name, n.nspname, c.relname ORDER BY 1`

// closeToOtherRoles leaves the default privileges themselves alone, as other applications rely on them.
func (p *postgres) closeToOtherRoles(tx *Tx, tables []string) (roles []string, err error) {
	type grant struct{ role, revoke string }
	grants, err := All(tx.ctx, tx, func(g *grant) []any { return []any{&g.role, &g.revoke} }, selectDefaultGrants, p.schema, tables)
	if err != nil {
		return nil, err
	}
	for _, g := range grants {
		if err := tx.conn.script(tx.ctx, g.revoke); err != nil {
			return nil, err
		}
		roles = append(roles, g.role)
	}
	return slices.Compact(roles), nil
}
