package main

import (
	"context"
	"errors"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/token"
	"github.com/sojourn/sojourn/internal/value"
)

type keysCommand struct {
	output

	List   listKeys   `cmd:"" default:"withargs" help:"List the published keys."`
	Rotate rotateKeys `cmd:"" help:"Publish a new key, which signs once verifiers have had time to fetch it."`
}

// with runs work on the keys, which all realms share.
func (k keysCommand) with(ctx context.Context, root *cli, work func(shell) error) error {
	return realmFlags{output: k.output}.with(ctx, root.open, func(s shell) error {
		if err := checkSecret(ctx, s.App); err != nil {
			return err
		}
		return work(s)
	})
}

// checkSecret refuses a secret that no server has started with. No server could decrypt a key that was made with it.
func checkSecret(ctx context.Context, a *app.App) error {
	foreign, err := a.Tokens.OnlyForeignKeys(ctx)
	if foreign {
		return errors.New("the server runs with another secret: give this command the same AUTH_SECRET")
	}
	return err
}

type keyView struct {
	token.Key
	State string `json:"state"`
}

type listKeys struct{}

func (listKeys) Run(ctx context.Context, root *cli) error {
	return root.Keys.with(ctx, root, func(s shell) error {
		set, err := s.Tokens.Keys(ctx)
		if err != nil {
			return err
		}
		now, views := s.DB.Now(), make([]keyView, len(set))
		for i, key := range set {
			switch {
			case key.ID == set.Signing(now).ID:
				views[i] = keyView{key, "signing"}
			case key.SignsFrom > now:
				views[i] = keyView{key, "waiting"}
			default:
				views[i] = keyView{key, "verifying"}
			}
		}
		return s.print(struct {
			Keys []keyView `json:"keys"`
		}{views}, func(t *table) {
			t.row("KID", "ALG", "STATE", "CREATED", "SIGNS FROM")
			for _, key := range views {
				t.row(key.ID, key.Algorithm, key.State, key.CreatedAt, key.SignsFrom)
			}
		})
	})
}

type rotateKeys struct {
	Alg    string          `help:"EdDSA, ES256 or RS256 (default: as the newest key)."`
	After  *value.Duration `help:"How long the key is published before it signs (default: 15m)." placeholder:"DURATION" xor:"when"`
	Revoke bool            `help:"After a leak: sign at once, and withdraw the other keys with every access token they signed." xor:"when"`
}

func (r rotateKeys) Run(ctx context.Context, root *cli) error {
	rotation := token.Rotation{Algorithm: r.Alg, After: token.PublishFor, Revoke: r.Revoke}
	if r.After != nil {
		rotation.After = *r.After
	}
	return root.Keys.with(ctx, root, func(s shell) error {
		key, err := s.Tokens.Rotate(ctx, audit.Command, rotation)
		if err != nil {
			return err
		}
		return s.printLine(key, "Published the %s key %s. It signs from %s.", key.Algorithm, key.ID, formatTime(key.SignsFrom))
	})
}
