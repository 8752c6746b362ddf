package pages

import (
	"net/http"
	"slices"

	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin/passkey"
	"github.com/sojourn/sojourn/internal/twofactor"
	"github.com/sojourn/sojourn/internal/web"
)

var accountPage = parse("account", "linked_accounts", "account_security")

// shownEndings is how many ended sessions the account page lists.
const shownEndings = 5

type accountView struct {
	frame
	methods
	Problem     string
	Manages     bool
	BackupCodes int64 // how many are left
	HasPassword bool
	MayDelete   bool
	Others      []session.Session
	Ended       []session.Session
	Passkeys    []passkey.Passkey
	Linked      []linkedAccount
	Switchers   []switcher
}

func showAccount(c *web.Call) error {
	ctx, caller := c.Context(), c.Caller
	v := accountView{frame: newFrame(c, "Account", caller.Live), methods: methodsOf(c.Config, c.Realm.Realm), Problem: problemOf(c)}
	live, err := c.Sessions.OfUser(ctx, caller.UserID)
	if err != nil {
		return err
	}
	v.Others = slices.DeleteFunc(live, func(s session.Session) bool { return s.ID == caller.ID })
	if v.Ended, err = c.Sessions.LastEnded(ctx, caller.UserID, shownEndings); err != nil {
		return err
	}
	if v.Switchers, err = switchers(c, caller.Live); err != nil {
		return err
	}
	if v.Passkeys, err = passkey.List(ctx, c.DB, caller.UserID); err != nil {
		return err
	}
	if v.Linked, err = linkedAccounts(c, &c.Caller.User, v.Providers); err != nil {
		return err
	}
	if v.HasPassword, err = c.Methods.Password.HasPassword(ctx, &caller.User); err != nil {
		return err
	}
	v.Password = v.Password && c.SignIn.AllowsPassword(caller.User.Email)
	v.MayDelete = !c.Config.NoDeleteUser
	if v.BackupCodes, err = twofactor.CountBackupCodes(ctx, c.DB, caller.UserID); err != nil {
		return err
	}
	if v.Manages, err = c.Manages(); err != nil {
		return err
	}
	return accountPage.render(c, http.StatusOK, v)
}
