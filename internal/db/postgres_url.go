package db

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

// IsPostgres reports whether url names a PostgreSQL database.
func IsPostgres(url string) bool {
	return strings.HasPrefix(url, "postgres://") || strings.HasPrefix(url, "postgresql://")
}

const defaultConnectTimeout = 5 * time.Second

// PostgresURL is a parsed postgres:// URL.
type PostgresURL struct {
	Pool *pgxpool.Config

	// searchPath is what the URL asks for, if anything. It is not among Pool's
	// start-up parameters, because poolers refuse or drop it there.
	searchPath  string
	schema      string // Prisma's way to name one schema
	pooled      bool   // the URL says that it leads through a pooler
	wantStandby bool
	ambiguous   bool // part of the password may have been read as the host or the database
}

// ParsePostgresURL reads a URL as libpq, Prisma, Supabase or node-postgres
// would give it. Its errors never quote the password.
func ParsePostgresURL(text string) (*PostgresURL, error) {
	address, query, ambiguous := splitURL(text)
	params, err := parseParams(query)
	if err != nil {
		return nil, err
	}
	u := &PostgresURL{ambiguous: ambiguous}
	if err := u.takeSchema(params); err != nil {
		return nil, err
	}
	if err := u.takePoolParams(params); err != nil {
		return nil, err
	}
	if err := params.translateTLS(); err != nil {
		return nil, err
	}
	if err := params.dropUnsupported(); err != nil {
		return nil, err
	}
	attrs := cmp.Or(params["target_session_attrs"], os.Getenv("PGTARGETSESSIONATTRS"))
	u.wantStandby = attrs == "standby" || attrs == "read-only"
	hostAddresses := params.take("hostaddr")
	if hostAddresses != "" && params["host"] == "" && !namesHost(address) {
		params["host"], hostAddresses = hostAddresses, ""
	}
	minTLS, maxTLS := params.take("ssl_min_protocol_version"), params.take("ssl_max_protocol_version")

	if u.Pool, err = pgxpool.ParseConfig(address + "?" + params.encode()); err != nil {
		return nil, u.explainParseError(err)
	}
	conn := u.Pool.ConnConfig
	conn.ConnectTimeout = cmp.Or(conn.ConnectTimeout, defaultConnectTimeout)
	u.Pool.PingTimeout = cmp.Or(u.Pool.PingTimeout, 2*time.Second)
	if err := useHostAddresses(&conn.Config, hostAddresses); err != nil {
		return nil, err
	}
	if err := limitTLSVersions(&conn.Config, minTLS, maxTLS); err != nil {
		return nil, err
	}
	return u, nil
}

// SetLocalSearchPath returns the statement that gives a transaction the URL's search path, or else the role's.
func (u *PostgresURL) SetLocalSearchPath() string {
	if u.searchPath == "" {
		return `SET LOCAL search_path TO DEFAULT`
	}
	return `SELECT pg_catalog.set_config('search_path', ` + quoteText(u.searchPath) + `, true)`
}

const encodePasswordAdvice = "percent-encode any @, /, ?, #, % or space in the password"

// splitURL separates the query from the rest. libpq ends the password at its
// first @ and Prisma at its last, and only Prisma's reading leaves a valid host.
// An @ further on makes the URL ambiguous: the password may hold a / or a ?.
func splitURL(text string) (address, query string, ambiguous bool) {
	scheme, rest, _ := strings.Cut(text, "://")
	credentials := ""
	if first := strings.IndexAny(rest, "@/"); first >= 0 && rest[first] == '@' {
		hostsEnd := first + strings.IndexAny(rest[first:]+"/", "/?")
		last := strings.LastIndexByte(rest[:hostsEnd], '@')
		credentials, rest = strings.ReplaceAll(rest[:last], "@", "%40")+"@", rest[last+1:]
	}
	location, query, _ := strings.Cut(rest, "?")
	if !strings.Contains(location, "/") {
		location += "/" // Otherwise an @ in the query would be taken for the end of a password.
	}
	return scheme + "://" + credentials + location, query, strings.Contains(rest, "@")
}

var emptyHost = regexp.MustCompile(`^\w+://([^@/]*@)?(:\d*)?/`)

func namesHost(address string) bool { return !emptyHost.MatchString(address) }

// explainParseError keeps the driver's reason only where it cannot hold part of the password.
func (u *PostgresURL) explainParseError(err error) error {
	_, reason, found := strings.Cut(err.Error(), "`: ")
	if !found || u.ambiguous || strings.Contains(reason, "`") || strings.HasPrefix(reason, "failed to parse") {
		return errors.New("it is not a valid PostgreSQL URL: write postgres://USER:PASSWORD@HOST:PORT/DATABASE, and " + encodePasswordAdvice)
	}
	return fmt.Errorf("it is not a valid PostgreSQL URL: %s", reason)
}

// params holds the decoded parameters of a URL.
type params map[string]string

// parseParams follows libpq, for which + is not a space. Like Prisma, it allows a bare = in a value.
func parseParams(query string) (params, error) {
	p := params{}
	for pair := range strings.SplitSeq(query, "&") {
		if pair == "" {
			continue
		}
		rawName, rawValue, hasValue := strings.Cut(pair, "=")
		name, nameErr := url.PathUnescape(strings.TrimSpace(rawName))
		value, valueErr := url.PathUnescape(strings.TrimSpace(rawValue))
		if !hasValue || nameErr != nil || valueErr != nil {
			return nil, errors.New("it is not a valid PostgreSQL URL: write each parameter as name=value, and " + encodePasswordAdvice)
		}
		if mode, ok := sslModes[value]; ok && name == "ssl" {
			name, value = "sslmode", mode
		}
		p[name] = value
	}
	return p, nil
}

// sslModes translates ssl=, which JDBC and node-postgres write for sslmode.
var sslModes = map[string]string{"true": "require", "1": "require", "no-verify": "require", "false": "disable", "0": "disable"}

// take removes a parameter and returns its value.
func (p params) take(name string) string {
	value := p[name]
	delete(p, name)
	return value
}

func (p params) encode() string {
	values := url.Values{}
	for name, value := range p {
		values.Set(name, value)
	}
	return strings.ReplaceAll(values.Encode(), "+", "%20")
}

// searchPathOption matches the setting in libpq's options, where a backslash escapes a space.
var searchPathOption = regexp.MustCompile(`(?:^|\s)(?:-c\s*|--)search[_-]path=((?:\\.|\S)*)`)

var backslashEscape = regexp.MustCompile(`\\(.)`)

// maxNameBytes is where PostgreSQL cuts a name off.
const maxNameBytes = 63

// takeSchema reads the three ways to choose a schema. The most specific one wins.
func (u *PostgresURL) takeSchema(p params) error {
	// URLSearchParams and its like write the spaces between options as +.
	options := strings.NewReplacer("-c+", "-c ", "+-", " -").Replace(p.take("options"))
	for _, match := range searchPathOption.FindAllStringSubmatch(options, -1) {
		u.searchPath = backslashEscape.ReplaceAllString(match[1], "$1")
	}
	if options = strings.TrimSpace(searchPathOption.ReplaceAllString(options, "")); options != "" {
		p["options"] = options
	}
	u.searchPath = cmp.Or(p.take("search_path"), u.searchPath)
	if u.schema = p.take("schema"); u.schema != "" {
		u.searchPath = quoteName(u.schema)
	}
	for _, name := range splitSearchPath(u.searchPath) {
		if len(name) > maxNameBytes {
			return fmt.Errorf("the name of its schema is longer than PostgreSQL's %d bytes: choose a shorter one", maxNameBytes)
		}
	}
	return nil
}

func quoteName(name string) string { return pgx.Identifier{name}.Sanitize() }

// takePoolParams translates Prisma's pool settings into pgx's, and sizes the pool.
func (u *PostgresURL) takePoolParams(p params) (err error) {
	if text := p.take("pgbouncer"); text != "" {
		if u.pooled, err = strconv.ParseBool(text); err != nil {
			return errors.New("its pgbouncer parameter must be true or false")
		}
	}
	size := min(max(16, 2*runtime.GOMAXPROCS(0)), 32)
	if text := p.take("connection_limit"); text != "" {
		if size, err = strconv.Atoi(text); err != nil || size < 1 {
			return errors.New("its connection_limit must be a number from 1 up")
		}
		// Serverless apps are told to set 1, at which every check would wait for every write.
		size = max(size, 2)
	}
	p["pool_max_conns"] = cmp.Or(p["pool_max_conns"], strconv.Itoa(size))

	for prismaName, pgxName := range map[string]string{
		"max_connection_lifetime":      "pool_max_conn_lifetime",
		"max_idle_connection_lifetime": "pool_max_conn_idle_time",
	} {
		seconds, err := strconv.ParseUint(cmp.Or(p.take(prismaName), "0"), 10, 31)
		if err != nil {
			return fmt.Errorf("its %s must be a number of seconds", prismaName)
		}
		if seconds > 0 {
			p[pgxName] = fmt.Sprintf("%ds", seconds)
		}
	}
	return nil
}

// translateTLS turns Prisma's and node-postgres's TLS settings into libpq's.
func (p params) translateTLS() error {
	if p["sslmode"] == "no-verify" {
		p["sslmode"] = "require"
	}
	if p.take("requiressl") == "1" {
		p["sslmode"] = cmp.Or(p["sslmode"], "require")
	}
	accept := p.take("sslaccept")
	// To Prisma, sslcert is the server's root certificate. To libpq it is the client's, which needs a key.
	if p["sslcert"] != "" && p["sslrootcert"] == "" && !p.hasClientKey() {
		if root := p.take("sslcert"); accept != "accept_invalid_certs" {
			p["sslrootcert"] = root
		}
	}
	switch accept {
	case "", "accept_invalid_certs":
	case "strict":
		if p["sslmode"] != "disable" {
			p["sslmode"] = "verify-full"
		}
	default:
		return errors.New("its sslaccept must be strict or accept_invalid_certs")
	}
	return nil
}

func (p params) hasClientKey() bool {
	home, _ := os.UserHomeDir()
	_, err := os.Stat(filepath.Join(home, ".postgresql", "postgresql.key"))
	return p["sslkey"] != "" || os.Getenv("PGSSLKEY") != "" || err == nil
}

// ignoredParams tune other clients. The driver would send them to the server, which refuses them.
var ignoredParams = []string{
	"pool_timeout", "socket_timeout", "statement_cache_size", // Prisma
	"supa", "workaround", // Supabase on Vercel
	"uselibpqcompat", // node-postgres
	"keepalives", "keepalives_idle", "keepalives_interval", "keepalives_count", "tcp_user_timeout",
	"load_balance_hosts", "sslcompression", "gsslib", "gssdelegation", // libpq
}

// refusedParams ask for what the driver cannot do. To ignore one would weaken the connection in silence.
var refusedParams = []struct{ name, advice string }{
	{"sslidentity", "convert the PKCS #12 file to PEM with `openssl pkcs12`, and give sslcert, sslkey and sslrootcert"},
	{"sslcrl", "revocation lists are not read, so remove it if you can do without"},
	{"sslcrldir", "revocation lists are not read, so remove it if you can do without"},
	{"requirepeer", "remove it, and protect the socket's folder instead"},
	{"replication", "remove it"},
}

func (p params) dropUnsupported() error {
	for _, refused := range refusedParams {
		if p.take(refused.name) != "" {
			return fmt.Errorf("its %s parameter is not supported: %s", refused.name, refused.advice)
		}
	}
	if p.take("gssencmode") == "require" {
		return errors.New("its gssencmode=require is not supported: use sslmode=verify-full")
	}
	for _, name := range ignoredParams {
		delete(p, name)
	}
	if p["client_encoding"] == "auto" {
		delete(p, "client_encoding")
	}
	if fallback := p.take("fallback_application_name"); fallback != "" {
		p["application_name"] = cmp.Or(p["application_name"], os.Getenv("PGAPPNAME"), fallback)
	}
	return nil
}

// useHostAddresses applies libpq's hostaddr, which gives each host's IP address in place of a look-up.
func useHostAddresses(cfg *pgconn.Config, list string) error {
	if list == "" {
		return nil
	}
	hosts, addresses := hostsOf(cfg), strings.Split(list, ",")
	if len(addresses) != len(hosts) {
		return errors.New("its hostaddr must list one address for each host")
	}
	lookUp := cfg.LookupFunc
	cfg.LookupFunc = func(ctx context.Context, name string) ([]string, error) {
		i := slices.IndexFunc(hosts, func(h host) bool { return h.name == name })
		if i >= 0 && addresses[i] != "" {
			return []string{addresses[i]}, nil
		}
		return lookUp(ctx, name)
	}
	return nil
}

var tlsVersions = map[string]uint16{
	"": 0, "tlsv1": tls.VersionTLS10, "tlsv1.1": tls.VersionTLS11, "tlsv1.2": tls.VersionTLS12, "tlsv1.3": tls.VersionTLS13,
}

func limitTLSVersions(cfg *pgconn.Config, minName, maxName string) error {
	minVersion, minKnown := tlsVersions[strings.ToLower(minName)]
	maxVersion, maxKnown := tlsVersions[strings.ToLower(maxName)]
	if !minKnown || !maxKnown {
		return errors.New("its ssl_min_protocol_version and ssl_max_protocol_version must be TLSv1, TLSv1.1, TLSv1.2 or TLSv1.3")
	}
	for _, attempt := range attemptsOf(cfg) {
		if attempt.TLSConfig != nil {
			attempt.TLSConfig.MinVersion, attempt.TLSConfig.MaxVersion = minVersion, maxVersion
		}
	}
	return nil
}
