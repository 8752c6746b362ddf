package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

const scriptYAML = `
auth: {roles: [{name: accountant}]}
realms: [{name: client}]
`

func TestCommandsBesideARunningServer(t *testing.T) {
	scripts, err := filepath.Glob("testdata/running/*.txtar")
	if err != nil || len(scripts) == 0 {
		t.Fatal("found no scripts", err)
	}
	for _, script := range scripts {
		t.Run(strings.TrimSuffix(filepath.Base(script), ".txtar"), func(t *testing.T) {
			apptest.Each(t, scriptYAML, func(t *testing.T, n *apptest.Node) {
				params := scriptParams(t, "DATABASE_URL="+n.Config.DatabaseURL, "AUTH_SECRET="+n.Config.Secret, "BASE_URL="+n.URL)
				params.Files = []string{script}
				params.Cmds["http"], params.Cmds["wait-years"] = request(n), waitYears(n)
				params.Cmds["clock-now"] = func(*testscript.TestScript, bool, []string) { n.Clock.Advance(time.Since(n.Clock.Now())) }
				testscript.Run(t, params)
			})
		})
	}
}

func TestCommandsWithNoServer(t *testing.T) {
	params := scriptParams(t)
	params.Dir = "testdata/alone"
	testscript.Run(t, params)
}

type scriptCommand = func(ts *testscript.TestScript, negated bool, args []string)

func scriptParams(t *testing.T, vars ...string) testscript.Params {
	path := "PATH=" + filepath.Dir(testkit.Binary(t)) + string(os.PathListSeparator) + os.Getenv("PATH")
	return testscript.Params{
		Cmds: map[string]scriptCommand{"capture": capture},
		Setup: func(env *testscript.Env) error {
			env.Vars = append(append(env.Vars, path), vars...)
			return os.WriteFile(filepath.Join(env.WorkDir, "sojourn.yaml"), []byte(scriptYAML), 0o600)
		},
	}
}

// capture NAME PATTERN sets a variable to the pattern's first group in the last output.
func capture(ts *testscript.TestScript, _ bool, args []string) {
	match := regexp.MustCompile(args[1]).FindStringSubmatch(ts.ReadFile("stdout"))
	if match == nil {
		ts.Fatalf("no match for %s", args[1])
	}
	ts.Setenv(args[0], match[1])
}

// request is "http STATUS METHOD PATH [FIELD=VALUE...]", with the service key. It prints the reply.
func request(n *apptest.Node) scriptCommand {
	return func(ts *testscript.TestScript, _ bool, args []string) {
		var body any
		if fields := (apptest.JSON{}); len(args) > 3 {
			for _, pair := range args[3:] {
				name, text, _ := strings.Cut(pair, "=")
				fields[name] = text
			}
			body = fields
		}
		reply := n.Service().Do(args[1], args[2], body)
		if fmt.Sprint(reply.Status) != args[0] {
			ts.Fatalf("status %d: %s", reply.Status, reply.Body)
		}
		fmt.Fprintln(ts.Stdout(), reply.Body)
	}
}

// waitYears lets the server expire and archive every session.
func waitYears(n *apptest.Node) scriptCommand {
	return func(ts *testscript.TestScript, _ bool, _ []string) {
		n.Clock.Advance(3 * 365 * 24 * time.Hour)
		ts.Check(n.Sweep(context.Background()))
	}
}
