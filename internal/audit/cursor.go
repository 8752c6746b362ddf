package audit

import (
	"encoding/base64"
	"fmt"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

// ErrCursorAhead refuses a cursor that this log cannot have given out.
var ErrCursorAhead = fault.Field("after", "is beyond the end of the log: it comes from another database, or this one was restored from a backup")

var errBadCursor = fault.Field("after", "is not a cursor from an earlier reply")

// Cursor is a reader's place in the Log. The zero value is the start.
type Cursor struct {
	// In the log's history, the place is the last event that was read.
	at value.Time
	id string

	// After the history, it is a position.
	pastHistory bool
	position    int64
}

// String returns the cursor as clients hold it.
func (c Cursor) String() string {
	text := fmt.Sprintf("history %d %s", int64(c.at), c.id)
	if c.pastHistory {
		text = fmt.Sprintf("position %d", c.position)
	}
	return base64.RawURLEncoding.EncodeToString([]byte(text))
}

// ParseCursor undoes String. Empty text is the start of the log.
func ParseCursor(text string) (Cursor, error) {
	if text == "" {
		return Cursor{}, nil
	}
	decoded, err := base64.RawURLEncoding.DecodeString(text)
	parts := strings.SplitN(string(decoded), " ", 3)
	if err != nil || len(parts) < 2 || !value.Storable(string(decoded)) {
		return Cursor{}, errBadCursor
	}
	number, err := strconv.ParseInt(parts[1], 10, 64)
	switch {
	case err != nil || number < 0:
		return Cursor{}, errBadCursor
	case parts[0] == "position" && len(parts) == 2:
		return Cursor{pastHistory: true, position: number}, nil
	case parts[0] == "history" && len(parts) == 3:
		return Cursor{at: value.Time(number), id: parts[2]}, nil
	}
	return Cursor{}, errBadCursor
}
