// Package doctor finds why sessions do not persist or end too soon, and says how to mend it.
package doctor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/config"
)

// Level says how much a Finding matters.
type Level string

// The levels.
const (
	OK      Level = "ok"
	Skipped Level = "skipped"
	Warning Level = "warning" // it works, though probably not as meant
	Problem Level = "problem"
)

// Finding is the outcome of one check.
type Finding struct {
	Level Level  `json:"level"`
	Topic string `json:"topic"`
	Text  string `json:"text"`
	Mend  string `json:"mend,omitempty"`
}

// Report lists findings in the order of the checks.
type Report []Finding

// Healthy reports whether nothing is a Problem.
func (r Report) Healthy() bool {
	return !slices.ContainsFunc(r, func(f Finding) bool { return f.Level == Problem })
}

// add returns the new finding, for mend.
func (r *Report) add(level Level, topic, format string, args ...any) *Finding {
	*r = append(*r, Finding{Level: level, Topic: topic, Text: fmt.Sprintf(format, args...)})
	return &(*r)[len(*r)-1]
}

func (f *Finding) mend(format string, args ...any) { f.Mend = fmt.Sprintf(format, args...) }

// Subject is what to examine.
type Subject struct {
	Config *config.Config

	// App is the open database; if it is nil, OpenError says why.
	App       *app.App
	OpenError error

	URL     string       // where browsers reach the running server; optional
	Origins []string     // where the apps that call it are served from; optional
	Client  *http.Client // for URL; optional
}

// ErrNoDatabase is the OpenError of a folder in which no server has run.
var ErrNoDatabase = errors.New("there is no database")

// Examine runs every check that it can. It opens no session and sends no mail.
// Its error is for a URL or an origin that it cannot read.
func Examine(ctx context.Context, s Subject) (Report, error) {
	var r Report
	origins := make([]*url.URL, len(s.Origins))
	for i, origin := range s.Origins {
		var err error
		if origins[i], err = originOf(origin); err != nil {
			return nil, err
		}
	}
	if s.URL == "" {
		r.checkSettings(s.Config, origins)
		r.add(Skipped, "server", "the running server and its proxies were not checked").
			mend("add the address that browsers use: sojourn doctor %s", s.Config.BaseURL)
	} else {
		address, err := originOf(s.URL)
		if err != nil {
			return nil, err
		}
		r.checkServer(ctx, remote{address, *cmp.Or(s.Client, http.DefaultClient)}, origins, s.App)
		if errors.Is(s.OpenError, ErrNoDatabase) {
			// The settings here are not that server's.
			r.add(Skipped, "settings", "lifetimes, the secret and mail were not checked").
				mend("run this in the server's folder, with its variables")
			return r, nil
		}
	}
	r.checkLifetimes(s.Config)
	r.checkDatabase(ctx, s.App, s.OpenError)
	r.checkEmails(ctx, s.App)
	r.checkOwners(ctx, s.App)
	r.checkSecondFactors(ctx, s.App)
	r.checkBinding(ctx, s.Config, s.Client)
	r.checkGeoIP(s.Config)
	r.checkMail(ctx, s.Config)
	r.checkProviders(ctx, s.Config)
	return r, nil
}

// originOf takes any page's address, as that is what people copy.
func originOf(text string) (*url.URL, error) {
	origin, err := config.OriginOf(text)
	if err != nil {
		return nil, fmt.Errorf("an address %w", err)
	}
	return url.Parse(origin)
}
