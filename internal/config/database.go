package config

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/internal/db"
)

var (
	// sqliteURL is how Prisma and other tools write a path: a scheme, perhaps an empty host, the path and parameters.
	sqliteURL = regexp.MustCompile(`(?s)^(?:file|sqlite3?):(?://(?:localhost(/))?)?([^?]*)\??(.*)$`)
	// windowsDrive matches the path of file:///C:/data, whose first slash is no part of it.
	windowsDrive = regexp.MustCompile(`^/[A-Za-z]:[/\\]`)
	// notAPath would otherwise become a file with a password in its name.
	notAPath = regexp.MustCompile(`://|(^|[\s;])(?i:host|dbname|password)=|^:memory:$`)
)

const ownDatabaseAdvice = "if it is another application's, give sojourn its own in SOJOURN_DATABASE_URL, which wins over it"

// normalizeDatabase leaves DatabaseURL empty, a PostgreSQL URL or a plain path.
func (c *Config) normalizeDatabase() error {
	if db.IsPostgres(c.DatabaseURL) {
		if c.Secret == "" {
			return errors.New("AUTH_SECRET is required on PostgreSQL, as every node needs the same one; " + secretAdvice)
		}
		return nil
	}
	if strings.HasPrefix(c.DatabaseURL, "prisma://") || strings.HasPrefix(c.DatabaseURL, "prisma+postgres://") {
		return errors.New("DATABASE_URL is for Prisma's own protocol: put a direct postgres:// URL or the path of an SQLite file in SOJOURN_DATABASE_URL, which wins over it")
	}
	if c.DatabaseURL == "" {
		return nil
	}
	var params url.Values
	if c.DatabaseURL, params = ParseSQLiteURL(c.DatabaseURL); c.DatabaseURL == "" {
		return errors.New("DATABASE_URL names no SQLite file: write it as file:./sojourn.db")
	}
	if notAPath.MatchString(c.DatabaseURL) {
		return errors.New("DATABASE_URL must be a postgres:// URL or the path of an SQLite file; " + ownDatabaseAdvice)
	}
	// The other parameters tune other clients.
	if params.Has("shared") {
		shared, err := strconv.ParseBool(params.Get("shared"))
		if err != nil {
			return fmt.Errorf("the shared parameter of the database's URL must be true or false, not %.20q", params.Get("shared"))
		}
		c.SharedDatabase = shared
	}
	return nil
}

// ParseSQLiteURL returns the path and the parameters of a file: or sqlite: URL. Any other text is a path already.
func ParseSQLiteURL(text string) (path string, params url.Values) {
	match := sqliteURL.FindStringSubmatch(text)
	if match == nil {
		return text, nil
	}
	path = match[1] + match[2]
	if windowsDrive.MatchString(path) {
		path = path[1:]
	}
	// The first release did not decode the path, so a file that has the encoded name is still used.
	if _, err := os.Stat(path); err != nil {
		if decoded, err := url.PathUnescape(path); err == nil {
			path = decoded
		}
	}
	params, _ = url.ParseQuery(match[3]) // It skips what it cannot read.
	return path, params
}
