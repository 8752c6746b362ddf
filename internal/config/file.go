package config

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/scope"
	"github.com/sojourn/sojourn/internal/value"
)

// file is the YAML file as written. The json tags are its keys.
type file struct {
	Name    string `json:"name"`
	Profile string `json:"profile"`
	Auth    struct {
		Strategies []Strategy `json:"strategies"`
		SignUp     string     `json:"signUp"`
		Roles      []struct {
			Name string `json:"name"`
		} `json:"roles"`
		ScopeTables       []string `json:"scopeTables"`
		LandingPath       string   `json:"landingPath"`
		OrganizationLimit int      `json:"organizationLimit"`
		EmailVerification string   `json:"emailVerification"`
		Notices           *bool    `json:"notices"`
		appEntry
	} `json:"auth"`
	Tables  []scope.Table `json:"tables"`
	Session struct {
		policy.Override
		FreshAge       *value.Duration `json:"freshAge"`
		BindingRefresh value.Duration  `json:"bindingRefresh"`
		ArchiveAfter   value.Duration  `json:"archiveAfter"`
		SweepEvery     value.Duration  `json:"sweepEvery"`
	} `json:"session"`
	Realms  []realmEntry `json:"realms"`
	Cookies struct {
		Prefix string `json:"prefix"`
		Domain string `json:"domain"`
	} `json:"cookies"`
	CSRF           string   `json:"csrf"`
	TrustedOrigins []string `json:"trustedOrigins"`
	TrustedProxies []string `json:"trustedProxies"`
	RateLimit      struct {
		Enabled bool `json:"enabled"`
	} `json:"rateLimit"`
	GeoIP     string       `json:"geoip"`
	Brand     brandSection `json:"brand"`
	Mail      mailSection  `json:"mail"`
	Webhooks  []Webhook    `json:"webhooks"`
	Retention Retention    `json:"retention"`
}

func defaultFile() file {
	f := file{Name: defaultName, CSRF: "origin"}
	f.Auth.Strategies = []Strategy{{Type: EmailAndPassword}, {Type: EmailOTP}, {Type: Passkey}}
	f.Auth.SignUp = SignUpOpen
	f.Auth.OrganizationLimit = 100
	f.Auth.LandingPath = "/account"
	f.Session.ArchiveAfter = 365 * value.Day
	f.Session.SweepEvery, f.Session.BindingRefresh = value.Minute, 10*value.Minute
	f.Cookies.Prefix = "better-auth"
	f.RateLimit.Enabled = true
	return f
}

// apply checks f and copies it into c. Relative paths start from dir.
func (f *file) apply(c *Config, dir string) (err error) {
	c.Name = f.Name
	if f.GeoIP != "" {
		if c.GeoIP, err = existingFile("geoip", dir, f.GeoIP); err != nil {
			return err
		}
	}
	return cmp.Or(
		checkProductName(f.Name),
		f.applyProfile(c),
		f.applyVerification(c),
		f.applyAuth(c),
		f.Auth.apply(c),
		f.applyStrategies(c, dir),
		f.applyTables(c),
		f.applyPeriods(c),
		f.applyRealms(c),
		f.applyRequests(c),
		f.Brand.apply(c, dir),
		f.Mail.apply(c, dir),
		f.applyWebhooks(c),
	)
}

// localPath excludes //host and /\host, which browsers take for another site.
var localPath = regexp.MustCompile(`^/([^/\\\s\pC][^\\\s\pC]*)?$`)

func (f *file) applyAuth(c *Config) error {
	c.LandingPath, c.OrganizationLimit = f.Auth.LandingPath, f.Auth.OrganizationLimit
	if c.OrganizationLimit < 0 {
		return badKey("auth.organizationLimit", "must be 0 (no limit) or more")
	}
	if !localPath.MatchString(c.LandingPath) {
		return badKey("auth.landingPath", "must be a path on this site, such as /home, not %.60q", c.LandingPath)
	}
	c.Roles = []string{"user", "admin"}
	for i, role := range f.Auth.Roles {
		if err := checkName(item("auth.roles", i)+".name", role.Name); err != nil {
			return err
		}
		if !slices.Contains(c.Roles, role.Name) {
			c.Roles = append(c.Roles, role.Name)
		}
	}
	return checkSignUp("auth.signUp", f.Auth.SignUp)
}

func checkSignUp(key, mode string) error {
	return oneOf(key, mode, SignUpOpen, SignUpInvited, SignUpClosed)
}

func (f *file) applyTables(c *Config) error {
	catalog, err := scope.NewCatalog(f.Tables, f.Auth.ScopeTables)
	if violation, ok := errors.AsType[*scope.Violation](err); ok {
		return &keyError{violation.Key, violation.Problem}
	}
	c.Scope = &catalog
	return err
}

func (f *file) applyPeriods(c *Config) error {
	c.ArchiveAfter, c.SweepEvery = f.Session.ArchiveAfter, f.Session.SweepEvery
	c.Retention, c.BindingRefresh = f.Retention, f.Session.BindingRefresh
	switch {
	case c.ArchiveAfter < value.Second:
		return badKey("session.archiveAfter", "must be 1s or more")
	case c.BindingRefresh < value.Second:
		return badKey("session.bindingRefresh", "must be 1s or more")
	case c.SweepEvery < value.Second:
		return badKey("session.sweepEvery", "must be 1s or more")
	}
	return nil
}

// applyRequests covers the keys that say which requests to believe.
func (f *file) applyRequests(c *Config) (err error) {
	c.CSRFToken, c.RateLimit = f.CSRF == "token", f.RateLimit.Enabled
	if f.Cookies.Domain != "" {
		if c.CookieDomain, err = parseDomain(f.Cookies.Domain); err != nil {
			return badKey("cookies.domain", "%v", err)
		}
	}
	if c.TrustedOrigins, err = parseEach("trustedOrigins", f.TrustedOrigins, parseOrigin); err != nil {
		return err
	}
	if c.TrustedProxies, err = parseEach("trustedProxies", f.TrustedProxies, parseNetwork); err != nil {
		return err
	}
	return oneOf("csrf", f.CSRF, "origin", "token")
}

func existingFile(key, dir, path string) (string, error) {
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}
	info, err := os.Stat(path)
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return "", badKey(key, "names %.200q, which cannot be read: %v; a relative path starts from the folder of this file", path, failed.Err)
	}
	if info.IsDir() {
		return "", badKey(key, "names %.200q, which is a folder: name a file in it", path)
	}
	return path, nil
}
