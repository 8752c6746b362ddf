package doctor

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/policy"
)

// checkBinding says why browsers would not bind their sessions, where the config asks for that.
func (r *Report) checkBinding(ctx context.Context, cfg *config.Config, client *http.Client) {
	if !slices.ContainsFunc(cfg.Realms, func(realm config.Realm) bool { return realm.Policy.Binding != policy.BindingOff }) {
		return
	}
	if !strings.HasPrefix(cfg.BaseURL, "https://") {
		r.add(Warning, "binding", "browsers bind a session only over https, so no cookie session is bound; apps' tokens still are").
			mend("serve over https, and set BASE_URL to that address")
		return
	}
	// The bare domain needs no file to speak for itself.
	if site := cfg.BindingSite(cfg.CookieDomain); site != "" && site != cfg.BaseURL {
		file := site + "/.well-known/device-bound-sessions"
		if err := listsOrigin(ctx, client, file, cfg.BaseURL); err != nil {
			r.add(Warning, "binding", "with cookies.domain, no cookie session is bound unless %s lists this server: %v", file, err).
				mend(`serve {"registering_origins": [%q]} there as JSON, or pass that path on to sojourn`, cfg.BaseURL)
			return
		}
	}
	r.add(OK, "binding", "browsers that support it bind their sessions to the device")
}

func listsOrigin(ctx context.Context, client *http.Client, file, origin string) error {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, file, nil)
	if err != nil {
		return err
	}
	res, err := cmp.Or(client, http.DefaultClient).Do(req)
	if err != nil {
		return err
	}
	defer res.Body.Close()
	var listed struct {
		Origins []string `json:"registering_origins"`
	}
	if res.StatusCode != http.StatusOK {
		return fmt.Errorf("it answers %d", res.StatusCode)
	}
	if json.NewDecoder(io.LimitReader(res.Body, 1<<16)).Decode(&listed) != nil || !slices.Contains(listed.Origins, origin) {
		return errors.New("it does not")
	}
	return nil
}
