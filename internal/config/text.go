package config

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

const maxFileSize = 1 << 20

// lineError is a mistake in a file. Its text never quotes a whole line, which may hold a secret.
type lineError struct {
	line    int
	problem string
}

func (e *lineError) Error() string { return e.problem }

func errorAt(line int, format string, args ...any) error {
	return &lineError{line, fmt.Sprintf(format, args...)}
}

// inFile puts "name:line:" before err, the form that editors follow.
func inFile(name string, err error) error {
	if at, ok := errors.AsType[*lineError](err); ok && at.line > 0 {
		return fmt.Errorf("%s:%d: %w", name, at.line, err)
	}
	return fmt.Errorf("%s: %w", name, err)
}

// readFile reads enough of a file for decodeText to tell that it is too long.
func readFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, maxFileSize+1))
}

// Appending one file to another leaves byte-order marks in the middle, so all of them go.
var normalizeLineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "")

// decodeText returns a file as UTF-8 with \n line ends, however it was saved.
func decodeText(data []byte) (string, error) {
	if len(data) > maxFileSize {
		return "", errors.New("is larger than 1 MiB: check that it is the right file")
	}
	if order, ok := utf16Order(data); ok {
		var err error
		if data, err = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("is not valid UTF-16 (%w): save the file as UTF-8", err)
		}
	}
	// Some Windows tools end a file with Ctrl-Z.
	text := strings.TrimSuffix(normalizeLineEnds.Replace(string(data)), "\x1a")
	for i, line := range strings.Split(text, "\n") {
		if !utf8.ValidString(line) || strings.ContainsRune(line, 0) {
			return "", errorAt(i+1, "is in an unknown encoding, or a mix of two: save the file as UTF-8")
		}
	}
	return text, nil
}

// utf16Order detects UTF-16 by its byte-order mark, or by the zero byte in an ASCII character.
func utf16Order(data []byte) (order unicode.Endianness, ok bool) {
	switch {
	case len(data) < 2:
		return order, false
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}), data[1] == 0:
		return unicode.LittleEndian, true
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}), data[0] == 0:
		return unicode.BigEndian, true
	}
	return order, false
}

// curlyQuoted reports whether a word processor has replaced the quotes around a value.
func curlyQuoted(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return strings.ContainsRune("“”„‘’‚«", first)
}

const curlyQuotesProblem = `starts with a curly quote: use " or '`
