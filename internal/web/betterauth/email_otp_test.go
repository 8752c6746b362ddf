package betterauth_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/mail/mailtest"
	"github.com/sojourn/sojourn/internal/testkit"
)

const (
	byCode   = "/api/auth/sign-in/email-otp"
	sendCode = "/api/auth/email-otp/send-verification-otp"
)

// wrong returns the nth of the codes that are not the right one.
func wrong(right JSON, n int) JSON {
	var number int
	_, _ = fmt.Sscanf(right["otp"].(string), "%d", &number)
	return JSON{"email": right["email"], "otp": fmt.Sprintf("%06d", (number+1+n)%1_000_000)}
}

func TestOneCodeSentTenTimesAtOnceOpensOneSession(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		code, nodes := s.code(t, "sign-in", ada), []*apptest.Node{s.Node, s.other}
		replies := apptest.Race(10, func(i int) *apptest.Reply { return nodes[i%2].Client().Post(byCode, code) })
		equal(t, "outcomes", [3]int{len(replies[200]), len(replies[400]), s.sessions()}, [3]int{1, 9, 1})
		replies[200][0].Has("user.emailVerified", true)
		replies[400][0].Refused(400, "INVALID_OTP")
	})
}

func TestGuessesSentAtOnceAreCountedOneByOne(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		code, nodes := s.code(t, "sign-in", ada), []*apptest.Node{s.Node, s.other}
		replies := apptest.Race(20, func(i int) *apptest.Reply { return nodes[i%2].Client().Post(byCode, wrong(code, i)) })
		equal(t, "judged and turned away", [2]int{len(replies[400]), len(replies[403])}, [2]int{3, 17})
		s.Client().Post(byCode, code).Refused(403, "TOO_MANY_ATTEMPTS")
		s.Client().Post(byCode, s.code(t, "sign-in", ada)).OK()
	})
}

func TestNewCodesDoNotBringEndlessGuessesOrMail(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		var code JSON
		for miss := range 10 {
			if miss%3 == 0 {
				code = s.code(t, "sign-in", ada)
			}
			s.Client().Post(byCode, wrong(code, miss)).Refused(400, "INVALID_OTP")
		}
		s.other.Client().Post(byCode, s.code(t, "sign-in", ada)).Refused(429, "TOO_MANY_REQUESTS")
		sixth := s.other.Client().Post(sendCode, code).Refused(429, "TOO_MANY_REQUESTS")
		equal(t, "Retry-After", sixth.Header.Get("Retry-After"), "900")

		s.Clock.Advance(time.Hour)
		s.Client().Post(byCode, s.code(t, "sign-in", ada)).OK()
	})
}

func TestOneClientCannotTryCodesForEndlessAddresses(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		for i := range 100 {
			s.Client().Post(byCode, JSON{"email": fmt.Sprintf("user%d@example.com", i), "otp": "123456"}).Refused(400, "INVALID_OTP")
		}
		s.other.Client().Post(byCode, JSON{"email": ada, "otp": "123456"}).Refused(429, "TOO_MANY_REQUESTS")
	})
}

func TestCodeIsGoodForOneAddressRealmAndPurposeForFiveMinutes(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		s.NewUser(ada)
		code, c := s.code(t, "sign-in", ada), s.other.Client()
		c.Post(byCode, JSON{"email": bob, "otp": code["otp"]}).Refused(400, "INVALID_OTP")
		c.Post("/api/client-auth/sign-in/email-otp", code).Refused(400, "INVALID_OTP")
		c.Post("/api/auth/email-otp/verify-email", code).Refused(400, "INVALID_OTP")
		s.Clock.Advance(5*time.Minute - time.Millisecond)
		c.Post("/api/auth/email-otp/check-verification-otp", code).OK()
		s.Clock.Advance(time.Millisecond)
		c.Post(byCode, code).Refused(400, "OTP_EXPIRED")
		equal(t, "sessions", s.sessions(), 0)

		s.Clock.Advance(time.Hour)
		s.RunSweep()
		equal(t, "codes kept", s.Count(`SELECT count(*) FROM email_codes`), 0)
	})
}

func TestAddressIsTheSameWhateverItsCaseAndSpaces(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		const typed = " Ada@Example.COM "
		id := s.NewUser(ada, JSON{"password": apptest.Password})
		passwordSignIn(s.Node, typed, apptest.Password).OK().Has("user.id", id)
		s.Client().Post(byCode, s.code(t, "sign-in", typed)).OK().Has("user.id", id)
		s.Client().Post(byCode, JSON{"email": typed, "otp": s.code(t, "sign-in", ada)["otp"]}).OK().Has("user.id", id)
		s.Client().Post("/api/auth/request-password-reset", JSON{"email": typed}).OK()
		s.mailed(t, ada)
	})
}

func TestCodeSurvivesASignInThatIsRefusedForAnotherReason(t *testing.T) {
	each(t, allOn+"\nsession: {maxConcurrentSessions: 1, onSessionLimit: reject}", func(t *testing.T, s server) {
		first, code := s.Browser(s.NewUser(ada)), s.code(t, "sign-in", ada)
		s.Client().Post(byCode, code).Refused(429, "SESSION_LIMIT_EXCEEDED")
		first.Post("/api/auth/sign-out", nil).OK()
		s.Client().Post(byCode, code).OK()
	})
}

func TestFirstProofOfAnAddressDropsWhatCameBefore(t *testing.T) {
	proofs := map[string]func(*testing.T, server, string){
		"sign-in": func(t *testing.T, s server, email string) { s.Client().Post(byCode, s.code(t, "sign-in", email)).OK() },
		"verification": func(t *testing.T, s server, email string) {
			s.Client().Post("/api/auth/email-otp/verify-email", s.code(t, "email-verification", email)).OK()
		},
		"reset-link": func(t *testing.T, s server, email string) { reset(s.Node, s.resetToken(t, email)).OK() },
		"reset-code": func(t *testing.T, s server, email string) {
			code := s.code(t, "forget-password", email)
			code["password"] = newPassword
			s.Client().Post("/api/auth/email-otp/reset-password", code).OK()
			passwordSignIn(s.Node, email, newPassword).OK()
		},
	}
	each(t, allOn, func(t *testing.T, s server) {
		for name, prove := range proofs {
			email := name + "@example.com"
			squatter := s.SignUp(email)
			key := addPasskey(t, squatter)
			prove(t, s, email)
			squatter.Ended("ADDRESS_PROVED")
			s.mailed(t, email) // This explains what was dropped.
			passwordSignIn(s.Node, email, apptest.Password).Refused(401, "INVALID_EMAIL_OR_PASSWORD")
			key.signIn(s.Client()).Refused(401, "PASSKEY_NOT_FOUND")
			equal(t, name+" verified", s.Count(`SELECT count(*) FROM users WHERE email = $1 AND email_verified`, email), 1)
		}
	})
}

func TestUserWhoVerifiesTheirOwnAddressKeepsEverything(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		owner := s.SignUp(ada)
		owner.Post("/api/auth/email-otp/verify-email", s.code(t, "email-verification", ada)).OK().Has("user.emailVerified", true)
		s.Client().Post(byCode, s.code(t, "sign-in", ada)).OK()
		owner.Session()
		s.SignIn(ada)
	})
}

func TestUnknownAddressGetsTheSameRepliesAndNoMail(t *testing.T) {
	each(t, strings.Replace(allOn, "auth:\n", "auth:\n  signUp: closed\n", 1), func(t *testing.T, s server) {
		s.NewUser(ada)
		replies := map[string]string{}
		for _, email := range []string{ada, bob} {
			replies[email] = s.Client().Post(sendCode, JSON{"email": email, "type": "sign-in"}).OK().Body +
				s.Client().Post("/api/auth/request-password-reset", JSON{"email": email}).OK().Body +
				s.Client().Post("/api/auth/send-verification-email", JSON{"email": email}).OK().Body
			for range 4 {
				replies[email] += s.Client().Post(byCode, JSON{"email": email, "otp": "wrong"}).Body
			}
		}
		equal(t, "replies", replies[bob], replies[ada])
		s.mailed(t, ada)
		s.mailed(t, ada)
		s.noMoreMail(t)
	})
}

func TestStalledMailServerHoldsUpNoRequest(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		release := make(chan struct{})
		mail := mailtest.Start(t, mailtest.Options{OnRecipient: func(string) error { <-release; return nil }})
		n := apptest.Start(t, config.Env{DatabaseURL: url, SMTPURL: "smtp://" + mail.Addr})
		n.Client().Post(sendCode, JSON{"email": ada, "type": "sign-in"}).OK()
		close(release)
		code := server{mail: mail}.mailed(t, ada)
		n.Client().Post(byCode, JSON{"email": ada, "otp": code}).OK()
		equal(t, "the code is in the log", strings.Contains(n.Logged(), code), false)
	})
}

func TestProductionWithoutAMailServerSaysWhatToSet(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		n := apptest.Start(t, config.Env{DatabaseURL: url, Production: true, BaseURL: "https://auth.example.test"})
		for _, path := range []string{sendCode, "/api/auth/request-password-reset", "/api/auth/send-verification-email"} {
			refusal := n.Client().Post(path, JSON{"email": ada, "type": "sign-in"}).Refused(400, "MAIL_NOT_CONFIGURED")
			equal(t, "names SMTP_URL", strings.Contains(refusal.Body, "SMTP_URL"), true)
		}
	})
}

func TestDeactivatedUserIsMailedNoCodeToResetOrVerify(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		id := s.SignUp(ada).Session().Text("user.id")
		s.Service().Do("PATCH", "/api/v1/users/"+id, JSON{"active": false}).OK()
		for _, kind := range []string{"forget-password", "email-verification"} {
			s.Client().Post("/api/auth/email-otp/send-verification-otp", JSON{"email": ada, "type": kind}).OK()
		}
		s.noMoreMail(t)
	})
}
