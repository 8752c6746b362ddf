// Package fault is the one error type that reaches users: a code for programs
// and a message for people. Any other error is internal, and its text stays in the log.
package fault

import (
	"errors"
	"fmt"
	"maps"
	"time"
	"unicode"
	"unicode/utf8"
)

// Kind is the category of an error. It says whether the caller or the server caused it.
type Kind int

// The kinds of fault. The web layer gives each a status.
const (
	Invalid Kind = iota + 1
	Unauthorized
	Forbidden
	NotFound
	NotAllowed
	Conflict
	TooLarge
	Unsupported
	Unprocessable
	TooMany
	Internal
	BadGateway
	Unavailable
)

// Error is a failure that is safe to show to the caller.
type Error struct {
	Kind       Kind
	Code       string
	Message    string
	Fields     map[string]any // extra fields of the JSON reply, such as reason
	RetryAfter time.Duration
	Cause      error // logged, and never shown to the caller
}

// New returns an error of this kind.
func (k Kind) New(code, format string, args ...any) *Error {
	return &Error{Kind: k, Code: code, Message: fmt.Sprintf(format, args...)}
}

// Field reports bad input. The message continues the field's name: "is required".
func Field(name, format string, args ...any) *Error {
	return Invalid.New("VALIDATION_ERROR", "%s %s", name, fmt.Sprintf(format, args...))
}

// Required returns an error if a field is empty.
func Required(name, value string) error {
	if value == "" {
		return Field(name, "is required")
	}
	return nil
}

// Line returns an error unless a field is one line of at most limit characters.
func Line(name, value string, limit int) error {
	if !utf8.ValidString(value) {
		return Field(name, "is not valid UTF-8")
	}
	if utf8.RuneCountInString(value) > limit {
		return Field(name, "is longer than %d characters", limit)
	}
	for _, r := range value {
		if unicode.IsControl(r) {
			return Field(name, "holds the control character %U", r)
		}
	}
	return nil
}

// As returns the Error in err's chain, or nil.
func As(err error) *Error {
	found, _ := errors.AsType[*Error](err)
	return found
}

// Is reports whether err is an Error of the given kind.
func Is(err error, kind Kind) bool {
	found := As(err)
	return found != nil && found.Kind == kind
}

func (e *Error) Error() string {
	if e.Cause != nil {
		return e.Message + ": " + e.Cause.Error()
	}
	return e.Message
}

func (e *Error) Unwrap() error { return e.Cause }

// Is matches by code, so that a copy made by With still matches its original.
func (e *Error) Is(target error) bool {
	other, ok := target.(*Error)
	return ok && other.Code == e.Code
}

// With returns a copy that has one more field in its JSON reply.
func (e *Error) With(name string, value any) *Error {
	clone := *e
	clone.Fields = map[string]any{name: value}
	maps.Copy(clone.Fields, e.Fields)
	return &clone
}

// Because returns a copy that records its cause for the log.
func (e *Error) Because(cause error) *Error {
	clone := *e
	clone.Cause = cause
	return &clone
}

// After returns a copy that says when to try again.
func (e *Error) After(wait time.Duration) *Error {
	clone := *e
	clone.RetryAfter = wait
	return &clone
}
