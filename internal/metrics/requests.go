package metrics

import (
	"net/http"
	"strconv"
	"time"
)

// Measure times the requests to a handler that routes by an http.ServeMux.
func (m *Metrics) Measure(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		start, reply := time.Now(), &recorder{w, http.StatusOK}
		next.ServeHTTP(reply, r)
		// The label is the pattern, because a path can hold a token and has unlimited values.
		route := r.Pattern
		if route == "" || route == "/" {
			route = "other"
		}
		m.requests.WithLabelValues(route, strconv.Itoa(reply.status)).Observe(time.Since(start).Seconds())
	})
}

// recorder notes a reply's status.
type recorder struct {
	http.ResponseWriter
	status int
}

func (r *recorder) WriteHeader(status int) {
	if status == http.StatusRequestEntityTooLarge {
		// http.MaxBytesReader cannot close the connection through a wrapped writer.
		// Without this, the server would read the rest of the body before it answered.
		r.Header().Set("Connection", "close")
	}
	r.ResponseWriter.WriteHeader(status)
	r.status = status
}

// Unwrap lets http.ResponseController flush and set deadlines.
func (r *recorder) Unwrap() http.ResponseWriter { return r.ResponseWriter }
