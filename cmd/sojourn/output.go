package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"github.com/sojourn/sojourn/internal/value"
)

// output prints a result for people or for programs.
type output struct {
	JSON bool `help:"Print JSON."`
}

// print writes result as JSON, or else the text that describe makes of it.
func (o output) print(result any, describe func(*table)) error {
	if o.JSON {
		encoded, err := json.MarshalIndent(result, "", "  ")
		if err != nil {
			return err
		}
		_, err = fmt.Println(escapeJSONControls(string(encoded)))
		return err
	}
	var text bytes.Buffer
	t := table{tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)}
	describe(&t)
	_ = t.writer.Flush() // Writing to a buffer cannot fail.
	_, err := text.WriteTo(os.Stdout)
	return err
}

// printLine is print for a result that one sentence describes.
func (o output) printLine(result any, format string, args ...any) error {
	return o.print(result, func(t *table) { t.line(fmt.Sprintf(format, args...)) })
}

// table aligns cells in columns, and escapes control characters in them.
type table struct{ writer *tabwriter.Writer }

func (t *table) line(text string) { fmt.Fprintln(t.writer, escapeControls(text)) }

func (t *table) row(cells ...any) {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		if at, ok := cell.(value.Time); ok {
			cell = formatTime(at)
		}
		texts[i] = cmp.Or(escapeControls(fmt.Sprint(cell)), "-")
	}
	fmt.Fprintln(t.writer, strings.Join(texts, "\t"))
}

func (t *table) more(cursor value.Text) {
	if cursor != "" {
		t.line("There is more: add --cursor=" + string(cursor))
	}
}

func formatTime(at value.Time) string {
	if at == 0 {
		return ""
	}
	return at.Std().Format(time.RFC3339)
}

// isTerminalControl reports whether a terminal would act on r rather than show it.
func isTerminalControl(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// escapeControls writes out control characters, such as escapes, line ends and direction marks.
func escapeControls(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if isTerminalControl(r) {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// escapeJSONControls escapes the control characters that encoding/json leaves alone. No value changes.
func escapeJSONControls(encoded string) string {
	var safe strings.Builder
	for _, r := range encoded {
		if r != '\n' && isTerminalControl(r) {
			fmt.Fprintf(&safe, `\u%04x`, r)
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}
