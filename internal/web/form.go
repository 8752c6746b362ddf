package web

import (
	"bytes"
	"encoding/json"
	"mime"
	"net/url"
	"reflect"
	"strings"
	"unicode/utf8"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/value"
)

var errCrossSiteForm = fault.Forbidden.New("CROSS_SITE_NAVIGATION_LOGIN_BLOCKED",
	"a form on another site cannot sign a browser in: put the form on this site, or send the request from a script on a trusted origin")

// sentAsForm reports whether a body is a form. JSON under a form's content type is not, as curl -d sends that.
func (c *Call) sentAsForm(body []byte) bool {
	mediaType, _, _ := mime.ParseMediaType(c.R.Header.Get("Content-Type"))
	return mediaType == "application/x-www-form-urlencoded" && !bytes.HasPrefix(bytes.TrimSpace(body), []byte("{"))
}

// checkFormOrigin keeps another site's form from signing a browser in to an account of
// that site's choosing. It comes before CheckCSRF, which judges the Origin header.
func (c *Call) checkFormOrigin() error {
	header := c.R.Header
	if header.Get("Sec-Fetch-Site") == "cross-site" && header.Get("Sec-Fetch-Mode") == "navigate" {
		return errCrossSiteForm
	}
	// An old browser names the form's page in Referer only.
	referer, err := url.Parse(header.Get("Referer"))
	if header.Get("Origin") != "" || header.Get("Sec-Fetch-Site") != "" || err != nil || referer.Host == "" {
		return nil
	}
	return c.checkOrigin(referer.Scheme + "://" + referer.Host)
}

// convertForm replaces a form body with the JSON that says the same, so that the rest of the route knows one format.
func (c *Call) convertForm(input reflect.Type) error {
	body, err := c.readBody(maxJSON)
	if err != nil || !c.sentAsForm(body) {
		return err
	}
	if err := c.checkFormOrigin(); err != nil {
		return err
	}
	form, err := url.ParseQuery(strings.TrimRight(string(body), "\r\n"))
	if err != nil {
		return fault.Field("the body", "is not a valid form: percent-encode each %%, & and ; in its values")
	}
	fields := map[string]any{}
	for name, values := range form {
		// The last value counts, so that a checkbox can follow a hidden field that holds its default.
		text := values[len(values)-1]
		if !utf8.ValidString(text) {
			return fault.Field(value.Clip(name, 64), `is not valid UTF-8: give the form accept-charset="utf-8"`)
		}
		fields[name] = text
	}
	for _, member := range reflect.VisibleFields(input) {
		text, given := fields[jsonName(member)].(string)
		isBool := member.Type == reflect.TypeFor[bool]() || member.Type == reflect.TypeFor[*bool]()
		if checked, known := field.ParseBool(text); given && isBool && known {
			fields[jsonName(member)] = checked
		}
	}
	c.isForm = true
	c.body, err = json.Marshal(fields)
	return err
}
