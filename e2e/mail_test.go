package e2e

import (
	"io"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/mail/mailtest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestAcknowledgedMailSurvivesAKillDuringAnSMTPOutage(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		s := testkit.Serve(t, testkit.Options{YAML: "auth: {signUp: closed}", Env: testkit.Env{
			"DATABASE_URL": url, "AUTH_SECRET": apptest.Secret, "ADMIN_EMAIL": "ada@example.com", "ADMIN_PASSWORD": apptest.Password,
			"SMTP_URL": "smtp://127.0.0.1:" + strconv.Itoa(testkit.FreePort(t)),
		}})
		post := func(path, body string) string {
			reply, err := http.Post(s.URL+"/api/auth"+path, "application/json", strings.NewReader(body))
			if err != nil {
				t.Fatal(err)
			}
			defer reply.Body.Close()
			text, _ := io.ReadAll(reply.Body)
			if reply.StatusCode != http.StatusOK {
				t.Fatalf("%s: %d %s", path, reply.StatusCode, text)
			}
			return string(text)
		}
		unknown := post("/email-otp/send-verification-otp", `{"email": "nobody@example.com", "type": "sign-in"}`)
		if known := post("/email-otp/send-verification-otp", `{"email": "ada@example.com", "type": "sign-in"}`); known != unknown {
			t.Errorf("the replies differ: %s and %s", known, unknown)
		}
		s.WaitFor("will be tried again")
		s.Kill()

		server := mailtest.Start(t, mailtest.Options{})
		s.Env["SMTP_URL"] = "smtp://" + server.Addr
		s.Start()
		code := regexp.MustCompile(`\d{6}`).FindString(server.Next(t).Text)
		post("/sign-in/email-otp", `{"email": "ada@example.com", "otp": "`+code+`"}`)
		s.Stop()
		if len(server.Inbox) > 0 {
			t.Errorf("another mail went to %s", (<-server.Inbox).To)
		}
	})
}
