package sso

import (
	"bytes"
	"encoding/xml"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/fault"
)

func FuzzResponseThatPassesTheSizeCheckIsShallow(f *testing.F) {
	f.Add([]byte(`<Response ID="1"><Assertion>text<!-- note --></Assertion></Response>`))
	f.Add([]byte(strings.Repeat("<a>", maxDepth+1)))
	f.Add([]byte(strings.Repeat("</a>", maxDepth) + strings.Repeat("<a>", 2*maxDepth)))
	f.Fuzz(func(t *testing.T, document []byte) {
		if err := checkSize(document); err != nil {
			if fault.As(err) == nil {
				t.Errorf("the error is not the caller's: %v", err)
			}
			return
		}
		// Token stops where a parser that builds a tree would.
		decoder, depth := xml.NewDecoder(bytes.NewReader(document)), 0
		for token, err := decoder.Token(); err == nil; token, err = decoder.Token() {
			switch token.(type) {
			case xml.StartElement:
				if depth++; depth > maxDepth {
					t.Fatalf("%d levels passed", depth)
				}
			case xml.EndElement:
				depth--
			}
		}
	})
}
