package openapi_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
)

// A program that was generated from an earlier release's description must keep working.
// Each file of testdata is what that release served with no config file.
func TestEverythingThatAReleaseDescribedIsStillDescribed(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	today, err := openapi3.NewLoader().LoadFromData([]byte(n.Client().Get("/openapi.json").OK().Body))
	if err != nil {
		t.Fatal(err)
	}
	releases, _ := filepath.Glob("testdata/release-*.json")
	if len(releases) == 0 {
		t.Fatal("testdata has no release")
	}
	for _, file := range releases {
		released, err := openapi3.NewLoader().LoadFromFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for path, item := range released.Paths.Map() {
			for method, old := range item.Operations() {
				c := comparison{t, file + ": " + method + " " + path}
				if now := today.Paths.Value(path); now == nil || now.GetOperation(method) == nil {
					c.fail("is gone")
				} else {
					c.operation(old, now.GetOperation(method))
				}
			}
		}
	}
}

// comparison reports what is missing at one place in the description.
type comparison struct {
	t     *testing.T
	place string
}

func (c comparison) at(step string) comparison { return comparison{c.t, c.place + " > " + step} }

func (c comparison) fail(format string, args ...any) {
	c.t.Errorf("%s %s", c.place, fmt.Sprintf(format, args...))
}

func (c comparison) operation(old, now *openapi3.Operation) {
	if old.OperationID != now.OperationID {
		c.fail("was named %s, and is now %s", old.OperationID, now.OperationID)
	}
	for _, p := range old.Parameters {
		if same := now.Parameters.GetByInAndName(p.Value.In, p.Value.Name); same == nil {
			c.at(p.Value.Name).fail("is gone")
		} else {
			c.at(p.Value.Name).schema(p.Value.Schema.Value, same.Schema.Value, true, 0)
		}
	}
	for _, p := range now.Parameters {
		if before := old.Parameters.GetByInAndName(p.Value.In, p.Value.Name); p.Value.Required && (before == nil || !before.Required) {
			c.at(p.Value.Name).fail("is now required")
		}
	}
	if old.RequestBody != nil && now.RequestBody == nil {
		c.fail("takes no body now")
	} else if old.RequestBody != nil {
		c.at("request").content(old.RequestBody.Value.Content, now.RequestBody.Value.Content, true)
	}
	for status, reply := range old.Responses.Map() {
		same := now.Responses.Value(status)
		if same == nil {
			c.at(status).fail("is gone")
			continue
		}
		for name := range reply.Value.Headers {
			if same.Value.Headers[name] == nil {
				c.at(status).at(name).fail("is gone")
			}
		}
		c.at(status).content(reply.Value.Content, same.Value.Content, false)
	}
}

func (c comparison) content(old, now openapi3.Content, request bool) {
	for mediaType, media := range old {
		if now[mediaType] == nil {
			c.at(mediaType).fail("is gone")
		} else {
			c.schema(media.Schema.Value, now[mediaType].Schema.Value, request, 0)
		}
	}
}

// forms returns the shapes that a schema allows.
func forms(s *openapi3.Schema) (all []*openapi3.Schema) {
	for _, inner := range slices.Concat(s.AllOf, s.OneOf) {
		all = append(all, forms(inner.Value)...)
	}
	if all == nil {
		return []*openapi3.Schema{s}
	}
	return all
}

func (c comparison) schema(old, now *openapi3.Schema, request bool, depth int) {
	if depth > 8 { // A predicate contains itself.
		return
	}
	if request && old.Nullable && !now.Nullable {
		c.fail("no longer takes null")
	}
	for _, was := range forms(old) {
		i := slices.IndexFunc(forms(now), func(is *openapi3.Schema) bool { return sameForm(was, is, len(forms(now)) > 1) })
		if i < 0 {
			c.fail("is no longer %v with the fields %v", was.Type.Slice(), slices.Sorted(maps.Keys(was.Properties)))
			continue
		}
		c.form(was, forms(now)[i], request, depth)
	}
}

// sameForm goes by type and, where there are several forms to choose from, by the fields that are always there.
func sameForm(was, is *openapi3.Schema, several bool) bool {
	if several && slices.ContainsFunc(was.Required, func(name string) bool { return is.Properties[name] == nil }) {
		return false
	}
	return is.Type == nil || slices.Equal(was.Type.Slice(), is.Type.Slice()) || (was.Type.Is("integer") && is.Type.Is("number"))
}

func (c comparison) form(was, is *openapi3.Schema, request bool, depth int) {
	for _, value := range was.Enum {
		if is.Enum != nil && !slices.Contains(is.Enum, value) {
			c.fail("no longer has the value %v", value)
		}
	}
	for name, field := range was.Properties {
		before, after := slices.Contains(was.Required, name), slices.Contains(is.Required, name)
		switch {
		case is.Properties[name] == nil:
			c.at(name).fail("is gone")
		case request && after && !before:
			c.at(name).fail("is now required")
		case !request && before && !after:
			c.at(name).fail("may now be left out")
		default:
			c.at(name).schema(field.Value, is.Properties[name].Value, request, depth+1)
		}
	}
	for _, name := range is.Required {
		if request && was.Properties[name] == nil {
			c.at(name).fail("is new, and required")
		}
	}
	if was.Items != nil && is.Items != nil {
		c.at("[]").schema(was.Items.Value, is.Items.Value, request, depth+1)
	}
}
