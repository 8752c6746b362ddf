package sojourn

import (
	"context"
	"errors"
	"log/slog"
	"net/http"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/config"
)

// Config says how to run a Server. The zero value works: it keeps an SQLite
// database and a generated secret in ./sojourn-data. The comment on each field
// names the variable that ConfigFromEnv reads it from.
type Config struct {
	// Listen (HOST and PORT) is where ListenAndServe listens; default 127.0.0.1:8080.
	Listen string
	// BaseURL (BASE_URL) is the public address; default http://localhost and Listen's port.
	BaseURL string
	// Secret (AUTH_SECRET) has 32 characters or more. It is generated on SQLite
	// and required on PostgreSQL. Changing it signs everyone out.
	Secret string
	// PreviousSecret (AUTH_SECRET_PREVIOUS) is still accepted, for a change that signs nobody out.
	PreviousSecret string
	// DatabaseURL (SOJOURN_DATABASE_URL, or else DATABASE_URL) is a postgres:// URL or an SQLite path;
	// default sojourn.db in DataDir. To use a file that holds your own tables, write file:app.db?shared=true.
	DatabaseURL string
	// DataDir (SOJOURN_DATA) holds the default database and the generated secret; default ./sojourn-data.
	DataDir string
	// ConfigFile (SOJOURN_CONFIG) is the path of the YAML file, if there is one.
	ConfigFile string
	// YAML is the text of that file, for a program that would rather embed it.
	YAML string
	// Production (NODE_ENV or SOJOURN_ENV) forces Secure cookies and keeps mail out of the log.
	Production bool
	// AdminEmail (ADMIN_EMAIL) is the address of the first admin, who is created if there is none.
	AdminEmail string
	// AdminPassword (ADMIN_PASSWORD) is that admin's password.
	AdminPassword string
	// ServiceKey (SERVICE_KEY) opens the management API to your back end.
	ServiceKey string
	// IntrospectionKey (INTROSPECTION_KEY) opens introspection alone.
	IntrospectionKey string
	// SMTPURL (SMTP_URL) is the mail server. Without it, outside production, mail is logged.
	SMTPURL string
	// MailFrom (MAIL_FROM) is the sender of mail.
	MailFrom string
	// MetricsListen (METRICS_LISTEN) is a second address, which serves Prometheus metrics alone.
	MetricsListen string
	// Logger defaults to slog.Default().
	Logger *slog.Logger
	// Getenv resolves $env.NAME in the YAML; default os.Getenv.
	Getenv func(name string) string
}

// ConfigFromEnv reads the environment, then .env.local and .env, as the command does.
func ConfigFromEnv() (Config, error) {
	env, err := config.ReadEnv()
	return Config(env), err
}

// Server is one node. It is safe for concurrent use.
type Server struct {
	app *app.App
}

// New opens and migrates the database and starts the background sweep. The
// context bounds only the start. Close the Server when done.
func New(ctx context.Context, cfg Config) (*Server, error) {
	loaded, err := config.Load(config.Env(cfg))
	if err != nil {
		return nil, err
	}
	if err := app.CheckSettings(loaded); err != nil {
		return nil, err
	}
	a, err := app.Open(ctx, loaded, nil)
	if err != nil {
		return nil, err
	}
	if err := a.Start(ctx); err != nil {
		return nil, errors.Join(err, a.Close())
	}
	return &Server{app: a}, nil
}

// Handler serves all of sojourn's routes. It expects whole paths, so mount it without stripping a prefix.
func (s *Server) Handler() http.Handler { return s.app.Handler }

// ListenAndServe serves Handler on Config.Listen, with time-outs, until ctx is
// done. It then lets the requests under way finish.
func (s *Server) ListenAndServe(ctx context.Context) error { return s.app.ListenAndServe(ctx) }

// EndStreams ends the event streams, for which an [http.Server] of your own
// would wait at shutdown. Pass it to [http.Server.RegisterOnShutdown].
func (s *Server) EndStreams() { s.app.Site.Drain() }

// Close ends event streams and background work, sends the mail that is queued, and closes the database.
func (s *Server) Close() error { return s.app.Close() }
