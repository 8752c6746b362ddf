package value

import (
	"encoding/json"
	"slices"
	"strings"
)

// Joined is a set of names joined with commas, as Better Auth keeps roles.
// In JSON it may also arrive as a list.
type Joined string

// UnmarshalJSON drops blanks and repeats.
func (j *Joined) UnmarshalJSON(data []byte) error {
	var list []string
	if json.Unmarshal(data, &list) != nil {
		list = make([]string, 1)
		if err := json.Unmarshal(data, &list[0]); err != nil {
			return err
		}
	}
	var names []string
	for name := range strings.SplitSeq(strings.Join(list, ","), ",") {
		if name = strings.TrimSpace(name); name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	*j = Joined(strings.Join(names, ","))
	return nil
}

// Split returns the names; none for "".
func (j Joined) Split() []string {
	return strings.FieldsFunc(string(j), func(r rune) bool { return r == ',' })
}
