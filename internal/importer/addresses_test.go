package importer_test

import (
	"testing"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/user"
)

func TestImportKnowsEverySpellingOfAnAddress(t *testing.T) {
	eachMove(t, "", func(t *testing.T, m *move) {
		m.NewUser("cy@mühle.test")
		m.user("a", fields{"email": "ada@xn--mhle-0ra.test"})
		m.user("b", fields{"email": "ada@mühle.test"})
		m.user("c", fields{"email": "cy@xn--mhle-0ra.test"})
		m.user("d", fields{"email": "rene\u0301@example.test"})
		m.carry().skips("users", "b", "spelling").skips("users", "c", "spelling")
		for typed, id := range map[string]string{"ada@mühle.test": "a", "rené@example.test": "d"} {
			if u, err := user.ByEmail(t.Context(), m.DB, "main", typed); u == nil || u.ID != id {
				t.Errorf("%s finds %+v, %v", typed, u, err)
			}
		}
	})
}

func TestAnImportedUUIDKeepsItsCapitals(t *testing.T) {
	const id = "0195A1F2-7C3B-7D4E-8F90-ABCDEF012345"
	eachMove(t, "", func(t *testing.T, m *move) {
		m.user(id)
		m.carry()
		if got, err := db.StoredID(t.Context(), m.DB, id); got != id {
			t.Errorf("got %s, %v", got, err)
		}
		m.Service().Get("/api/v1/users/"+id).OK().Has("id", id)
	})
}
