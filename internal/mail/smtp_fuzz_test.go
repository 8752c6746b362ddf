package mail

import (
	"strings"
	"testing"

	gomail "github.com/wneessen/go-mail"
)

func FuzzSMTPURLKeepsItsPasswordSafe(f *testing.F) {
	f.Add("smtp", "mail.example.com:587")
	f.Add("smtps", "[::1]/?tls=off")
	f.Fuzz(func(t *testing.T, scheme, rest string) {
		raw := scheme + "://ada:hunter2@" + rest
		s, err := parseServer(raw)
		if err != nil {
			if strings.Contains(err.Error(), "hunter2") {
				t.Errorf("the error quotes the password: %v", err)
			}
			return
		}
		protected := (s.implicitTLS || s.startTLS == gomail.TLSMandatory) && !s.tls.InsecureSkipVerify
		if !protected && !isLoopback(s.host) && !strings.Contains(strings.ToLower(raw), "?tls=off") {
			t.Errorf("%q sends the password in the clear, unasked", raw)
		}
	})
}
