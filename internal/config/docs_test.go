package config

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
)

func TestTheDocsNameEveryKeyOfTheFile(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	var docs []byte
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		docs = append(docs, text...)
	}
	seen := map[reflect.Type]bool{}
	var visit func(reflect.Type)
	visit = func(section reflect.Type) {
		if seen[section] {
			return
		}
		seen[section] = true
		switch section.Kind() {
		case reflect.Pointer, reflect.Slice, reflect.Map:
			visit(section.Elem())
		case reflect.Struct:
			for field := range section.Fields() {
				key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
				if key != "" && key != "-" && !regexp.MustCompile("[`.]"+key+"[`.]|\\b"+key+":").Match(docs) {
					t.Errorf("no page names the key %s", key)
				}
				if field.IsExported() || field.Anonymous {
					visit(field.Type)
				}
			}
		default:
		}
	}
	visit(reflect.TypeFor[file]())
}
