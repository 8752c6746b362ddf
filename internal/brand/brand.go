// Package brand holds what makes the pages and the mail look like the operator's product.
package brand

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"net/http"
	"strings"
)

// Brand is the config's brand section. The zero value is sojourn's own look.
type Brand struct {
	LogoURL string // an absolute URL, also where Logo is set
	Logo    *Image // set if sojourn serves the logo itself
	Color   *Color
	AppURL  string
}

// Image is a picture that was read from a file.
type Image struct {
	Data        []byte
	ContentType string
	Path        string // where the pages serve it; it changes with the content
}

// LogoName is the last part of the path of a logo.
const LogoName = "logo"

// NewLogo returns the logo with this content, or an error if browsers would not show it.
func NewLogo(data []byte) (*Image, error) {
	contentType := http.DetectContentType(data)
	if strings.HasPrefix(contentType, "text/") && bytes.Contains(data, []byte("<svg")) {
		contentType = "image/svg+xml"
	}
	if !strings.HasPrefix(contentType, "image/") {
		return nil, errors.New("is not a PNG, JPEG, GIF, WebP or SVG image")
	}
	return &Image{Data: data, ContentType: contentType, Path: AssetPath(LogoName, data)}, nil
}

// AssetPath returns a path for content that browsers may keep for good, because it changes with the content.
func AssetPath(name string, content []byte) string {
	sum := sha256.Sum256(content)
	return "/_sojourn/" + hex.EncodeToString(sum[:5]) + "/" + name
}
