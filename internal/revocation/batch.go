package revocation

import (
	"bytes"
	"encoding/binary"

	"github.com/google/uuid"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/value"
)

// batch is the revocations of one read of the log. They are packed, because
// a node may hold a hundred thousand for as long as access tokens last.
type batch struct {
	serial int64
	until  value.Time // the latest of its revocations
	// packed holds for each revocation its Until, and then its session's id: either a zero
	// and the 16 bytes of a UUID, or one more than the id's length and its text.
	packed []byte
}

func newBatch(serial int64, revocations []audit.Revocation) batch {
	b := batch{serial: serial}
	for _, r := range revocations {
		b.until = max(b.until, r.Until)
		b.packed = binary.AppendVarint(b.packed, int64(r.Until))
		// An imported session may have an id of any form.
		if id, err := uuid.Parse(r.SessionID); err == nil && id.String() == r.SessionID {
			b.packed = append(append(b.packed, 0), id[:]...)
		} else {
			b.packed = append(binary.AppendUvarint(b.packed, uint64(len(r.SessionID))+1), r.SessionID...)
		}
	}
	b.packed = bytes.Clone(b.packed) // This drops the room that append left.
	return b
}

// all yields the revocations in their order.
func (b batch) all(yield func(audit.Revocation) bool) {
	for rest := bytes.NewBuffer(b.packed); rest.Len() > 0; {
		until, _ := binary.ReadVarint(rest)
		r := audit.Revocation{Until: value.Time(until)}
		if length, _ := binary.ReadUvarint(rest); length == 0 {
			r.SessionID = uuid.UUID(rest.Next(len(uuid.Nil))).String()
		} else {
			r.SessionID = string(rest.Next(int(length) - 1))
		}
		if !yield(r) {
			return
		}
	}
}
