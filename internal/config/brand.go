package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/brand"
	"github.com/sojourn/sojourn/internal/mail"
)

// brandSection is the key brand as written in the file.
type brandSection struct {
	Logo   string `json:"logo"`
	Color  string `json:"color"`
	AppURL string `json:"appUrl"`
}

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

func (s brandSection) apply(c *Config, dir string) error {
	if s.Color != "" {
		color, err := brand.ParseColor(s.Color)
		if err != nil {
			return badKey("brand.color", "%v", err)
		}
		c.Brand.Color = &color
	}
	switch {
	case s.AppURL == "", isWebURL(s.AppURL):
		c.Brand.AppURL = s.AppURL
	case localPath.MatchString(s.AppURL):
		c.Brand.AppURL = c.BaseURL + s.AppURL
	default:
		return badKey("brand.appUrl", "must be your app's address, such as https://app.example.com or /home, not %.60q", s.AppURL)
	}
	return s.applyLogo(c, dir)
}

func (s brandSection) applyLogo(c *Config, dir string) error {
	const key = "brand.logo"
	if s.Logo == "" {
		return nil
	}
	if isWebURL(s.Logo) {
		if _, err := OriginOf(s.Logo); err != nil {
			return badKey(key, "%v", err)
		}
		c.Brand.LogoURL = s.Logo
		return nil
	}
	path, err := existingFile(key, dir, s.Logo)
	if err != nil {
		return badKey(key, "must be an image file or a whole https:// address, and there is no file %.200q", s.Logo)
	}
	data, err := readFile(path)
	if err != nil {
		return badKey(key, "cannot be read: %v", err)
	}
	if len(data) > maxFileSize {
		return badKey(key, "names %.200q, which is larger than 1 MiB: use a smaller image", path)
	}
	if c.Brand.Logo, err = brand.NewLogo(data); err != nil {
		return badKey(key, "names %.200q, which %v", path, err)
	}
	c.Brand.LogoURL = c.BaseURL + c.Brand.Logo.Path
	return nil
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
