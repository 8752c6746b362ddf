package pages

import (
	"cmp"
	"context"
	"net/http"
	"time"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

var activityPage = parse("admin", "activity")

// tallyTimeout is longer than that of other reads, as a chart counts the sessions that the sweep has not added up yet.
const tallyTimeout = 30 * time.Second

var periods = map[string]period{
	"":    {steps: 30, step: value.Day, layout: "2 Jan"},
	"7d":  {steps: 7, step: value.Day, layout: "2 Jan"},
	"24h": {steps: 24, step: value.Hour, layout: "15:04"},
}

func showActivity(c *web.Call, a *console) error {
	p, known := periods[a.Param("period")]
	if !known {
		return fault.Field("period", "must be 24h or 7d, or left out for 30 days")
	}
	p.start = value.TimeOf(a.Now.Std().Truncate(p.step.Std())).Add(-value.Duration(p.steps-1) * p.step)
	reach, err := a.Operator.Reach(a.Param("tenantId"))
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(c.Context(), tallyTimeout)
	defer cancel()
	counted := session.Period{Realm: a.Realm, Tenants: reach, Since: p.start, Step: p.step}
	signIns, err := c.Sessions.SignIns(ctx, counted)
	if err != nil {
		return err
	}
	ends, err := c.Sessions.Endings(ctx, counted)
	if err := cmp.Or(err, a.lookUp(c, mentions{})); err != nil {
		return err
	}
	tenants, err := a.tenantSelector(c)
	if err != nil {
		return err
	}
	a.Section, a.Title = "activity", "Activity"
	return activityPage.render(c, http.StatusOK, struct {
		*console
		Charts    []chart
		Selectors []selector
	}{a, []chart{
		newChart("Sign-ins, by method", p, signIns, methodName),
		newChart("Ended sessions, by reason", p, ends, func(reason string) string { return endingOf(session.Reason(reason)).Label }),
	}, []selector{
		a.selector("period", "Period", choice{"24h", "Last 24 hours"}, choice{"7d", "Last 7 days"}, choice{"", "Last 30 days"}), tenants,
	}})
}
