package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/mail"
)

// mailSection is the key mail as written in the file.
type mailSection struct {
	Templates string `json:"templates"`
}

// MailOptions returns the settings of the mailer.
func (c *Config) MailOptions() mail.Options {
	return mail.Options{
		SMTPURL: c.SMTPURL, From: c.MailFrom, Production: c.Production, Logger: c.Logger,
		Site: mail.Site{Name: c.Name, BaseURL: c.BaseURL, Brand: c.Brand}, Templates: c.MailTemplates,
	}
}

func (s mailSection) apply(c *Config, dir string) error {
	const key = "mail.templates"
	if s.Templates == "" {
		return nil
	}
	folder := s.Templates
	if !filepath.IsAbs(folder) {
		folder = filepath.Join(dir, folder)
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		return badKey(key, "must name a folder of templates, such as `sojourn mail templates` writes: %v", err)
	}
	texts := map[string]string{}
	for _, entry := range entries {
		name := entry.Name()
		if !looksLikeTemplate(name) {
			continue
		}
		if texts[name], err = readTemplate(folder, name); err != nil {
			return badKey(key, "has a bad template: %v", err)
		}
	}
	if c.MailTemplates, err = mail.ParseTemplates(texts); err != nil {
		return badKey(key, "has a bad template: %s%c%v", folder, filepath.Separator, err)
	}
	return nil
}

// looksLikeTemplate passes over hidden files, images, notes and previews. It takes in other
// usual endings of templates, so that a misnamed one is reported and not ignored.
func looksLikeTemplate(name string) bool {
	lower := strings.ToLower(name)
	if strings.HasPrefix(lower, ".") || strings.HasPrefix(lower, "readme") || strings.Contains(lower, ".preview.") {
		return false
	}
	return slices.Contains([]string{".txt", ".html", ".htm", ".tmpl", ".gohtml"}, filepath.Ext(lower))
}

func readTemplate(folder, name string) (string, error) {
	path := filepath.Join(folder, name)
	if known := mail.Replaceable(); !slices.Contains(known, name) {
		problem := fmt.Sprintf("is not the name of a template: did you mean %s? (mails: %s)", nearest(name, known), strings.Join(mail.Names(), ", "))
		return "", inFile(path, errors.New(problem))
	}
	data, err := readFile(path)
	if err != nil {
		return "", err
	}
	text, err := decodeText(data)
	if err != nil {
		return "", inFile(path, err)
	}
	return text, nil
}
