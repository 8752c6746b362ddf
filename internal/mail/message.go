package mail

import (
	"crypto/rand"
	"fmt"
	"html/template"
	netmail "net/mail"
	"slices"
	"strings"

	gomail "github.com/wneessen/go-mail"

	"github.com/sojourn/sojourn/internal/value"
)

const maxSubject = 200

// Message is one mail to one person. Every field is plain text and may come from a user.
type Message struct {
	To      string
	Subject string
	Text    string // the opening paragraph
	Code    string // shown large, if set
	Link    string // shown as a button, if set
	Action  string // the button's label
	Note    string // the closing small print
}

// logAttrs puts the link or the code last, where scripts look for it.
func (m Message) logAttrs() []any {
	attrs := []any{"to", m.To, "subject", m.Subject}
	if m.Link != "" {
		attrs = append(attrs, "link", m.Link)
	}
	if m.Code != "" {
		attrs = append(attrs, "code", m.Code)
	}
	return attrs
}

func (m Message) compose(from *netmail.Address) (*gomail.Msg, error) {
	to, err := netmail.ParseAddress(m.To)
	if err != nil || to.Address != m.To {
		return nil, fmt.Errorf("%q is not one plain address", m.To)
	}
	msg := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	msg.FromMailAddress(from)
	msg.ToMailAddress(to)
	msg.Subject(value.Clip(m.Subject, maxSubject))
	// The library's own id would give away the machine's name.
	msg.SetMessageIDWithValue(rand.Text() + from.Address[strings.LastIndex(from.Address, "@"):])
	msg.SetGenHeader("Auto-Submitted", "auto-generated")
	msg.SetBodyString(gomail.TypeTextPlain, m.plain())
	return msg, msg.AddAlternativeHTMLTemplate(page, m)
}

func (m Message) plain() string {
	paragraphs := slices.DeleteFunc([]string{m.Text, m.Code, m.Link, m.Note}, func(p string) bool { return p == "" })
	return strings.Join(paragraphs, "\n\n") + "\n"
}

// Mail programs drop style sheets, so every style is inline.
var page = template.Must(template.New("mail").Parse(`<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>{{.Subject}}</title></head>
<body style="margin:0;padding:24px;font:16px/1.5 system-ui,sans-serif">
<div style="max-width:480px;margin:auto">
<h1 style="font-size:20px">{{.Subject}}</h1>
<p>{{.Text}}</p>
{{- with .Code}}
<p style="font:600 32px ui-monospace,monospace;letter-spacing:4px">{{.}}</p>
{{- end}}
{{- with .Link}}
<p><a href="{{.}}" style="display:inline-block;padding:10px 20px;border-radius:6px;background:#1f2937;color:#fff;text-decoration:none">{{or $.Action "Open"}}</a></p>
<p style="font-size:14px;color:#6b7280;word-break:break-all">Or paste this into your browser: {{.}}</p>
{{- end}}
{{- with .Note}}
<p style="font-size:14px;color:#6b7280">{{.}}</p>
{{- end}}
</div>
</body>
</html>
`))
