// Command sojourn runs and manages a session server.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/alecthomas/kong"
)

// version is set by the release build; otherwise it is the module's.
var version string

type cli struct {
	Config string `help:"The YAML file (default: SOJOURN_CONFIG, or ./sojourn.yaml if it exists)." placeholder:"FILE"`

	Serve    serveCommand    `cmd:"" help:"Run the server."`
	Users    usersCommand    `cmd:"" help:"List, create and change users."`
	Sessions sessionsCommand `cmd:"" help:"List, show, revoke and export sessions."`
	Audit    auditCommand    `cmd:"" help:"Show the audit log."`
	Keys     keysCommand     `cmd:"" help:"List and rotate the keys that sign access tokens."`
	Webhooks webhooksCommand `cmd:"" help:"Show how the webhooks are doing, test them, and retry failed deliveries."`
	Mail     mailCommand     `cmd:"" help:"Copy and preview the templates of mail."`
	Doctor   doctorCommand   `cmd:"" help:"Find out why sessions do not persist or end too soon."`
	Backup   backupCommand   `cmd:"" help:"Copy the SQLite database, while the server runs."`
	Restore  restoreCommand  `cmd:"" help:"Put a backup where the SQLite database belongs."`
	Import   importCommand   `cmd:"" help:"Bring users and sessions over from another system."`
	Version  versionCommand  `cmd:"" help:"Print the version."`
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // A second signal ends the process at once.

	var root cli
	if len(os.Args) == 1 {
		os.Args = append(os.Args, "--help")
	}
	command := kong.Parse(&root, kong.Name("sojourn"), kong.Description("A self-hosted session server."),
		kong.HelpOptions{Compact: true}, kong.BindTo(ctx, (*context.Context)(nil)))
	if err := command.Run(); err != nil {
		fmt.Fprintln(os.Stderr, "sojourn:", err)
		os.Exit(1)
	}
}

type versionCommand struct{}

func (versionCommand) Run() error {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		version = info.Main.Version
	}
	_, err := fmt.Println("sojourn", version)
	return err
}
