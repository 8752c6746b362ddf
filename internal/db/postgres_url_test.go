package db

import (
	"crypto/tls"
	"encoding/pem"
	"fmt"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/testkit"
)

func parse(t *testing.T, url string) *PostgresURL {
	t.Helper()
	parsed, err := ParsePostgresURL(url)
	testkit.Must(t, err)
	return parsed
}

func TestURLsOfOtherClientsConnect(t *testing.T) {
	url := testkit.PostgresURL(t)
	pooled := testkit.StartPgBouncer(t, url)
	for client, params := range map[string]string{
		"Prisma":        "schema=public&pgbouncer=true&connection_limit=5&pool_timeout=0&socket_timeout=3&connect_timeout=10&statement_cache_size=0",
		"Prisma's pool": "max_connection_lifetime=0&max_idle_connection_lifetime=300&sslaccept=accept_invalid_certs&connection_limit=1",
		"Supabase":      "supa=base-pooler.x&workaround=supabase-pooler.vercel",
		"node-postgres": "uselibpqcompat=true&ssl=false",
		"libpq": "keepalives=1&keepalives_idle=30&keepalives_interval=10&keepalives_count=3&tcp_user_timeout=1000&gssencmode=disable&" +
			"sslcompression=0&fallback_application_name=auth&load_balance_hosts=random&client_encoding=auto&hostaddr=127.0.0.1&",
		"any session":    "target_session_attrs=any",
		"prefer standby": "target_session_attrs=prefer-standby",
		"read and write": "target_session_attrs=read-write",
	} {
		for _, base := range []string{url, pooled} {
			d, err := tryOpen(t, base+"&"+params)
			if err != nil {
				t.Fatalf("%s: %v", client, err)
			}
			testkit.Must(t, d.TryWrite(t.Context()))
			testkit.Must(t, d.Close())
		}
	}
}

func TestHostaddrReplacesTheLookUp(t *testing.T) {
	url := testkit.PostgresURL(t)
	for _, host := range []string{"db.invalid", ""} {
		mustOpen(t, strings.Replace(url, "127.0.0.1", host, 1)+"&hostaddr=127.0.0.1")
	}
}

func TestPoolSizeComesFromTheURL(t *testing.T) {
	for params, want := range map[string]int32{
		"connection_limit=5": 5, "connection_limit=1": 2, "pool_max_conns=1": 1, "connection_limit=5&pool_max_conns=7": 7,
	} {
		if got := parse(t, "postgres://db/app?"+params).Pool.MaxConns; got != want {
			t.Errorf("%s: %d connections, want %d", params, got, want)
		}
	}
	if got := parse(t, "postgres://db/pool_max_conns").Pool.MaxConns; got < 16 {
		t.Errorf("the default is %d connections", got)
	}
}

func TestCredentialsAreReadAsTheyWereMeant(t *testing.T) {
	for url, want := range map[string]string{
		"postgres://postgres.ref:p%40ss%2F@db:6543/app": "postgres.ref p@ss/ db app",
		"postgres://ada:p@ss@db/app":                    "ada p@ss db app",
		"postgres://ada:a?b#c+d@db/app?sslmode=disable": "ada a?b#c+d db app",
		"postgres://db/app?user=ada@corp&password=a+b=": "ada@corp a+b= db app",
		"postgres://ada:x@db?dbname=a@b":                "ada x db a@b",
		"postgresql://ada:x@[::1]:5433/app":             "ada x ::1 app",
		"postgres://ada:x@localhost/app?host=/run/pg":   "ada x /run/pg app",
	} {
		c := parse(t, url).Pool.ConnConfig
		if got := fmt.Sprint(c.User, " ", c.Password, " ", c.Host, " ", c.Database); got != want {
			t.Errorf("%s: got %q, want %q", url, got, want)
		}
	}
}

func TestEachWayToNameASchemaIsRead(t *testing.T) {
	for params, want := range map[string][]string{
		"schema=My%20Auth":                          {"My Auth"},
		"schema=a&search_path=b":                    {"a"},
		"search_path=Auth,%22a,%22%22B%22,public":   {"auth", `a,"B`, "public"},
		"options=-c%20search_path%3Dauth":           {"auth"},
		"options=-c+search_path%3Dauth+-c+jit%3Don": {"auth"},
		"options=-csearch_path=auth,public":         {"auth", "public"},
		"options=--search_path%3Da,%5C%20b":         {"a", "b"},
		"schema=":                                   nil,
	} {
		u := parse(t, "postgres://db/app?"+params)
		if got := splitSearchPath(u.searchPath); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", params, got, want)
		}
		if sent := fmt.Sprint(u.Pool.ConnConfig.RuntimeParams); strings.Contains(sent, "search_path") || strings.Contains(sent, "jit") != strings.Contains(params, "jit") {
			t.Errorf("%s: the start-up parameters are %s", params, sent)
		}
	}
}

func TestTLSSettingsOfOtherClientsAreNeverWeakened(t *testing.T) {
	server := httptest.NewTLSServer(nil)
	defer server.Close()
	root := filepath.Join(t.TempDir(), "root.pem")
	testkit.Must(t, os.WriteFile(root, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}), 0o600))
	t.Setenv("HOME", t.TempDir())

	strict := parse(t, "postgres://db/app?sslaccept=strict&ssl_min_protocol_version=TLSv1.3&sslcert="+root).Pool.ConnConfig
	if c := strict.TLSConfig; c.InsecureSkipVerify || c.RootCAs == nil || c.ServerName != "db" || c.MinVersion != tls.VersionTLS13 || len(strict.Fallbacks) > 0 {
		t.Errorf("sslaccept=strict gives %+v, with %d fallbacks", c, len(strict.Fallbacks))
	}
	for _, params := range []string{"ssl=true", "ssl=1", "sslmode=no-verify", "requiressl=1"} {
		if c := parse(t, "postgres://db/app?"+params).Pool.ConnConfig; c.TLSConfig == nil || len(c.Fallbacks) > 0 {
			t.Errorf("%s allows a connection in the clear", params)
		}
	}
}

func TestBadURLsAreRefusedWithTheCauseAndNoPassword(t *testing.T) {
	url := strings.Replace(testkit.PostgresURL(t), "postgres@", "postgres:hunter2@", 1)
	_, address, _ := strings.Cut(url, "@")
	host, _, _ := strings.Cut(address, "/")
	pooled := testkit.StartPgBouncer(t, url)
	for bad, want := range map[string]string{
		url + "&connection_limit=many":                       "connection_limit must be a number",
		url + "&pgbouncer=yes":                               "pgbouncer parameter must be true or false",
		url + "&sslmode=on":                                  "sslmode is invalid",
		url + "&sslidentity=client.p12":                      "openssl pkcs12",
		url + "&sslcrl=revoked.pem":                          "sslcrl parameter is not supported",
		url + "&gssencmode=require":                          "gssencmode=require is not supported",
		url + "&target_session_attrs=standby":                "asks for a standby",
		url + "&schema=" + strings.Repeat("a", 64):           "choose a shorter one",
		url + "&shema=auth":                                  `"shema" (SQLSTATE 42704): remove that parameter`,
		pooled + "&statement_timeout=1000":                   "statement_timeout (SQLSTATE 08P01): the pooler cannot honour",
		"postgres://postgres:hunter2@" + host + "/missing":   "create the database",
		"postgres://nobody:hunter2@" + address:               "check the user",
		"postgres://ada:hunter2%@" + address:                 "percent-encode",
		"postgres://ada:x/hunter2@" + address:                "percent-encode",
		"postgres://" + host + "/hunter2@db?user=postgres":   "percent-encode",
		testkit.MultiHostURL(testkit.FreePort(t)) + "&a=b&c": "name=value",
		testkit.MultiHostURL(testkit.FreePort(t)):            "check that the database is running",
	} {
		if _, err := tryOpen(t, bad); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got %v, want %q", bad, err, want)
		}
	}
	if tables := testkit.Exec(t, url, `SELECT count(*) FROM pg_tables WHERE schemaname = 'public'`); tables != "0" {
		t.Errorf("the refusals left %s tables", tables)
	}
}

func FuzzPostgresURL(f *testing.F) {
	f.Add("ada:p@ss@a:1,[::1]:2/app?schema=auth&options=-c%20search_path%3D%22a%22&hostaddr=127.0.0.1,")
	f.Fuzz(func(t *testing.T, rest string) {
		if strings.Contains(rest, "file") || strings.Contains(rest, "ssl") {
			return // these parameters name files to read
		}
		u, err := ParsePostgresURL("postgres://" + rest)
		if err == nil && u.schema != "" && !strings.Contains(u.schema, "\x00") && !slices.Equal(splitSearchPath(u.searchPath), []string{u.schema}) {
			t.Errorf("schema %q became the search path %q", u.schema, u.searchPath)
		}
	})
}
