package yamlfile

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/token"
)

// Line returns the line on which a key stands, or 0.
func (d *Document) Line(key string) int {
	if !d.Has(key) {
		return 0
	}
	return d.positions[key].Line
}

// Type returns the Go type that a key was decoded into, or nil.
func (d *Document) Type(key string) reflect.Type { return d.types[key] }

// A Comment is the text after a #.
type Comment struct {
	Text string
	// Line is that of what it speaks of: its own if it follows a value, and else the next that holds one.
	Line int
}

// Comments returns the comments of a file, so that a rewrite can keep them.
func Comments(text []byte) []Comment {
	var comments []Comment
	settled, last := 0, 0
	for _, t := range lexer.Tokenize(string(text)) {
		if t.Type == token.CommentType {
			if comments = append(comments, Comment{t.Value, t.Position.Line}); t.Position.Line == last {
				settled = len(comments)
			}
			continue
		}
		for last = t.Position.Line; settled < len(comments); settled++ {
			comments[settled].Line = last
		}
	}
	return comments
}

// Rewrite writes the document anew, without comments. Where replace gives YAML for a key, that stands for its value.
func (d *Document) Rewrite(replace func(key string) string) []byte {
	var b strings.Builder
	var write func(node ast.Node, key, indent string)
	write = func(node ast.Node, key, indent string) {
		if other := replace(key); other != "" {
			fmt.Fprintf(&b, " %s", other)
			return
		}
		switch n := d.resolve(node, key).(type) {
		case nil, *ast.NullNode:
		case *ast.MappingNode:
			for _, pair := range n.Values {
				name := strings.TrimSpace(textOf(pair.Key))
				fmt.Fprintf(&b, "\n%s%s:", indent, Quote(name))
				write(pair.Value, strings.TrimPrefix(key+"."+name, "."), indent+"  ")
			}
		case *ast.SequenceNode:
			if len(n.Values) == 0 {
				b.WriteString(" []")
			}
			for i, element := range n.Values {
				fmt.Fprintf(&b, "\n%s-", indent)
				write(element, fmt.Sprintf("%s[%d]", key, i), indent+"  ")
			}
		default:
			fmt.Fprintf(&b, " %s", Quote(textOf(n)))
		}
	}
	write(d.body, "", "")
	return []byte(strings.TrimPrefix(b.String(), "\n") + "\n")
}

// Quote returns text as a YAML value, in quotes only if it could be misread without.
func Quote(text string) string {
	plain := text != "" && text == strings.TrimSpace(text) && !strings.ContainsAny(text[:1], "-?:,[]{}#&*!|>'\"%@`+~") &&
		!strings.Contains(text+" ", ": ") && !strings.Contains(text, " #") && !strings.EqualFold(text, "null") &&
		!strings.ContainsFunc(text, func(c rune) bool { return !strconv.IsPrint(c) })
	if plain {
		return text
	}
	return strconv.Quote(strings.ToValidUTF8(text, "\uFFFD"))
}

// Text returns the single value of a key as it was typed, or "".
func (d *Document) Text(key string) string { return d.texts[key] }

// Keys lists the keys in the order of the file.
func (d *Document) Keys() []string {
	return slices.SortedFunc(maps.Keys(d.positions), func(a, b string) int {
		return cmp.Or(d.positions[a].Offset-d.positions[b].Offset, strings.Compare(a, b))
	})
}
