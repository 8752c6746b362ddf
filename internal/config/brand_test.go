package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/mail"
)

func TestBrandIsRead(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "logo.svg"), `<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg"/>`)
	c, err := loadFile(t, dir, `brand: {logo: ./logo.svg, color: "#0A7", appUrl: /home}`)
	if err != nil {
		t.Fatal(err)
	}
	b := c.Brand
	if b.Color.String() != "#00aa77" || b.AppURL != c.BaseURL+"/home" || b.Logo.ContentType != "image/svg+xml" || b.LogoURL != c.BaseURL+b.Logo.Path {
		t.Errorf("got %+v", b)
	}
}

func TestABadBrandIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"brand:\n  color: #0a7cff":               ":2: brand.color has no value: give it one, or remove it (a value that starts with # needs quotes)",
		"brand:\n  color: teal":                  ":2: brand.color must be a hex color",
		"brand:\n  appUrl: javascript:alert(1)":  ":2: brand.appUrl must be your app's address",
		"brand:\n  logo: /no/logo.png":           ":2: brand.logo must be an image file or a whole https:// address",
		"brand:\n  logo: sojourn.yaml":           "which is not a PNG",
		"brand:\n  logo: https://a;b.example/a":  ":2: brand.logo needs a host name",
		"mail:\n  templates: ./no-such-a-folder": ":2: mail.templates must name a folder",
	} {
		_, err := loadFile(t, t.TempDir(), text)
		wantError(t, err, want)
	}
}

func loadTemplate(t *testing.T, name, text string) (*Config, error) {
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "mail"), 0o700); err != nil {
		t.Fatal(err)
	}
	write(t, filepath.Join(dir, "mail", ".DS_Store"), "\x00\x01")
	write(t, filepath.Join(dir, "mail", name), text)
	return loadFile(t, dir, "mail: {templates: ./mail}")
}

func TestABrokenTemplateStopsTheStartWithItsName(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"reset-link.txt", "Subject: Hi\n\n{{.Link", "reset-link.txt:3: unclosed action"},
		{"reset-link.txt", "Subject: Hi\n\n{{.Lnk}}", "reset-link.txt:3:2: there is no value named Lnk (values here: AppURL,"},
		{"reset-link.txt", "Subject: Hi\n\n{{.Link}}{{if .Logo}}{{.Lgo}}{{end}}", "there is no value named Lgo"},
		{"reset-link.txt", "Hello\n\n{{.Link}}", "reset-link.txt:1: the file must begin with a line such as"},
		{"reset-link.txt", "Subject: Hi\n\nHello", "reset-link.txt: the mail is of no use without {{.Link}}"},
		{"reset-link.txt", "Subject: Caf\xe9\n\n{{.Link}}", "reset-link.txt:1: is in an unknown encoding"},
		{"sign-in-code.html", "<p>Hello</p>", "sign-in-code.html: the mail is of no use without {{.Code}}"},
		{"sign-in-code.html", `{{.Code}}<a href="{{.AppURL}}>`, "sign-in-code.html: ends in a non-text context"},
		{"layout.html", "<p>Hello</p>", "layout.html: add {{.Content}}"},
		{"rest-link.txt", "", "rest-link.txt: is not the name of a template: did you mean reset-link.txt?"},
	} {
		_, err := loadTemplate(t, c.name, c.text)
		wantError(t, err, c.want)
		wantError(t, err, string(filepath.Separator)+c.name)
	}
}

func TestATemplateIsReadHoweverItWasSaved(t *testing.T) {
	for form, save := range savedAs {
		if strings.Contains(form, "indented") { // In a mail, that changes the text.
			continue
		}
		c, err := loadTemplate(t, "sign-in-code.txt", save("Subject: Dein Code für {{.Name}}\n\n{{.Code}}\n"))
		if err != nil {
			t.Errorf("%s: %v", form, err)
			continue
		}
		got, err := c.MailTemplates.Render(c.MailOptions().Site, mail.Example("sign-in-code"))
		if err != nil || got.Subject != "Dein Code für sojourn" || got.Text != "204817\n" {
			t.Errorf("%s: %+v, %v", form, got, err)
		}
	}
}
