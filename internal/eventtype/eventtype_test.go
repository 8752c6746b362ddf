package eventtype_test

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/eventtype"
	"github.com/sojourn/sojourn/internal/testkit"
)

// eventLiteral matches strings such as "user.role_changed" and "user.removed_by_admin".
var eventLiteral = regexp.MustCompile(`"([a-z_]{3,}\.[a-z_]+ed(?:_[a-z_]+)?)"`)

// A type that is missing from the list could not be named in a webhook's events.
func TestEveryTypeInTheSourceIsListed(t *testing.T) {
	err := filepath.WalkDir(filepath.Join(testkit.Root(), "internal"), func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := os.ReadFile(path)
		if !bytes.Contains(source, []byte(`/internal/audit"`)) {
			return err
		}
		for _, match := range eventLiteral.FindAllSubmatch(source, -1) {
			if name := string(match[1]); !slices.Contains(eventtype.All, name) {
				t.Errorf("%s has the event type %s: add it to eventtype.All and docs/events.md", path, name)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestEveryTypeIsDocumented(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(testkit.Root(), "docs", "events.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range eventtype.All {
		if !strings.Contains(string(page), "`"+name+"`") {
			t.Errorf("docs/events.md does not list %s", name)
		}
	}
}
