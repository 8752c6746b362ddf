package value

import "encoding/json"

// MergeJSON encodes structs as one object. A struct needs it if it embeds
// one that has MarshalJSON, since that method would hide its other fields.
func MergeJSON(first, second any) ([]byte, error) {
	a, err := json.Marshal(first)
	if err != nil {
		return nil, err
	}
	b, err := json.Marshal(second)
	if err != nil {
		return nil, err
	}
	if string(b) == "{}" {
		return a, nil
	}
	return append(append(a[:len(a)-1], ','), b[1:]...), nil
}
