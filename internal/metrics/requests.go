package metrics

import (
	"net/http"
	"strconv"
	"sync"
	"time"
)

// Measure times the requests to a handler that routes by an http.ServeMux.
// Every session check passes through it, so it allocates nothing.
func (m *Metrics) Measure(next http.Handler) http.Handler {
	var statuses [1000]string
	for status := range statuses {
		statuses[status] = strconv.Itoa(status)
	}
	recorders := sync.Pool{New: func() any { return new(recorder) }}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		start, reply := time.Now(), recorders.Get().(*recorder)
		*reply = recorder{w, http.StatusOK}
		next.ServeHTTP(reply, r)
		// The label is the pattern, because a path can hold a token and has unlimited values.
		route := r.Pattern
		if route == "" || route == "/" {
			route = "other"
		}
		m.requests.WithLabelValues(route, statuses[reply.status]).Observe(time.Since(start).Seconds())
		reply.ResponseWriter = nil
		recorders.Put(reply)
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
