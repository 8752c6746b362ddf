package scope

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/sojourn/sojourn/internal/value"
)

const maxDepth = 32

// condition is a predicate that is checked and has its values filled in. The
// SQL and the row matcher are both derived from it, so they cannot disagree about a value.
type condition struct {
	// A group has terms.
	terms []condition
	anyOf bool

	// A comparison holds where the field is not NULL and its text is one of
	// texts or, if negated, none of them. With isNull it holds for NULL alone.
	field   Field
	texts   []string
	negated bool
	isNull  bool

	filled Predicate // as shown to the caller
}

// binder turns the predicates of one table into conditions for one user.
type binder struct {
	table       Table
	scopeTables []string
	user        User
}

func (b binder) bind(key string, p Predicate, depth int) (condition, error) {
	compares := p.Field != "" || p.Operator != "" || p.Value != nil
	switch {
	case p.decodeError != nil:
		return condition{}, &Violation{key + p.decodeError.Key, p.decodeError.Problem}
	case depth > maxDepth:
		return condition{}, violation(key, "is nested more than %d levels deep", maxDepth)
	case p.And == nil && p.Or == nil:
		return b.bindComparison(key, p)
	case compares || p.And != nil && p.Or != nil:
		return condition{}, violation(key, "must be just one of {field, operator, value}, {and: [...]} and {or: [...]}")
	case p.And != nil:
		terms, filled, err := b.bindAll(key+".and", p.And, depth+1)
		return condition{terms: terms, filled: Predicate{And: filled}}, err
	default:
		terms, filled, err := b.bindAll(key+".or", p.Or, depth+1)
		return condition{terms: terms, anyOf: true, filled: Predicate{Or: filled}}, err
	}
}

func (b binder) bindAll(key string, list []Predicate, depth int) (terms []condition, filled []Predicate, err error) {
	if len(list) == 0 {
		return nil, nil, violation(key, "must not be empty")
	}
	for i, p := range list {
		term, err := b.bind(fmt.Sprintf("%s[%d]", key, i), p, depth)
		if err != nil {
			return nil, nil, err
		}
		terms, filled = append(terms, term), append(filled, term.filled)
	}
	return terms, filled, nil
}

func (b binder) bindComparison(key string, p Predicate) (condition, error) {
	field, err := b.field(key+".field", p.Field)
	if err != nil {
		return condition{}, err
	}
	if operators := []string{Eq, Neq, In}; !slices.Contains(operators, p.Operator) {
		return condition{}, notOneOf(key+".operator", p.Operator, operators)
	}
	c := condition{field: field, negated: p.Operator == Neq, filled: p}
	if _, null := p.Value.(Null); null && p.Operator != In {
		c.isNull = p.Operator == Eq
		return c, nil
	}
	values, err := b.values(key+".value", p)
	switch {
	case err != nil:
		return condition{}, err
	case len(values) == 0:
		// A user with no assignment gets no rows, even under neq.
		c.negated, c.filled.Operator, c.filled.Value = false, In, []any{}
	case p.Operator == In:
		c.filled.Value = values
	default:
		c.filled.Value = values[0]
	}
	for _, v := range values {
		c.texts = append(c.texts, textForms(v)...)
	}
	c.texts = slices.DeleteFunc(c.texts, func(text string) bool { return !field.canHold(text) })
	return c, nil
}

func (b binder) field(key, name string) (Field, error) {
	if name == "" {
		return Field{}, violation(key, "is required")
	}
	if len(b.table.Fields) == 0 {
		return Field{Name: name}, checkFieldName(key, name)
	}
	names := b.table.fieldNames()
	if i := slices.Index(names, name); i >= 0 {
		return b.table.Fields[i], nil
	}
	return Field{}, notOneOf(key, name, names)
}

// values lists the values that a field is compared with. References are resolved
// once: a user's data that looks like a reference stays plain text.
func (b binder) values(key string, p Predicate) ([]any, error) {
	if p.Value == nil {
		return nil, violation(key, "is required")
	}
	list := reflect.ValueOf(p.Value)
	if list.Kind() != reflect.Slice {
		if text, _ := p.Value.(string); p.Operator == In && !isReference(text) {
			return nil, violation(key, "must be a list, as the operator is in")
		}
		return b.expand(key, p.Value, p.Operator)
	}
	if p.Operator != In {
		return nil, violation(key, "is a list, which needs the operator in")
	}
	var values []any
	for i := range list.Len() {
		found, err := b.expand(fmt.Sprintf("%s[%d]", key, i), list.Index(i).Interface(), In)
		if err != nil {
			return nil, err
		}
		values = append(values, found...)
	}
	return values, nil
}

func (b binder) expand(key string, v any, operator string) ([]any, error) {
	v, ok := scalar(v)
	text, _ := v.(string)
	switch {
	case !ok || v == nil:
		return nil, violation(key, "must be text, a number, true or false")
	case !value.Storable(text):
		return nil, violation(key, "must be valid UTF-8 with no NUL character")
	case isReference(text):
		return b.resolveReference(key, text, operator)
	}
	return []any{v}, nil
}
