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
	if origin := referer.Scheme + "://" + referer.Host; !c.TrustsURL(origin) && !c.isOwnOrigin(origin) {
		return fault.Forbidden.New("INVALID_ORIGIN", "the origin %.100q is not trusted: add it to trustedOrigins", origin)
	}
	return nil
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
	for _, field := range reflect.VisibleFields(input) {
		text, given := fields[jsonName(field)].(string)
		isBool := field.Type == reflect.TypeFor[bool]() || field.Type == reflect.TypeFor[*bool]()
		if checked, known := formBooleans[strings.ToLower(text)]; given && isBool && known {
			fields[jsonName(field)] = checked
		}
	}
	c.isForm = true
	c.body, err = json.Marshal(fields)
	return err
}

// formBooleans includes "on", which is what a checkbox with no value sends.
var formBooleans = map[string]bool{"true": true, "on": true, "1": true, "false": false, "off": false, "0": false}
