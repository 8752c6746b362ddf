package mail

import (
	"cmp"
	"fmt"
	htmltemplate "html/template"
	"regexp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/brand"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	maxSubject = 200
	maxValue   = 2000
)

var defaultColor = brand.Color{0x4f, 0x46, 0xe5} // as on the pages

// Site is what every template knows about the product that sends the mail.
type Site struct {
	Name    string
	BaseURL string
	Brand   brand.Brand
}

// Content is a mail as its reader sees it.
type Content struct {
	To      string `json:"to"`
	Subject string `json:"subject"`
	Text    string `json:"text"`
	HTML    string `json:"html"`
}

// Render makes the subject, the text and the HTML of a message.
func (t *Templates) Render(site Site, message Message) (*Content, error) {
	textFile, htmlFile := message.Template+".txt", message.Template+".html"
	if t.files[textFile] == nil {
		return nil, fmt.Errorf("there is no mail template named %q", message.Template)
	}
	values := site.values(message)
	for _, name := range fieldsOf(message.Template) {
		if _, given := values[name]; !given {
			values[name] = ""
		}
	}
	text, err := t.execute(textFile, values)
	if err != nil {
		return nil, err
	}
	subject, button, body := splitHeader(text)
	if subject == "" {
		return nil, fmt.Errorf(`%s:1: the file must begin with a line such as "Subject: Welcome"`, textFile)
	}
	content := &Content{To: message.To, Subject: value.Clip(subject, maxSubject), Text: body + "\n"}

	values["Subject"], values["Button"] = content.Subject, cmp.Or(button, "Open")
	if t.files[htmlFile] != nil {
		content.HTML, err = t.execute(htmlFile, values)
		return content, err
	}
	values["Paragraphs"] = paragraphsOf(body, message)
	paragraphs, err := t.execute(paragraphsFile, values)
	if err != nil {
		return nil, err
	}
	delete(values, "Paragraphs")
	values["Content"] = htmltemplate.HTML(paragraphs) // It has been escaped by its own template.
	content.HTML, err = t.execute(layoutFile, values)
	return content, err
}

// values returns what a template can use. Text from users becomes one line, so
// that it cannot add a header or a paragraph that looks like the server's own.
func (s Site) values(message Message) map[string]any {
	color := *cmp.Or(s.Brand.Color, &defaultColor)
	values := map[string]any{
		"Name": s.Name, "BaseURL": s.BaseURL, "AppURL": s.Brand.AppURL, "Logo": s.Brand.LogoURL,
		"Color": color.String(), "ButtonTextColor": color.TextColor().String(),
		"To": message.To, "Link": message.Link, "Code": message.Code, "GoodFor": inWords(message.lifetime()),
	}
	for name, text := range message.Values {
		values[name] = lineSeparators.Replace(value.Clip(text, maxValue))
	}
	return values
}

var lineSeparators = strings.NewReplacer("\u2028", " ", "\u2029", " ")

// splitHeader takes the lines "Subject:" and "Button:" from the start of a mail's text.
func splitHeader(text string) (subject, button, body string) {
	body = strings.TrimSpace(text)
	for {
		line, rest, _ := strings.Cut(body, "\n")
		name, text, _ := strings.Cut(line, ":")
		switch {
		case strings.EqualFold(name, "Subject") && subject == "":
			subject = strings.TrimSpace(text)
		case strings.EqualFold(name, "Button") && button == "":
			button = strings.TrimSpace(text)
		default:
			return subject, button, strings.TrimSpace(body)
		}
		body = rest
	}
}

// paragraph is a part of a mail's text, with how the HTML shows it.
type paragraph struct {
	Text           string
	IsLink, IsCode bool
	IsSmall        bool // It follows the link or the code.
}

// Lines keeps the line breaks within a paragraph.
func (p paragraph) Lines() []string { return strings.Split(p.Text, "\n") }

var blankLines = regexp.MustCompile(`\n\s*\n`)

func paragraphsOf(body string, message Message) []paragraph {
	var paragraphs []paragraph
	small := false
	for _, text := range blankLines.Split(body, -1) {
		if text = strings.TrimSpace(text); text != "" {
			p := paragraph{Text: text, IsLink: text == message.Link, IsCode: text == message.Code, IsSmall: small}
			paragraphs = append(paragraphs, p)
			small = small || p.IsLink || p.IsCode
		}
	}
	return paragraphs
}

// inWords returns "5 minutes", "an hour", "48 hours" or "3 days".
func inWords(d value.Duration) string {
	switch {
	case d > 2*value.Day && d%value.Day == 0:
		return fmt.Sprintf("%d days", d/value.Day)
	case d == value.Hour:
		return "an hour"
	case d%value.Hour == 0:
		return fmt.Sprintf("%d hours", d/value.Hour)
	case d < 2*value.Minute:
		return fmt.Sprintf("%d seconds", d.Seconds())
	}
	return fmt.Sprintf("%d minutes", d/value.Minute)
}

var exampleSite = Site{
	Name: "Acme", BaseURL: "https://auth.acme.example",
	Brand: brand.Brand{LogoURL: "https://acme.example/logo.png", AppURL: "https://acme.example"},
}

// Example returns a message for one of Names, with made-up values.
func Example(name string) Message {
	message := Message{To: "ada@example.com", Template: name, GoodFor: value.Hour, Values: map[string]string{}}
	common := Site{}.values(message)
	fields := fieldsOf(name)
	for _, field := range fields {
		if _, isCommon := common[field]; !isCommon {
			message.Values[field] = "[" + field + "]"
		}
	}
	if slices.Contains(fields, "Link") {
		message.Link = "https://auth.acme.example/example-link"
	}
	if slices.Contains(fields, "Code") {
		message.Code = "204817"
	}
	return message
}
