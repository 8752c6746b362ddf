package config

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"unicode/utf8"
)

const (
	defaultDataDir  = "./sojourn-data"
	minSecretLength = 32
	mainBasePath    = "/api/auth"
)

// Load checks env, fills in its defaults and applies the YAML it holds or names.
// It writes nothing, and its errors hold no secret.
func Load(env Env) (*Config, error) {
	if err := env.normalize(); err != nil {
		return nil, err
	}
	name, dir, data := "YAML", ".", []byte(env.YAML)
	if env.ConfigFile != "" {
		if env.YAML != "" {
			return nil, errors.New("both YAML and ConfigFile are set: keep one")
		}
		var err error
		if data, err = readFile(env.ConfigFile); err != nil {
			return nil, fmt.Errorf("cannot read the config file: %w", err)
		}
		name, dir = env.ConfigFile, filepath.Dir(env.ConfigFile)
	}
	c := &Config{Env: env}
	if err := c.normalizeDatabase(); err != nil {
		return nil, err
	}
	if err := c.applyYAML(data, dir); err != nil {
		return nil, inFile(name, err)
	}
	return c, nil
}

func (c *Config) applyYAML(data []byte, dir string) error {
	text, err := decodeText(data)
	if err != nil {
		return err
	}
	root, err := parseYAML(text)
	if err != nil {
		return err
	}
	d := newDecoder(c.Getenv)
	f := defaultFile()
	if err := d.decodeFile(root, &f); err != nil {
		return d.locate(err)
	}
	return d.locate(f.apply(c, dir))
}

// normalize fills in defaults and refuses what cannot work.
func (e *Env) normalize() (err error) {
	e.DataDir = cmp.Or(e.DataDir, defaultDataDir)
	e.Logger = cmp.Or(e.Logger, slog.Default())
	if e.Getenv == nil {
		e.Getenv = os.Getenv
	}
	if e.Listen, err = hostAndPort("the listen address", cmp.Or(e.Listen, defaultPort)); err != nil {
		return err
	}
	if e.MetricsListen != "" {
		if e.MetricsListen, err = hostAndPort("METRICS_LISTEN", e.MetricsListen); err != nil {
			return err
		}
	}
	_, port, _ := net.SplitHostPort(e.Listen)
	if e.BaseURL, err = baseOrigin(cmp.Or(e.BaseURL, "http://localhost:"+port)); err != nil {
		return fmt.Errorf("BASE_URL %w", err)
	}
	if (e.AdminEmail == "") != (e.AdminPassword == "") {
		return errors.New("ADMIN_EMAIL and ADMIN_PASSWORD go together: set both or neither")
	}
	return e.checkSecrets()
}

const secretAdvice = "make one with: openssl rand -base64 32"

func (e *Env) checkSecrets() error {
	for _, secret := range []struct{ name, text string }{
		{"AUTH_SECRET", e.Secret},
		{"AUTH_SECRET_PREVIOUS", e.PreviousSecret},
		{"SERVICE_KEY", e.ServiceKey},
		{"INTROSPECTION_KEY", e.IntrospectionKey},
	} {
		if length := utf8.RuneCountInString(secret.text); length > 0 && length < minSecretLength {
			return fmt.Errorf("%s has %d characters and needs %d or more; %s", secret.name, length, minSecretLength, secretAdvice)
		}
	}
	if e.ServiceKey != "" && e.ServiceKey == e.IntrospectionKey {
		return errors.New("INTROSPECTION_KEY must differ from SERVICE_KEY, which opens the whole management API")
	}
	return nil
}
