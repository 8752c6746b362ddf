package web_test

import (
	"encoding/json"
	"flag"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

// fill draws every exported field, so that one added to a struct and not to its WriteJSON fails the test.
func fill(t *rapid.T, v reflect.Value) {
	text := rapid.OneOf(rapid.String(), rapid.StringMatching(`[ -~]*`), rapid.Just("\xff\u2028"))
	if v.Type() != reflect.TypeFor[session.Live]() && rapid.IntRange(0, 9).Draw(t, "zero") == 9 {
		return
	}
	switch v.Kind() {
	case reflect.Struct:
		for field, inner := range v.Fields() {
			if field.IsExported() {
				fill(t, inner)
			}
		}
	case reflect.String:
		v.SetString(text.Draw(t, "text"))
	case reflect.Slice:
		v.Set(reflect.ValueOf(value.List(rapid.SliceOf(text).Draw(t, "list"))))
	case reflect.Map:
		v.Set(reflect.ValueOf(audit.Detail(rapid.MapOf(text, text).Draw(t, "map"))))
	case reflect.Bool:
		v.SetBool(rapid.Bool().Draw(t, "bool"))
	case reflect.Float64:
		v.SetFloat(rapid.Float64Range(-180, 180).Draw(t, "float"))
	default:
		v.SetInt(rapid.Int64Range(0, 1<<47).Draw(t, "number"))
	}
}

func init() {
	_ = flag.Set("rapid.seed", "1") // the same cases on every run, unless the command line names a seed
}

func TestRepliesWrittenByHandAreWhatReflectionWrites(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var l session.Live
		fill(t, reflect.ValueOf(&l).Elem())
		var event audit.Event
		fill(t, reflect.ValueOf(&event).Elem())
		for _, reply := range []value.Fields{
			&event,
			web.CurrentOf(&l),
			&web.Tokens{AccessToken: "a.b.c", RefreshToken: l.Credential, TokenType: "Bearer", ExpiresIn: 900, Session: &l.Session, User: &l.User,
				Enrolment: web.EnrolmentOf(&l)},
		} {
			got := new(value.Object).Encode(reply)
			if want, err := json.Marshal(reply); err != nil || string(got) != string(want) {
				t.Fatalf("\n got %s\nwant %s, %v", got, want, err)
			}
		}
	})
}
