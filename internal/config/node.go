package config

import (
	"slices"
	"strings"

	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/token"
)

const (
	maxDepth  = 32
	maxValues = 100_000 // counted with aliases written out
)

type shape int

const (
	null shape = iota
	scalar
	list
	mapping
)

// node is a YAML value with its aliases and merge keys resolved.
type node struct {
	shape    shape
	line     int
	key      string  // set on the children of a mapping
	text     string  // of a scalar as written, so that 007 stays 007
	isString bool    // a scalar that is no number and no boolean
	isBlank  bool    // a null that was left empty, not written out
	children []*node // shared between an anchor and its aliases
	size     int
	depth    int
}

func (n *node) child(key string) *node {
	if i := slices.IndexFunc(n.children, func(c *node) bool { return c.key == key }); i >= 0 {
		return n.children[i]
	}
	return nil
}

func (n *node) add(child *node) error {
	n.children = append(n.children, child)
	n.size += child.size + 1
	n.depth = max(n.depth, child.depth+1)
	if n.depth > maxDepth {
		return tooDeep(child.line)
	}
	if n.size > maxValues {
		return errorAt(child.line, "holds more than %d values, counting each use of an alias: use fewer aliases", maxValues)
	}
	return nil
}

func tooDeep(line int) error {
	return errorAt(line, "is nested more than %d levels deep: flatten it, or look for an unclosed bracket", maxDepth)
}

// anchors holds the values that are complete so far, so an alias cannot form a cycle.
type anchors map[string]*node

func (a anchors) resolve(from ast.Node) (*node, error) {
	if from == nil {
		return &node{isBlank: true}, nil
	}
	n := &node{line: from.GetToken().Position.Line}
	switch from := from.(type) {
	case *ast.NullNode:
		n.isBlank = from.GetToken().Type == token.ImplicitNullType
	case *ast.AnchorNode:
		named, err := a.resolve(from.Value)
		a[from.Name.GetToken().Value] = named
		return named, err
	case *ast.AliasNode:
		name := from.Value.GetToken().Value
		if a[name] == nil {
			return nil, errorAt(n.line, "has an alias with no anchor above it: quote a value that starts with *")
		}
		return a[name], nil
	case *ast.TagNode:
		return nil, errorAt(n.line, "has a YAML tag, which is not supported: quote a value that starts with !")
	case *ast.SequenceNode:
		n.shape = list
		return n, a.addItems(n, from.Values)
	case *ast.MappingNode:
		n.shape = mapping
		return n, a.addPairs(n, from.Values)
	case *ast.LiteralNode:
		n.shape, n.text, n.isString = scalar, strings.TrimSpace(from.Value.Value), true
	case ast.ScalarNode:
		n.shape, n.text, n.isString = scalar, from.GetToken().Value, from.Type() == ast.StringType
	default:
		return nil, errorAt(n.line, "has a YAML %s, which is not supported: write plain keys and values", from.Type().YAMLName())
	}
	return n, nil
}

func (a anchors) addItems(n *node, items []ast.Node) error {
	for _, item := range items {
		child, err := a.resolve(item)
		if err != nil {
			return err
		}
		if err := n.add(child); err != nil {
			return err
		}
	}
	return nil
}

// addPairs lets a mapping's own keys win over those merged in with "<<".
func (a anchors) addPairs(n *node, pairs []*ast.MappingValueNode) error {
	var merged []*node
	for _, pair := range pairs {
		shared, err := a.resolve(pair.Value)
		if err != nil {
			return err
		}
		child := *shared
		child.key, child.line = pair.Key.GetToken().Value, pair.Key.GetToken().Position.Line
		switch {
		case !pair.Key.IsMergeKey():
			if err := n.add(&child); err != nil {
				return err
			}
		case child.shape == list:
			merged = append(merged, child.children...)
		default:
			merged = append(merged, &child)
		}
	}
	for _, source := range merged {
		if source.shape != mapping {
			return errorAt(source.line, "<< can only merge a mapping: point it at one, as in <<: *defaults")
		}
		for _, child := range source.children {
			if n.child(child.key) != nil {
				continue
			}
			if err := n.add(child); err != nil {
				return err
			}
		}
	}
	return nil
}
