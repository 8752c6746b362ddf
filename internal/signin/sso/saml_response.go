package sso

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"

	"github.com/crewjam/saml"

	"github.com/sojourn/sojourn/internal/fault"
)

// Anyone can post a response, and the library parses it several times before it
// checks the signature. These limits bound the memory and time that this takes.
const (
	maxDepth = 32
	maxParts = 10_000 // tags, texts and attributes: room for over a thousand groups
)

// parserSlots limits how many responses are parsed at once.
var parserSlots = make(chan struct{}, 2)

// parseResponse returns the assertion of a response, if that is genuine and answers the request.
func parseResponse(ctx context.Context, sp *saml.ServiceProvider, document []byte, requestID string) (*saml.Assertion, error) {
	select {
	case parserSlots <- struct{}{}:
		defer func() { <-parserSlots }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if err := checkSize(document); err != nil {
		return nil, err
	}
	assertion, err := sp.ParseXMLResponse(document, []string{requestID}, sp.AcsURL)
	if err != nil {
		return nil, refusalFor(err, document)
	}
	return assertion, nil
}

func checkSize(document []byte) error {
	decoder := xml.NewDecoder(bytes.NewReader(document))
	for depth, parts := 0, 0; depth <= maxDepth && parts <= maxParts; parts++ {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return invalidResponse("it is not well-formed XML in UTF-8").Because(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth, parts = depth+1, parts+len(token.Attr)
		case xml.EndElement:
			depth--
		}
	}
	return invalidResponse(fmt.Sprintf("it has more than %d levels or %d parts", maxDepth, maxParts))
}

var samlRefusals = []struct {
	cause error
	why   string
}{
	{saml.ErrInvalidSignature, "it is not signed with a key from the provider's metadata"},
	{saml.ErrExpired, "it has expired"},
	{saml.ErrNotYetValid, "it is not valid yet, so one of the two clocks is wrong"},
	{saml.ErrRequestIDMismatch, "it belongs to another sign-in"},
	{saml.ErrAudienceMismatch, "it is meant for another service"},
	{saml.ErrDestinationMismatch, "it is addressed to another URL"},
	{saml.ErrIssuerMismatch, "it comes from another issuer"},
	{saml.ErrDecryptionFailed, "its assertion is encrypted, which must be turned off at the provider"},
}

// refusalFor turns an error of the SAML library into one that is safe to show.
func refusalFor(err error, document []byte) *fault.Error {
	if invalid, ok := errors.AsType[*saml.InvalidResponseError](err); ok {
		err = invalid.PrivateErr
	}
	if _, ok := errors.AsType[saml.ErrBadStatus](err); ok {
		return declined("access_denied").Because(fmt.Errorf("%w: %s", err, statusDetail(document)))
	}
	for _, refusal := range samlRefusals {
		if errors.Is(err, refusal.cause) {
			return invalidResponse(refusal.why).Because(err)
		}
	}
	return invalidResponse("it is not a complete SAML response").Because(err)
}

// statusDetail returns, for the log, the second-level status code and the message with which a provider declined.
func statusDetail(document []byte) string {
	var response struct {
		Code struct {
			Value string `xml:",attr"`
		} `xml:"Status>StatusCode>StatusCode"`
		Message string `xml:"Status>StatusMessage"`
	}
	_ = xml.Unmarshal(document, &response) // The library has parsed it already, and both parts are optional.
	return fmt.Sprintf("status %.100q, message %.500q", response.Code.Value, response.Message)
}
