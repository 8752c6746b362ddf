package webhook_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/webhook"
	"github.com/sojourn/sojourn/internal/webhook/webhooktest"
)

func TestMain(m *testing.M) { testkit.Main(m) }

const ada = "ada@example.com"

func settings(entries ...string) string { return "webhooks: [" + strings.Join(entries, ", ") + "]" }

// each runs a test on both databases, with one endpoint that gets the user.* events.
func each(t *testing.T, test func(*testing.T, *apptest.Node, *webhooktest.Endpoint)) {
	testkit.Databases(t, func(t *testing.T, url string) {
		endpoint := webhooktest.Start(t)
		test(t, apptest.Start(t, config.Env{DatabaseURL: url, YAML: settings(endpoint.Entry("user.*"))}), endpoint)
	})
}

// awaitStatus waits until the first webhook's status meets a condition.
func awaitStatus(t *testing.T, n *apptest.Node, holds func(webhook.Status) bool) (status webhook.Status) {
	t.Helper()
	testkit.Eventually(t, "the webhook's status", func() bool {
		statuses, err := n.Webhooks.Statuses(t.Context())
		testkit.Must(t, err)
		status = statuses[0]
		return holds(status)
	})
	return status
}

func allSent(s webhook.Status) bool { return s.Backlog+s.Sending+s.Retrying+s.GivenUp == 0 }

// awaitFailure waits until the only failed delivery has failed so many times.
func awaitFailure(t *testing.T, n *apptest.Node, failures int) (delivery webhook.Delivery) {
	t.Helper()
	awaitStatus(t, n, func(s webhook.Status) bool {
		failed, _, err := n.Webhooks.Failures(t.Context(), s.ID, db.Page{})
		if err != nil || len(failed) != 1 {
			return false
		}
		delivery = failed[0]
		return delivery.Failures == failures
	})
	return delivery
}

func recordMany(t *testing.T, n *apptest.Node, count int, types ...string) {
	t.Helper()
	err := n.DB.Write(t.Context(), func(tx *db.Tx) error {
		for i := range count {
			audit.Record(tx, audit.Event{Type: types[i%len(types)], Actor: audit.System})
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestAnEndpointGetsTheEventsThatItAskedFor(t *testing.T) {
	each(t, func(t *testing.T, n *apptest.Node, endpoint *webhooktest.Endpoint) {
		id := n.NewUser(ada)
		n.Login(id)
		awaitStatus(t, n, allSent)
		requests := endpoint.Requests()
		if len(requests) != 1 {
			t.Fatalf("got %+v, want user.created alone", requests)
		}
		r := requests[0]
		if r.Type != "user.created" || string(r.Data.UserID) != id || r.Timestamp != r.Data.At.String() || r.Header.Get("webhook-id") != r.Data.ID {
			t.Errorf("got %v %s", r.Header, r.Body)
		}
	})
}

func TestThreeNodesSendEachEventOnce(t *testing.T) {
	each(t, func(t *testing.T, n *apptest.Node, endpoint *webhooktest.Endpoint) {
		n.Another()
		n.Another()
		recordMany(t, n, 2400, "user.updated", "team.updated", "user.updated")
		awaitStatus(t, n, allSent)
		ids, requests := map[string]bool{}, endpoint.Requests()
		for _, r := range requests {
			ids[r.Data.ID] = true
		}
		if len(ids) != 1600 || len(requests) != 1600 {
			t.Errorf("%d requests brought %d events, want 1600 of each", len(requests), len(ids))
		}
	})
}

func TestAFailedDeliveryIsRetriedForThreeDaysAndCanBeSentAgain(t *testing.T) {
	each(t, func(t *testing.T, n *apptest.Node, endpoint *webhooktest.Endpoint) {
		endpoint.Answer(http.StatusInternalServerError)
		start := n.Clock.Now()
		n.NewUser(ada)
		var pauses []time.Duration
		for delivery := awaitFailure(t, n, 1); delivery.NextTryAt != 0; delivery = awaitFailure(t, n, delivery.Failures+1) {
			pauses = append(pauses, delivery.NextTryAt.Std().Sub(n.Clock.Now()))
			n.Clock.Advance(pauses[len(pauses)-1])
		}
		if pauses[0] > time.Minute || pauses[1] <= pauses[0] || n.Clock.Now().Sub(start) != 72*time.Hour {
			t.Errorf("the pauses were %v, want them to grow from under a minute and fill three days", pauses)
		}
		status := awaitStatus(t, n, func(s webhook.Status) bool { return s.GivenUp == 1 })
		if status.LastError != "the endpoint answered 500" || strings.Count(n.Logged(), "a webhook is failing") != 1 {
			t.Errorf("the status is %+v, and the log:\n%s", status, n.Logged())
		}

		endpoint.Answer(http.StatusOK)
		if count, err := n.Webhooks.Resend(t.Context(), audit.Command, status.ID, ""); count != 1 || err != nil {
			t.Fatalf("resent %d, %v", count, err)
		}
		awaitStatus(t, n, allSent)
		requests := endpoint.Requests()
		for _, r := range requests {
			if r.Header.Get("webhook-id") != requests[0].Data.ID || r.Body != requests[0].Body {
				t.Errorf("a retry differs from the first try: %v %s", r.Header, r.Body)
			}
		}
		if requests[0].Header.Get("webhook-timestamp") == requests[1].Header.Get("webhook-timestamp") {
			t.Error("a retry has the first try's timestamp, which an endpoint would refuse as a replay")
		}
	})
}

func TestARedirectIsAFailureAndIsNotFollowed(t *testing.T) {
	each(t, func(t *testing.T, n *apptest.Node, endpoint *webhooktest.Endpoint) {
		endpoint.Answer(http.StatusTemporaryRedirect)
		n.NewUser(ada)
		if d := awaitFailure(t, n, 1); !strings.Contains(string(d.LastError), "redirects are not followed") || len(endpoint.Requests()) != 1 {
			t.Errorf("got %+v after %d requests", d, len(endpoint.Requests()))
		}
	})
}

func TestAnEndpointThatHangsDelaysNoOtherAndLosesNothingInARestart(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		slow, quick := webhooktest.Start(t), webhooktest.Start(t)
		slow.Answer(webhooktest.Hang)
		n := apptest.Start(t, config.Env{DatabaseURL: url, YAML: settings(slow.Entry("user.*"), quick.Entry("user.*"))})
		recordMany(t, n, 700, "user.updated")
		quick.Await(700)
		hung := len(slow.Await(32))
		if err := n.Close(); err != nil {
			t.Fatal(err)
		}

		slow.Answer(http.StatusOK)
		awaitStatus(t, n.Another(), allSent) // The clock stands still, so no lease has run out.
		if got := len(slow.Requests()) - hung; got != 700 || hung != 32 {
			t.Errorf("%d requests hung and %d came after the restart, want 32 and 700", hung, got)
		}
	})
}

func TestADeliveryThatHangsIsLeasedAndThenSentAgain(t *testing.T) {
	each(t, func(t *testing.T, n *apptest.Node, endpoint *webhooktest.Endpoint) {
		endpoint.Answer(webhooktest.Hang)
		n.NewUser(ada)
		endpoint.Await(1)
		awaitStatus(t, n, func(s webhook.Status) bool { return s.Sending == 1 })
		endpoint.Answer(http.StatusOK)
		other := n.Another()
		n.Clock.Advance(30 * time.Second)
		awaitStatus(t, other, allSent)
		if requests := endpoint.Await(2); requests[1].Data.ID != requests[0].Data.ID {
			t.Errorf("got %+v", requests)
		}
	})
}

func TestADeliveryThatADeadNodeHadLeasedIsSentOnceTheLeaseRunsOut(t *testing.T) {
	each(t, func(t *testing.T, n *apptest.Node, endpoint *webhooktest.Endpoint) {
		n.Exec(`INSERT INTO audit_deliveries (endpoint_id, event_id, event_type, body, created_at, failures, next_try_at)
			SELECT id, 'leased', 'user.updated', '{"type": "leased"}', 1, 0, $1 FROM audit_webhooks`, n.DB.Now().Add(30*value.Second))
		n.NewUser(ada) // Its delivery shows that a round has passed.
		awaitStatus(t, n, func(s webhook.Status) bool { return len(endpoint.Requests()) > 0 && s.Backlog == 0 && s.Sending == 1 })
		if requests := endpoint.Requests(); len(requests) != 1 || requests[0].Type == "leased" {
			t.Fatalf("while the lease lasts, got %+v", requests)
		}
		n.Clock.Advance(30 * time.Second)
		awaitStatus(t, n, allSent)
		if requests := endpoint.Await(2); requests[1].Type != "leased" {
			t.Errorf("got %+v", requests)
		}
	})
}

func TestEventsThatADeadNodeHadClaimedAreSentOnceItsClaimRunsOut(t *testing.T) {
	each(t, func(t *testing.T, n *apptest.Node, endpoint *webhooktest.Endpoint) {
		n.Exec(`UPDATE audit_webhooks SET claimed_until = $1`, n.DB.Now().Add(5*value.Second))
		// A retry goes out in spite of the claim, which shows that a round has passed since the event.
		id := n.NewUser(ada)
		n.Exec(`INSERT INTO audit_deliveries (endpoint_id, event_id, event_type, body, created_at, failures, next_try_at)
			SELECT id, 'earlier', 'user.updated', '{}', 1, 1, 1 FROM audit_webhooks`)
		if s := awaitStatus(t, n, func(s webhook.Status) bool { return s.Retrying == 0 }); s.Backlog == 0 || len(endpoint.Requests()) != 1 {
			t.Fatalf("a claimed event was sent: %+v", endpoint.Requests())
		}

		n.Clock.Advance(5 * time.Second)
		awaitStatus(t, n, allSent)
		if requests := endpoint.Requests(); len(requests) != 2 || string(requests[1].Data.UserID) != id {
			t.Errorf("got %+v", requests)
		}
	})
}

func TestAnEndpointStartsWhenItIsAddedAndIsForgottenAWeekAfterItIsRemoved(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, without *apptest.Node) {
		endpoint := webhooktest.Start(t)
		with := func() *apptest.Node {
			return without.Another(func(env *config.Env) { env.YAML = settings(endpoint.Entry("user.*")) })
		}
		without.NewUser("before@example.com")
		if err := with().Close(); err != nil {
			t.Fatal(err)
		}
		meanwhile := without.NewUser("meanwhile@example.com")
		without.RunSweep()
		if needed := without.Count(`SELECT count(*) FROM audit_events WHERE `+audit.StillNeeded("$1"), without.DB.Now()); needed != 1 {
			t.Errorf("%d events are kept for the webhook, want 1", needed)
		}

		endpoint.Answer(http.StatusBadGateway)
		n := with()
		awaitFailure(t, n, 1)
		if requests := endpoint.Requests(); len(requests) != 1 || string(requests[0].Data.UserID) != meanwhile {
			t.Errorf("got %+v, want the user who was made while the node was stopped", requests)
		}
		if err := n.Close(); err != nil {
			t.Fatal(err)
		}
		without.Clock.Advance(7 * 24 * time.Hour)
		without.RunSweep()
		if rows := without.Count(`SELECT (SELECT count(*) FROM audit_webhooks) + (SELECT count(*) FROM audit_deliveries)`); rows != 0 {
			t.Errorf("%d rows of the removed webhook are left", rows)
		}
	})
}

func TestADeliveryThatWasGivenUpIsKeptForThirtyDays(t *testing.T) {
	each(t, func(t *testing.T, n *apptest.Node, endpoint *webhooktest.Endpoint) {
		endpoint.Answer(http.StatusGone)
		n.NewUser(ada)
		awaitFailure(t, n, 1)
		n.Clock.Advance(72 * time.Hour)
		awaitFailure(t, n, 2)
		for _, want := range []int{1, 0} {
			n.Clock.Advance(15 * 24 * time.Hour)
			n.RunSweep()
			if got := n.Count(`SELECT count(*) FROM audit_deliveries`); got != want {
				t.Errorf("%d deliveries are kept, want %d", got, want)
			}
		}
	})
}

func TestASecretInTheURLIsNeitherStoredNorShown(t *testing.T) {
	endpoint := webhooktest.Start(t)
	// The endpoint does not speak TLS, so the request fails with an error of net/http's.
	endpoint.URL = strings.Replace(endpoint.URL, "http://", "https://app:hunter2@", 1) + "?token=hunter2"
	n := apptest.Start(t, config.Env{YAML: settings(endpoint.Entry("user.*"))})
	n.NewUser(ada)
	status := awaitStatus(t, n, func(s webhook.Status) bool { return s.Retrying == 1 })
	if shown := status.URL + string(status.LastError) + n.Logged(); strings.Contains(shown, "hunter2") {
		t.Error(shown)
	}
}

func TestAPasswordInTheURLIsSentByBasicAuthentication(t *testing.T) {
	endpoint := webhooktest.Start(t)
	endpoint.URL = strings.Replace(endpoint.URL, "http://", "http://app:hunter%402@", 1)
	apptest.Start(t, config.Env{YAML: settings(endpoint.Entry("user.*"))}).NewUser(ada)
	received := http.Request{Header: endpoint.Await(1)[0].Header}
	if name, password, _ := received.BasicAuth(); name != "app" || password != "hunter@2" {
		t.Errorf("the endpoint got %q and %q", name, password)
	}
}
