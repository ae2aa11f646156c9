package sweepfile

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/BurntSushi/toml"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

// parse returns the root of a TOML document.
func parse(text []byte) (*node, error) {
	if err := prepare(text); err != nil {
		return nil, err
	}
	var values map[string]any
	meta, err := toml.Decode(string(text), &values)
	defined, line, repeat := scanKeys(text)
	var syntax toml.ParseError
	isSyntax := errors.As(err, &syntax)
	switch {
	case repeat != nil && (!isSyntax || line <= syntax.Position.Line || isAboutRepeat(syntax)):
		return nil, repeat
	case isSyntax:
		return nil, syntaxError(text, syntax)
	case err != nil:
		return nil, userinput.Errorf("%w", err)
	}
	return inFileOrder(values, meta.Keys(), defined), nil
}

// inFileOrder builds the tree of values, with each table's members in the order of their keys.
func inFileOrder(values map[string]any, keys []toml.Key, defined *definition) *node {
	type member struct {
		table *node
		key   string
	}
	known := make(map[member]*node, len(keys))
	child := func(n *node, key string) *node {
		table, _ := n.value.(map[string]any)
		value, ok := table[key]
		if ok && known[member{n, key}] == nil {
			c := &node{key: key, value: value, parent: n, fault: n.fault, defined: cmp.Or(n.defined.members[key], n.defined)}
			known[member{n, key}], n.children = c, append(n.children, c)
		}
		return known[member{n, key}]
	}
	root := &node{value: values, fault: new(error), defined: defined}
	for _, key := range keys {
		for n := root; n != nil && len(key) > 0; key = key[1:] {
			n = child(n, key[0])
		}
	}
	// The parser's list of keys misses some in odd inline tables, and none may go unread.
	var complete func(n *node)
	complete = func(n *node) {
		if table, _ := n.value.(map[string]any); len(table) > len(n.children) {
			for _, key := range slices.Sorted(maps.Keys(table)) {
				child(n, key)
			}
		}
		for _, c := range n.children {
			complete(c)
		}
	}
	complete(root)
	return root
}
