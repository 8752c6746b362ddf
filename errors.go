package sojourn

import (
	"net/http"

	"github.com/sojourn/sojourn/internal/fault"
)

// Code returns the code that the HTTP API gives for err, such as
// USER_NOT_FOUND or SESSION_LIMIT_EXCEEDED. It returns "" for an error that has none.
func Code(err error) string {
	if refusal := fault.As(err); refusal != nil {
		return refusal.Code
	}
	return ""
}

// WriteError answers as the HTTP API would: a fitting status and a JSON
// {code, message}. An error with no [Code] is logged, and the client gets a
// 500 that does not repeat it.
func (s *Server) WriteError(w http.ResponseWriter, r *http.Request, err error) {
	c, _ := s.call(w, r, "") // The main realm always exists.
	c.Fail(err)
}
