package mail

import (
	"cmp"
	"encoding/base64"
	"fmt"
	netmail "net/mail"
	"net/netip"
	"net/url"
	"strings"
	"unicode/utf8"

	gomail "github.com/wneessen/go-mail"

	"github.com/sojourn/sojourn/internal/input"
)

// publicHost returns the host of baseURL if it is a full domain name, or else "".
func publicHost(baseURL string) string {
	base, err := url.Parse(baseURL)
	if err != nil {
		return ""
	}
	host := strings.TrimSuffix(base.Hostname(), ".")
	if _, err := netip.ParseAddr(host); err == nil || !strings.Contains(host, ".") {
		return ""
	}
	return host
}

// parseSender reads MAIL_FROM, and puts its domain in ASCII.
func parseSender(from string, site Site) (*netmail.Address, error) {
	if from == "" {
		return &netmail.Address{Address: "no-reply@" + cmp.Or(publicHost(site.BaseURL), "localhost")}, nil
	}
	address, err := netmail.ParseAddress(from)
	if err != nil {
		return nil, fmt.Errorf(`MAIL_FROM %q is not an address such as "Acme <no-reply@acme.example>"; `+
			`a name with a comma needs double quotes of its own`, from)
	}
	address.Address = input.ASCIIDomainEmail(address.Address)
	return address, nil
}

// outgoing is a message in the form that SMTP carries.
type outgoing struct {
	*gomail.Msg
	needsUTF8 bool // An address has letters beyond ASCII before its @, which takes the extension of RFC 6531.
}

func compose(from *netmail.Address, waiting *waitingMail) (*outgoing, error) {
	address := input.ASCIIDomainEmail(waiting.To)
	to, err := netmail.ParseAddress(address)
	if err != nil || to.Address != address {
		return nil, fmt.Errorf("%q is not one plain address", waiting.To)
	}
	msg := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	msg.FromMailAddress(from)
	msg.ToMailAddress(to)
	msg.Subject(encodeSubject(waiting.Subject))
	// Each try has the same id and date, so that a mailbox can drop a message that arrives twice.
	msg.SetMessageIDWithValue(waiting.MessageID + "@" + input.EmailDomain(from.Address))
	msg.SetDateWithValue(waiting.Date.Std())
	msg.SetGenHeader("Auto-Submitted", "auto-generated")
	msg.SetBodyString(gomail.TypeTextPlain, waiting.Text)
	msg.AddAlternativeString(gomail.TypeTextHTML, waiting.HTML)
	return &outgoing{Msg: msg, needsUTF8: !input.IsASCII(from.Address + to.Address)}, nil
}

// encodeSubject writes a subject as RFC 2047 words where it needs them. Package mime would
// leave "=?" in an ASCII subject alone, and readers would then decode a user's text.
func encodeSubject(subject string) string {
	if input.IsASCII(subject) && !strings.Contains(subject, "=?") {
		return subject
	}
	const wordBytes = 36 // With "Subject: " before it, a word stays within the 76 characters of a line.
	var words []string
	for subject != "" {
		end := min(len(subject), wordBytes)
		for end < len(subject) && !utf8.RuneStart(subject[end]) {
			end--
		}
		words = append(words, "=?UTF-8?b?"+base64.StdEncoding.EncodeToString([]byte(subject[:end]))+"?=")
		subject = subject[end:]
	}
	return strings.Join(words, " ")
}
