package testkit

import (
	"maps"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"sync"
	"testing"
)

// Binary builds the sojourn command, once for the process, and returns its path.
func Binary(t testing.TB) string {
	t.Helper()
	return Build(t, "./cmd/sojourn")
}

var builds sync.Map // by package: func() (string, error)

// Build is Binary for any main package of the checkout.
func Build(t testing.TB, pkg string) string {
	t.Helper()
	once, _ := builds.LoadOrStore(pkg, sync.OnceValues(func() (string, error) { return build(pkg) }))
	path, err := once.(func() (string, error))()
	Must(t, err)
	return path
}

func build(pkg string) (string, error) {
	dir, err := os.MkdirTemp("", "sojourn-build-")
	if err != nil {
		return "", err
	}
	atExit(func() { _ = os.RemoveAll(dir) })
	path := filepath.Join(dir, filepath.Base(pkg))
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	cmd := exec.Command("go", "build", "-o", path, pkg)
	cmd.Dir, cmd.Env = Root(), append(os.Environ(), "CGO_ENABLED=0")
	return path, run(cmd)
}

// Options say how Serve runs the server. The zero value runs it with no set-up.
type Options struct {
	Env   Env               // PORT defaults to a free one, and BASE_URL to the server's URL
	YAML  string            // becomes sojourn.yaml
	Files map[string]string // more files for the server's folder, by name
	Args  []string          // after "serve"
}

// Server is a running "sojourn serve".
type Server struct {
	*Process
	URL  string // http://localhost:PORT
	Port int
	Dir  string // its working folder
	Env  Env    // a change applies at the next start

	args []string
}

// Serve runs "sojourn serve" in a temporary folder until the test ends, and
// returns once it answers.
func Serve(t testing.TB, opts Options) *Server {
	t.Helper()
	s := &Server{Dir: t.TempDir(), args: append([]string{"serve"}, opts.Args...)}
	s.Process = &Process{t: t, LogPath: filepath.Join(t.TempDir(), "server.log")}
	if s.Port, _ = strconv.Atoi(opts.Env["PORT"]); s.Port == 0 {
		s.Port = FreePort(t)
	}
	s.URL = "http://localhost:" + strconv.Itoa(s.Port)
	s.Env = Env{"PORT": strconv.Itoa(s.Port), "BASE_URL": s.URL}
	maps.Copy(s.Env, opts.Env)

	if opts.YAML != "" {
		Must(t, os.WriteFile(filepath.Join(s.Dir, "sojourn.yaml"), []byte(opts.YAML), 0o600))
	}
	for name, content := range opts.Files {
		Must(t, os.WriteFile(filepath.Join(s.Dir, name), []byte(content), 0o600))
	}
	t.Cleanup(func() {
		if s.cmd != nil {
			s.finish()
		}
	})
	s.Start()
	return s
}

// Command returns a sojourn command with the server's folder and variables.
func (s *Server) Command(args ...string) *exec.Cmd {
	s.t.Helper()
	cmd := exec.Command(Binary(s.t), args...)
	cmd.Dir, cmd.Env = s.Dir, s.Env.List()
	tie(cmd)
	return cmd
}

// Start starts a stopped or killed server, with the same port, folder and log.
func (s *Server) Start() {
	s.t.Helper()
	p, err := start(s.Command(s.args...), s.LogPath)
	Must(s.t, err)
	s.cmd, s.done = p.cmd, p.done
	client := http.Client{Timeout: patience, Transport: &http.Transport{DisableKeepAlives: true}}
	Must(s.t, s.await("answer /healthz", func() bool {
		res, err := client.Get(s.URL + "/healthz")
		return err == nil && res.Body.Close() == nil && res.StatusCode == http.StatusOK
	}))
}

// Restart is Stop, then Start.
func (s *Server) Restart() {
	s.t.Helper()
	s.Stop()
	s.Start()
}
