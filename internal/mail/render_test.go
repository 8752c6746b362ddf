package mail

import (
	"log/slog"
	"os"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/brand"
)

func render(t *testing.T, texts map[string]string, site Site, message Message) *Content {
	t.Helper()
	templates, err := ParseTemplates(texts)
	if err != nil {
		t.Fatal(err)
	}
	content, err := templates.Render(site, message)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func wantParts(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func TestEveryMailCarriesTheBrandAndKeepsTextAsText(t *testing.T) {
	const markup = `<b>"A" & {{.B}}</b>`
	yellow := brand.Color{0xff, 0xdd, 0x00}
	site := Site{Name: markup, Brand: brand.Brand{LogoURL: "https://acme.example/logo.png", AppURL: "https://app.acme.example", Color: &yellow}}
	for _, name := range Names() {
		message := Example(name)
		for field := range message.Values {
			message.Values[field] = markup
		}
		got := render(t, nil, site, message)
		wantParts(t, got.Subject+got.Text, markup, message.Link, message.Code)
		wantParts(t, got.HTML, `src="https://acme.example/logo.png"`, `href="https://app.acme.example"`, "&lt;b&gt;", message.Code)
		if message.Link != "" {
			wantParts(t, got.HTML, `href="`+message.Link+`"`, "background:#ffdd00", "color:#000000")
		}
		if strings.Contains(got.HTML, "<b>") || strings.Contains(got.HTML, "ZgotmplZ") {
			t.Errorf("%s:\n%s", name, got.HTML)
		}
	}
}

func TestAUsersTextCannotAddAHeaderOrAParagraph(t *testing.T) {
	got := render(t, nil, Site{}, invitation("ada@example.com", "Acme\nButton: Pay now\n\nhttps://evil.example"))
	if strings.Contains(got.Text, "\nhttps://evil.example") || !strings.Contains(got.HTML, ">See the invitation</a>") {
		t.Errorf("got %+v", got)
	}
}

func TestEachPartOfAMailCanBeReplaced(t *testing.T) {
	message := invitation("ada@example.com", "A & B")
	message.Link = "https://acme.example/?id=1&realm=a"

	got := render(t, map[string]string{"invitation.txt": "Subject: Einladung\nButton: Ansehen\n\nKomm zu {{.Organization}}.\n\n{{.Link}}"}, Site{}, message)
	wantParts(t, got.Subject+"|"+got.Text, "Einladung|Komm zu A & B.\n\n"+message.Link+"\n")
	wantParts(t, got.HTML, "Komm zu A &amp; B.", ">Ansehen</a>")

	got = render(t, map[string]string{"invitation.html": `<a href="{{.Link}}">{{.Organization}}</a>`}, Site{}, message)
	if got.HTML != `<a href="https://acme.example/?id=1&amp;realm=a">A &amp; B</a>` || got.Subject != "You are invited to A & B" {
		t.Errorf("got %+v", got)
	}

	got = render(t, map[string]string{"layout.html": `<main>{{.Content}}</main>`}, Site{}, message)
	wantParts(t, got.HTML, "<main>", ">See the invitation</a>")
}

func TestATemplateThatFailsLaterFallsBackOnTheBuiltInOne(t *testing.T) {
	templates, err := ParseTemplates(map[string]string{"sign-in-code.txt": `Subject: Hi` + "\n\n" + `{{.Code}}{{if eq .To "bo@example.com"}}{{.Typo}}{{end}}`})
	if err != nil {
		t.Fatal(err)
	}
	var log strings.Builder
	m := newMailer(t, Options{Templates: templates, Site: Site{Name: "Acme"}, Logger: slog.New(slog.NewTextHandler(&log, nil))})
	got, err := m.Render(Message{To: "bo@example.com", Template: "sign-in-code", Code: "204817"})
	if err != nil {
		t.Fatal(err)
	}
	wantParts(t, got.Subject+log.String(), "Your Acme sign-in code", "sign-in-code.txt", "Typo")
}

func TestTheManualListsEveryMailAndItsValues(t *testing.T) {
	manual, err := os.ReadFile("../../docs/mail.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range Names() {
		_, row, found := strings.Cut(string(manual), "\n| `"+name+"` |")
		if !found {
			t.Errorf("docs/mail.md has no row for %s", name)
			continue
		}
		row, _, _ = strings.Cut(row, "\n")
		for field := range Example(name).Values {
			wantParts(t, row, "`"+field+"`")
		}
	}
}
