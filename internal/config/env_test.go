package config

import (
	"maps"
	"os"
	"reflect"
	"strings"
	"testing"
)

// inEmptyDir leaves the test with no variables and no files.
func inEmptyDir(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	for _, pair := range os.Environ() {
		if name, _, _ := strings.Cut(pair, "="); name != "" {
			t.Setenv(name, "")
			os.Unsetenv(name)
		}
	}
}

func mustReadEnv(t *testing.T) Env {
	t.Helper()
	env, err := ReadEnv()
	if err != nil {
		t.Fatal(err)
	}
	return env
}

func TestNothingNeedsToBeSet(t *testing.T) {
	inEmptyDir(t)
	c, err := Load(mustReadEnv(t))
	if err != nil {
		t.Fatal(err)
	}
	if c.Listen != "127.0.0.1:8080" || c.BaseURL != "http://localhost:8080" || c.DataDir != "./sojourn-data" ||
		c.DatabaseURL != "" || c.Logger == nil || c.SecureCookies() {
		t.Errorf("got %+v", c.Env)
	}
	if made, _ := os.ReadDir("."); len(made) > 0 {
		t.Errorf("Load made %v", made)
	}
}

const everyVariable = `# sojourn
HOST=::
PORT=3000
BETTER_AUTH_URL=https://auth.example.com
BETTER_AUTH_SECRET=pa$SWORD#1=
AUTH_SECRET_PREVIOUS=old
DATABASE_URL=C:\data\new.db
SOJOURN_DATA=data
SOJOURN_CONFIG=other.yaml
NODE_ENV=production
ADMIN_EMAIL=ada@example.com
ADMIN_PASSWORD=café au lait
SERVICE_KEY=service
INTROSPECTION_KEY=introspection
SMTP_URL=smtp://mail.example.com
MAIL_FROM=Acme <mail@example.com>
METRICS_LISTEN=9090
`

func TestDotenvReadsTheSameHoweverItWasSaved(t *testing.T) {
	want := Env{
		Listen: "[::]:3000", BaseURL: "https://auth.example.com", Secret: "pa$SWORD#1=", PreviousSecret: "old",
		DatabaseURL: `C:\data\new.db`, DataDir: "data", ConfigFile: "other.yaml", Production: true,
		AdminEmail: "ada@example.com", AdminPassword: "café au lait", ServiceKey: "service", IntrospectionKey: "introspection",
		SMTPURL: "smtp://mail.example.com", MailFrom: "Acme <mail@example.com>", MetricsListen: "9090",
	}
	eachPair := func(form func(name, val string) string) func(string) string {
		return func(text string) (saved string) {
			for line := range strings.Lines(text) {
				if name, val, ok := strings.Cut(strings.TrimSpace(line), "="); ok {
					saved += form(name, val) + "\n"
				}
			}
			return saved
		}
	}
	forms := maps.Clone(savedAs)
	forms["clean"] = strings.Clone
	forms["export"] = eachPair(func(n, v string) string { return "export " + n + "=" + v })
	forms["spaced"] = eachPair(func(n, v string) string { return n + "\t= " + v + " # it's a # note" })
	forms["colons"] = eachPair(func(n, v string) string { return n + ": " + v })
	forms["single quotes"] = eachPair(func(n, v string) string { return n + "='" + v + "' # note" })
	forms["double quotes"] = eachPair(func(n, v string) string { return n + `= "` + strings.ReplaceAll(v, `\`, `\\`) + `"` })
	inEmptyDir(t)
	for name, save := range forms {
		write(t, ".env", save(everyVariable))
		got, err := ReadEnv()
		if got.Getenv = nil; err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestTheEnvironmentWinsThenDotenvLocal(t *testing.T) {
	inEmptyDir(t)
	t.Setenv("BETTER_AUTH_URL", "https://real.example")
	t.Setenv("DATABASE_URL", "")
	write(t, ".env.local", "BASE_URL=https://local.example\nPORT=2\nSOJOURN_ENV=development")
	write(t, ".env", "PORT=3\nDATABASE_URL=x.db\nNODE_ENV=production\nAPP=acme")
	write(t, "sojourn.yaml", "name: $env.APP")
	c, err := Load(mustReadEnv(t))
	if err != nil {
		t.Fatal(err)
	}
	if c.BaseURL != "https://real.example" || c.Listen != "127.0.0.1:2" || c.DatabaseURL != "" || c.Production || c.Name != "acme" {
		t.Errorf("got %+v", c)
	}
	if _, leaked := os.LookupEnv("APP"); leaked {
		t.Error("the process's environment changed")
	}
}

func TestDotenvQuotesAndReferences(t *testing.T) {
	inEmptyDir(t)
	t.Setenv("OUTER", "real")
	write(t, ".env", "OUTER=file\nA=1\nB=${A}-${OUTER}-${NONE}\nC='${A} # kept'\nD=\"two\nlines \\\"${A}\\\"\"\nE= # empty\nF=\"\\${A}\\\\${A}\"\n")
	env := mustReadEnv(t)
	for name, want := range map[string]string{"B": "1-real-${NONE}", "C": "${A} # kept", "D": "two\nlines \"1\"", "E": "", "F": `${A}\1`} {
		if got := env.Getenv(name); got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}

func TestAFolderNamedDotenvIsLeftAlone(t *testing.T) {
	inEmptyDir(t)
	if err := os.Mkdir(".env", 0o700); err != nil {
		t.Fatal(err)
	}
	mustReadEnv(t)
}

func TestBadVariablesAreNamed(t *testing.T) {
	inEmptyDir(t)
	for _, c := range []struct{ dotenv, want string }{
		{"A=1\nAUTH_SECRET " + longSecret, ".env:2: expected NAME=value"},
		{"A=1\n\nAUTH_SECRET='" + longSecret, ".env:3: AUTH_SECRET has no closing quote"},
		{"A=\"1\nAUTH_SECRET=\"" + longSecret + `"`, ".env:1: A has text after its closing quote"},
		{"AUTH_SECRET=“" + longSecret + "”", ".env:1: AUTH_SECRET starts with a curly quote"},
		{"A=1\nADMIN_PASSWORD=hunter2\xe9", ".env:2: is in an unknown encoding"},
		{"PORT=1\nA\x00=\x001\x00", ".env:2: is in an unknown encoding, or a mix of two"},
		{"NODE_ENV=prod", "did you mean production?"},
		{"SOJOURN_ENV=production.", "did you mean production?"},
		{"PORT=http", "PORT must be a number"},
		{"HOST=https://example.com", "HOST must be an IP address or a host name"},
		{"METRICS_LISTEN=true", "METRICS_LISTEN must be host:port"},
		{"BASE_URL=auth.example.com", "BASE_URL must be an http:// or https:// address"},
		{"BASE_URL=https://example.com/auth", "BASE_URL must end after the host"},
		{"BASE_URL=https://ada:hunter2@example.com", "BASE_URL must end after the host"},
		{"AUTH_SECRET=hunter2", "AUTH_SECRET has 7 characters and needs 32"},
		{"AUTH_SECRET_PREVIOUS=hunter2", "AUTH_SECRET_PREVIOUS has 7 characters"},
		{"SERVICE_KEY=hunter2", "SERVICE_KEY has 7 characters"},
		{"INTROSPECTION_KEY=hunter2", "INTROSPECTION_KEY has 7 characters"},
		{"SERVICE_KEY=" + longSecret + "\nINTROSPECTION_KEY=" + longSecret, "must differ from SERVICE_KEY"},
		{"DATABASE_URL=postgres://ada:hunter2@db/app", "AUTH_SECRET is required on PostgreSQL"},
		{"DATABASE_URL=mysql://ada:hunter2@db/app", "DATABASE_URL must be a postgres:// URL"},
		{"DATABASE_URL=host=db password=hunter2", "DATABASE_URL must be a postgres:// URL"},
		{"DATABASE_URL=file::memory:", "DATABASE_URL must be a postgres:// URL"},
		{"ADMIN_PASSWORD=hunter2", "ADMIN_EMAIL and ADMIN_PASSWORD go together"},
		{"SOJOURN_CONFIG=missing.yaml", "cannot read the config file: open missing.yaml"},
	} {
		write(t, ".env", c.dotenv)
		env, err := ReadEnv()
		if err == nil {
			_, err = Load(env)
		}
		wantError(t, err, c.want)
	}
}

func TestBaseURLBecomesABareOrigin(t *testing.T) {
	for given, want := range map[string]string{
		"":                                     "http://localhost:3000",
		"HTTPS://Auth.Example.com:443/":        "https://auth.example.com",
		"https://example.com/api/auth/":        "https://example.com",
		"http://[::1]:8080":                    "http://[::1]:8080",
		"http://auth.example.com:443/api/auth": "http://auth.example.com:443",
	} {
		if c, err := Load(Env{Listen: ":3000", BaseURL: given}); err != nil || c.BaseURL != want {
			t.Errorf("%q: got %+v, %v", given, c, err)
		}
	}
}

func TestSQLiteURLsBecomePaths(t *testing.T) {
	for given, want := range map[string]string{
		"data/a.db": "data/a.db", "file:./a.db?cache=shared": "./a.db", "sqlite:///var/a.db": "/var/a.db", "sqlite:a.db": "a.db",
		"file:./dev.db?connection_limit=1": "./dev.db", "file:///var/my%20app.db": "/var/my app.db", "file://localhost/var/a.db": "/var/a.db",
		"file:///C:/data/a.db": "C:/data/a.db", "file:100%.db": "100%.db", "my%20app.db": "my%20app.db",
	} {
		if c, err := Load(Env{DatabaseURL: given}); err != nil || c.DatabaseURL != want {
			t.Errorf("%q: got %+v, %v", given, c, err)
		}
	}
}

func FuzzDotenv(f *testing.F) {
	f.Add(everyVariable)
	f.Add("A=\"1\\\"\n2\" # note\nB=`${A}`")
	f.Fuzz(func(t *testing.T, text string) {
		vars, _ := parseDotenv(text, func(string) (string, bool) { return "", false })
		for name := range vars {
			if name == "" || !strings.Contains(text, name) {
				t.Errorf("made up the name %q", name)
			}
		}
	})
}
