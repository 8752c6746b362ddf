package config

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"
)

const longSecret = "hunter2-hunter2-hunter2-hunter2-hunter2"

func write(t *testing.T, path, content string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// loadFile loads content as a sojourn.yaml in dir, beside the files that full.yaml names.
func loadFile(t *testing.T, dir, content string) (*Config, error) {
	t.Helper()
	write(t, filepath.Join(dir, "idp.xml"), "")
	write(t, filepath.Join(dir, "city.mmdb"), "")
	c, err := Load(Env{
		ConfigFile: write(t, filepath.Join(dir, "sojourn.yaml"), content),
		Getenv:     func(name string) string { return map[string]string{"OKTA_SECRET": longSecret}[name] },
	})
	if err == nil {
		c.Getenv = nil // functions never compare equal
	}
	return c, err
}

func fullYAML(t testing.TB) string {
	t.Helper()
	data, err := os.ReadFile("testdata/full.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// wantError also holds every error to keeping longSecret out of its text.
func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("got error: %v\nwant, with no secret: %s", err, want)
	}
}

func asUTF16(order binary.AppendByteOrder, text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func lineEnds(end string) func(string) string {
	return func(text string) string { return strings.ReplaceAll(text, "\n", end) }
}

// savedAs holds the ways in which editors save one text.
var savedAs = map[string]func(string) string{
	"byte-order mark":     func(s string) string { return "\ufeff" + s },
	"CRLF":                lineEnds("\r\n"),
	"CR":                  lineEnds("\r"),
	"CRLF made twice":     lineEnds("\r\r\n"),
	"trailing space":      lineEnds(" \t\u00a0\n"),
	"blank lines":         lineEnds("\n\t\n"),
	"indented comments":   lineEnds("\n\t# note\n"),
	"indented throughout": func(s string) string { return "  " + lineEnds("\n  ")(s) },
	"no final line end":   strings.TrimSpace,
	"final Ctrl-Z":        func(s string) string { return s + "\x1a" },
	"UTF-16 by Notepad":   func(s string) string { return asUTF16(binary.LittleEndian, "\ufeff"+lineEnds("\r\n")(s)) },
	"UTF-16BE":            func(s string) string { return asUTF16(binary.BigEndian, "\ufeff"+s) },
	"UTF-16LE, no mark":   func(s string) string { return asUTF16(binary.LittleEndian, s) },
	"UTF-16BE, no mark":   func(s string) string { return asUTF16(binary.BigEndian, s) },
}
