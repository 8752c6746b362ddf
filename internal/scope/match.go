package scope

import "slices"

// Row is one row of a table, by field name. NULL is nil.
type Row map[string]any

// UnmarshalJSON keeps every digit of a number.
func (r *Row) UnmarshalJSON(data []byte) error { return decodeExactly(data, (*map[string]any)(r)) }

// matches looks at every term, so that a missing field is an error for every
// row and not only for those that get that far.
func (c condition) matches(row Row) (bool, error) {
	if c.field.Name != "" {
		return c.compare(row)
	}
	held := 0
	for _, term := range c.terms {
		ok, err := term.matches(row)
		if err != nil {
			return false, err
		}
		if ok {
			held++
		}
	}
	return held == len(c.terms) || c.anyOf && held > 0, nil
}

func (c condition) compare(row Row) (bool, error) {
	key := "row." + c.field.Name
	cell, present := row[c.field.Name]
	if !present {
		return false, violation(key, "is required, as the filter names that field; send null if it is empty")
	}
	cell, ok := scalar(cell)
	if !ok {
		return false, violation(key, "must be text, a number, true, false or null")
	}
	if cell == nil || c.isNull {
		return cell == nil && c.isNull, nil
	}
	text := textForms(cell)[0]
	if c.field.Type == typeNumber {
		text, _ = shortestDecimal(text) // Drivers return a numeric as text, such as "7.50".
	}
	return slices.Contains(c.texts, text) != c.negated, nil
}
