package scope

import (
	"database/sql/driver"
	"encoding/json"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"
)

// Fields and values are compared by their exact text. Left to themselves the
// databases disagree: SQLite takes "07" for 7, MySQL takes "7up" for 7 and "A"
// for "a", and PostgreSQL fails the query. Each could expose another user's row.

var decimalPattern = regexp.MustCompile(`^-?(0|[1-9][0-9]*)(\.[0-9]+)?$`)

// scalar reduces v to nil, a string, a bool or a json.Number in its shortest form.
func scalar(v any) (any, bool) {
	switch v := v.(type) {
	case json.Number:
		if number, ok := shortestDecimal(v.String()); ok {
			return json.Number(number), true
		}
		float, err := v.Float64()
		if err != nil {
			return nil, false
		}
		return scalar(float)
	case uint64:
		return json.Number(strconv.FormatUint(v, 10)), true
	case [16]byte: // This is how pgx returns a uuid.
		return uuid.UUID(v).String(), true
	}
	converted, err := driver.DefaultParameterConverter.ConvertValue(v)
	switch v := converted.(type) {
	case int64:
		return json.Number(strconv.FormatInt(v, 10)), true
	case float64:
		number, _ := shortestDecimal(strconv.FormatFloat(v, 'f', -1, 64))
		return json.Number(number), !math.IsNaN(v) && !math.IsInf(v, 0)
	case []byte:
		return string(v), true
	case time.Time:
		return v.Format(time.RFC3339Nano), true
	}
	return converted, err == nil
}

// shortestDecimal drops the zeros that end a fraction, and the sign of zero.
func shortestDecimal(text string) (string, bool) {
	if !decimalPattern.MatchString(text) {
		return text, false
	}
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	if text == "-0" {
		return "0", true
	}
	return text, true
}

// textForms lists the texts that a scalar has in a column, PostgreSQL's first.
// SQLite and MySQL store a boolean as 1 or 0.
func textForms(v any) []string {
	switch v := v.(type) {
	case bool:
		if v {
			return []string{"true", "1"}
		}
		return []string{"false", "0"}
	case json.Number:
		return []string{v.String()}
	case string:
		return []string{v}
	}
	return nil
}

// canHold reports whether some value of the field's type has exactly this text.
func (f Field) canHold(text string) bool {
	switch f.Type {
	case typeNumber:
		return isExactNumber(text)
	case typeUUID:
		id, err := uuid.Parse(text)
		return err == nil && id.String() == text
	}
	return true
}

// isExactNumber reports whether text is the one way to write a number that
// every database reads without rounding it onto another.
func isExactNumber(text string) bool {
	const exactDigits = 15 // of a float64
	shortest, ok := shortestDecimal(text)
	return ok && shortest == text && (isInteger(text) || len(text) <= exactDigits+len("."))
}

func isInteger(text string) bool {
	_, err := strconv.ParseInt(text, 10, 64)
	return err == nil
}
