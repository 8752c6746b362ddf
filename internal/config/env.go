package config

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/netip"
	"os"
	"strings"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

const (
	defaultHost       = "127.0.0.1"
	defaultPort       = "8080"
	defaultConfigFile = "sojourn.yaml"
)

// ReadEnv reads the process's variables, then .env.local and .env in the working
// directory; the first to set a name wins. It leaves the environment as it is.
func ReadEnv() (Env, error) {
	vars := layers{os.LookupEnv}
	for _, name := range []string{".env.local", ".env"} {
		if err := vars.addFile(name); err != nil {
			return Env{}, err
		}
	}
	listen, err := listenAddress(vars.setting("HOST"), vars.setting("PORT"))
	if err != nil {
		return Env{}, err
	}
	production, err := isProduction(vars.setting("SOJOURN_ENV", "NODE_ENV"))
	if err != nil {
		return Env{}, err
	}
	env := Env{
		Listen:           listen,
		BaseURL:          vars.setting("BASE_URL", "BETTER_AUTH_URL"),
		Secret:           vars.exact("AUTH_SECRET", "BETTER_AUTH_SECRET"),
		PreviousSecret:   vars.exact("AUTH_SECRET_PREVIOUS"),
		DatabaseURL:      cmp.Or(vars.setting("SOJOURN_DATABASE_URL"), vars.setting("DATABASE_URL")),
		DataDir:          vars.setting("SOJOURN_DATA"),
		ConfigFile:       vars.setting("SOJOURN_CONFIG"),
		Production:       production,
		AdminEmail:       vars.setting("ADMIN_EMAIL"),
		AdminPassword:    vars.exact("ADMIN_PASSWORD"),
		ServiceKey:       vars.setting("SERVICE_KEY"),
		IntrospectionKey: vars.setting("INTROSPECTION_KEY"),
		SMTPURL:          vars.setting("SMTP_URL"),
		MailFrom:         vars.setting("MAIL_FROM"),
		MetricsListen:    vars.setting("METRICS_LISTEN"),
		Getenv:           func(name string) string { return vars.exact(name) },
	}
	if _, err := os.Stat(defaultConfigFile); env.ConfigFile == "" && !errors.Is(err, fs.ErrNotExist) {
		env.ConfigFile = defaultConfigFile
	}
	return env, nil
}

// isProduction refuses a near miss, which would quietly put sign-in codes in the log.
func isProduction(mode string) (bool, error) {
	const production = "production"
	plain := strings.ToLower(norm.NFKC.String(mode))
	if plain != production && (plain == "prod" || levenshtein.ComputeDistance(plain, production) <= 2) {
		return false, fmt.Errorf("SOJOURN_ENV or NODE_ENV is %q: did you mean production? If not, set SOJOURN_ENV=development", mode)
	}
	return plain == production, nil
}

func listenAddress(host, port string) (string, error) {
	host, port = cmp.Or(strings.Trim(host, "[]"), defaultHost), cmp.Or(port, defaultPort)
	if _, err := netip.ParseAddr(host); err != nil && !hostName.MatchString(host) {
		return "", errors.New("HOST must be an IP address or a host name alone, such as 0.0.0.0; the public address goes in BASE_URL")
	}
	if !validPort(port) {
		return "", fmt.Errorf("PORT must be a number up to 65535, not %.20q", port)
	}
	return net.JoinHostPort(host, port), nil
}

// layers holds the sources of variables, strongest first.
type layers []func(name string) (string, bool)

func (l *layers) addFile(path string) error {
	// A folder named .env is a Python virtual environment.
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir() {
		return nil
	}
	data, err := readFile(path)
	if err != nil {
		return err
	}
	text, err := decodeText(data)
	if err != nil {
		return inFile(path, err)
	}
	vars, err := parseDotenv(text, func(name string) (string, bool) {
		found, depth := l.find(name)
		return found, depth < len(*l)
	})
	if err != nil {
		return inFile(path, err)
	}
	*l = append(*l, func(name string) (string, bool) {
		found, ok := vars[name]
		return found, ok
	})
	return nil
}

// find returns a variable and the index of its layer, which is len(l) if it is unset.
func (l layers) find(name string) (found string, depth int) {
	for depth, lookup := range l {
		if found, ok := lookup(name); ok {
			return found, depth
		}
	}
	return "", len(l)
}

// exact returns the synonym that has a value in the strongest layer.
func (l layers) exact(synonyms ...string) string {
	best, bestDepth := "", len(l)
	for _, name := range synonyms {
		if found, depth := l.find(name); found != "" && depth < bestDepth {
			best, bestDepth = found, depth
		}
	}
	return best
}

// setting is exact for values in which outer space means nothing.
func (l layers) setting(synonyms ...string) string { return strings.TrimSpace(l.exact(synonyms...)) }
