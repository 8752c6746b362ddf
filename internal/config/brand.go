package config

import (
	"github.com/sojourn/sojourn/internal/brand"
)

// brandSection is the key brand as written in the file.
type brandSection struct {
	Logo   string `json:"logo"`
	Color  string `json:"color"`
	AppURL string `json:"appUrl"`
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
