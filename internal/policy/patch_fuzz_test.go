package policy

import (
	"encoding/json"
	"errors"
	"testing"
)

func FuzzPatchIsRefusedOrSurvivesStorage(f *testing.F) {
	f.Add([]byte(`{"expiresIn": "36500d", "hardExpiry": {"web": 60, "mobile": null}, "maxConcurrentSessions": 0, "onSessionLimit": "reject"}`))
	f.Fuzz(func(t *testing.T, body []byte) {
		var patch Patch
		if json.Unmarshal(body, &patch) != nil {
			return
		}
		patched, err := Tenant{}.Patched(patch, true)
		if err != nil {
			if _, ok := errors.AsType[*Violation](err); !ok {
				t.Errorf("the error names no key: %v", err)
			}
			return
		}
		var read Tenant
		stored, err := patched.Value()
		if err := errors.Join(err, read.Scan(stored)); err != nil || read.Over(Default()) != patched.Over(Default()) {
			t.Errorf("%s is stored as %s and read as %+v, %v", body, stored, read.Over(Default()), err)
		}
	})
}
