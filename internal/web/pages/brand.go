package pages

import (
	"fmt"
	"strings"

	"github.com/sojourn/sojourn/internal/brand"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/web"
)

// branding is what the layout takes from the config's brand. Any field may be empty.
type branding struct {
	Logo       string
	Stylesheet string
	AppURL     string // leads back to the operator's app
}

func brandingOf(cfg *config.Config) branding {
	b := branding{Logo: cfg.Brand.LogoURL, AppURL: cfg.Brand.AppURL}
	if cfg.Brand.Logo != nil {
		b.Logo = cfg.Brand.Logo.Path
	}
	if color := cfg.Brand.Color; color != nil {
		b.Stylesheet = brand.AssetPath(brandStylesheet, color[:])
	}
	if path, _, _ := strings.Cut(cfg.LandingPath, "?"); b.AppURL == "" && path != "/account" {
		b.AppURL = cfg.LandingPath
	}
	return b
}

// imageSources returns what the Content-Security-Policy must allow for the logo to load.
func imageSources(b brand.Brand) string {
	origin, err := config.OriginOf(b.LogoURL)
	if err != nil || b.Logo != nil {
		return "'self'"
	}
	return "'self' " + origin
}

const brandStylesheet = "brand.css"

// darkCard is --card of the dark theme in base.css.
var darkCard = brand.Color{0x1a, 0x1a, 0x1f}

// brandCSS overrides the accent colors of base.css. It is a file because the pages allow no inline style.
func brandCSS(color brand.Color) []byte {
	// Text in the accent color is measured against the background with which it has the least contrast.
	lightWash, darkWash := brand.White.Mix(color, 0.1), darkCard.Mix(color, 0.2)
	light := color.ReadableOn(lightWash.Mix(brand.Black, 0.05))
	dark := color.ReadableOn(darkWash.Mix(brand.White, 0.08))
	return fmt.Appendf(nil, `:root { --accent-fill: %s; --accent-text: %s; --accent: %s; --accent-wash: %s; }
@media (prefers-color-scheme: dark) { :root { --accent: %s; --accent-wash: %s; } }
`, color, color.TextColor(), light, lightWash, dark, darkWash)
}

// serveBrandAsset serves the logo or the style sheet, and reports whether name is one of them.
func serveBrandAsset(c *web.Call, name string) bool {
	b, header := c.Config.Brand, c.W.Header()
	var content []byte
	switch {
	case name == brandStylesheet && b.Color != nil:
		content = brandCSS(*b.Color)
		header.Set("Content-Type", assetTypes[".css"])
		// Its path changes with the color only, and a new release may derive other shades.
		header.Set("Cache-Control", "public, max-age=3600")
	case name == brand.LogoName && b.Logo != nil:
		content = b.Logo.Data
		header.Set("Content-Type", b.Logo.ContentType)
		header.Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; sandbox") // An SVG file can hold a script.
		if c.R.URL.Path == b.Logo.Path {
			header.Set("Cache-Control", "public, max-age=31536000, immutable")
		}
	default:
		return false
	}
	_, _ = c.W.Write(content)
	return true
}
