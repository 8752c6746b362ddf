package importer

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// inspectSource finds the source's tables, and warns about what cannot be imported.
func (im *Import) inspectSource(ctx context.Context) error {
	others := slices.Clone(im.source.tables)
	for _, k := range newConverter(im).kinds() {
		t, err := im.source.find(ctx, k.model)
		if err != nil {
			return err
		}
		if t != nil {
			others = slices.DeleteFunc(others, func(name string) bool { return name == t.name })
		}
		if !t.usable() {
			if err := im.reportMissing(k, t); err != nil {
				return err
			}
			continue
		}
		for _, declared := range im.declaredFields(k.model) {
			t.include(declared.Name)
		}
		rows, filled, err := im.source.countRows(ctx, t)
		if err != nil {
			return fmt.Errorf("table %s: %w", t.name, err)
		}
		if len(filled) > 0 && im.tables[k.model] == nil {
			im.report.warn("Columns of %s that are not carried over: %s.%s", t.name, strings.Join(filled, ", "), fieldAdvice[k.model])
		}
		im.tables[k.model], im.total = t, im.total+rows
	}
	if im.tables[sessionModel] == nil && slices.Contains(im.source.tables, ledgerTable) {
		return errors.New("it is sojourn's own database, not Better Auth's")
	}
	if err := im.warnAboutTables(ctx, others); err != nil {
		return err
	}
	return im.warnAboutSecret(ctx)
}

// reportMissing reports a model that has no table, or only a table of that name with other columns.
func (im *Import) reportMissing(k *kind, sameName *table) error {
	switch {
	case k.model == userModel && sameName == nil:
		return errors.New("it has no table named user or users, so it is not Better Auth's database; on PostgreSQL, name another schema with ?search_path=")
	case k.model == userModel:
		return fmt.Errorf("its table %s has no column %s, so it is not Better Auth's", sameName.name, sameName.missing)
	case sameName != nil:
		im.report.warn("No %s are carried over: the table %s has no column %s.", k.name, sameName.name, sameName.missing)
	case k.model == sessionModel:
		im.report.warn("The source has no table of sessions, as with secondaryStorage: everyone must sign in again.")
	case k.model == accountModel:
		im.report.warn("No %s are carried over: the source has no table named account or accounts.", k.name)
	}
	return nil
}

// skippedTables lists Better Auth's tables that are not imported, each with the consequence.
var skippedTables = []struct{ model, meaning string }{
	{"ssoProvider", "declare each provider under auth.strategies, with its providerId as the id"},
	{"apikey", "API keys stop working"},
	{"organizationRole", "only owner, admin and member have a meaning in an organization"},
	{"jwks", "sojourn signs with keys of its own, so clients must fetch a new JWT"},
	{"verification", "codes and links that are on their way must be asked for again"},
}

func (im *Import) warnAboutTables(ctx context.Context, others []string) error {
	for _, known := range skippedTables {
		i := slices.IndexFunc(others, func(name string) bool { return isTableOf(name, known.model) })
		if i < 0 {
			continue
		}
		row, err := im.source.first(ctx, `SELECT 1 FROM `+quote(others[i]))
		if err != nil {
			return fmt.Errorf("table %s: %w", others[i], err)
		}
		if row != nil {
			im.report.warn("The table %s is not carried over: %s.", others[i], known.meaning)
		}
		others = slices.Delete(others, i, i+1)
	}
	if len(others) > 0 {
		im.report.warn("Other tables, which are not read: %s.", strings.Join(others, ", "))
	}
	return nil
}

// warnAboutSecret warns if the secret is unset, or cannot decrypt the JWT plugin's keys.
func (im *Import) warnAboutSecret(ctx context.Context) error {
	const remedy = "so the old cookies will not work. Set it to Better Auth's secret, for the server too, and import again."
	if im.Config.Secret == "" {
		im.report.warn("AUTH_SECRET is not set, " + remedy)
		return nil
	}
	keys, err := im.source.find(ctx, keyModel)
	if !keys.usable() {
		return err
	}
	var sealed, opened bool
	err = im.source.scan(ctx, keys, "", func(r *row) error {
		if box := sealedBytes(strings.Trim(r.raw("privateKey"), `"`)); box != nil { // Otherwise the key is stored in the clear.
			sealed, opened = true, opened || decrypt(im.Config, box) != nil
		}
		return nil
	})
	if sealed && !opened {
		im.report.warn("AUTH_SECRET is not the secret that encrypted the source's signing keys, " + remedy)
	}
	return err
}
