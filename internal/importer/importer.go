// Package importer brings users, their credentials, organizations and live
// sessions over from Better Auth's database.
//
// It reads one snapshot of the source and never writes to it. What to do with
// each row is decided in memory, so a dry run takes the same path and only
// leaves out the writes. A ledger, imported_rows, lets a later run tell changes in
// the source from changes in the target, which is sojourn's database. If a row has
// changed in both, the target wins.
package importer

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"time"

	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Options say what to import, and where to.
type Options struct {
	Config *config.Config
	Source string // Better Auth's database: an SQLite path or a PostgreSQL URL
	Target string // sojourn's database
	Realm  string // "" is the main one

	Prune   bool // remove what an earlier run imported and the source no longer has
	ListAll bool // name every row of a finding, not just the first few
}

// Import is one run.
type Import struct {
	Options
	realm  *config.Realm
	source *reader
	tables map[*model]*table // the tables of the source that have all required columns

	target   *reader          // nil while sojourn has no database
	accounts *account.Service // nil in a dry run
	now      value.Time

	report      Report
	done, total int64
	progress    func(done int64)
}

// Open connects to the source and refuses what cannot work. Call it before the
// target is opened, which would write to the source if the two were one.
func Open(ctx context.Context, opts Options) (*Import, error) {
	im := &Import{Options: opts, realm: opts.Config.Realm(opts.Realm), tables: map[*model]*table{}, report: Report{Findings: []Finding{}}}
	if im.realm == nil {
		return nil, fmt.Errorf("there is no realm named %q: declare it under realms in the config file", opts.Realm)
	}
	if err := im.openSource(ctx); err != nil {
		im.Close()
		return nil, fmt.Errorf("the source: %w", err)
	}
	target, err := openTarget(ctx, opts.Target)
	if target.close(); err != nil {
		im.Close()
		return nil, err
	}
	return im, nil
}

// Close disconnects from the source.
func (im *Import) Close() { im.source.close() }

func (im *Import) openSource(ctx context.Context) (err error) {
	location, _ := config.ParseSQLiteURL(im.Source)
	if im.source, err = openReader(ctx, location, readSnapshot); errors.Is(err, fs.ErrNotExist) && !db.IsPostgres(location) {
		return errors.New("it is neither the path of an SQLite file nor a postgres:// URL")
	} else if err != nil {
		return err
	}
	return im.inspectSource(ctx)
}

const ledgerTable = "imported_rows"

// openTarget returns nil if sojourn has not made its tables yet.
func openTarget(ctx context.Context, location string) (*reader, error) {
	target, err := openReader(ctx, location, readLatest)
	if errors.Is(err, fs.ErrNotExist) && !db.IsPostgres(location) {
		return nil, nil
	} else if err != nil {
		return nil, fmt.Errorf("sojourn's database: %w", err)
	}
	accounts, err := target.find(ctx, accountModel)
	if accounts.usable() {
		err = errors.New("DATABASE_URL names Better Auth's database, perhaps through its .env file: give sojourn a database of its own with SOJOURN_DATABASE_URL, which wins over it")
	}
	if err != nil || !slices.Contains(target.tables, ledgerTable) {
		target.close()
		return nil, err
	}
	return target, nil
}

// Rows returns how many rows a run reads, which is what its progress counts up to.
func (im *Import) Rows() int64 { return im.total }

// DryRun reports what Run would do. It writes nothing and creates nothing.
func (im *Import) DryRun(ctx context.Context, progress func(done int64)) (*Report, error) {
	im.report.DryRun, im.now, im.progress = true, value.TimeOf(time.Now()), progress
	return im.run(ctx)
}

// Run imports, a batch to a transaction, beside any running server. After an
// error, what is committed stays, and another run goes on from there.
func (im *Import) Run(ctx context.Context, accounts *account.Service, progress func(done int64)) (*Report, error) {
	im.accounts, im.now, im.progress = accounts, accounts.DB.Now(), progress
	report, err := im.run(ctx)
	if err != nil {
		return nil, err
	}
	return report, user.FillEmailKeys(ctx, accounts.DB)
}

func (im *Import) run(ctx context.Context) (_ *Report, err error) {
	if im.target, err = openTarget(ctx, im.Target); err != nil {
		return nil, err
	}
	defer im.target.close()
	if im.target != nil && !slices.Contains(im.target.tables, "totp_secrets") { // Only a dry run gets here, as it migrates nothing.
		return nil, errors.New("sojourn's database is from an earlier release: start this release's server once, and then run this again")
	}

	c := newConverter(im)
	if err := c.loadRestrictedUsers(ctx); err != nil {
		return nil, fmt.Errorf("sojourn's database: %w", err)
	}
	for _, k := range c.kinds() {
		if im.tables[k.model] == nil {
			continue
		}
		if err := im.importKind(ctx, k); err != nil {
			return nil, fmt.Errorf("importing %s: %w", k.name, err)
		}
	}
	c.warnAboutLimit()
	return &im.report, nil
}
