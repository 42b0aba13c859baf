// Package yamlfile decodes YAML strictly, with errors that give the file, line, key and what is allowed.
//
// It walks goccy's syntax tree itself because that library's decoder names no allowed keys,
// and reads an unquoted +15550100 or 0171 as a number, losing the sign or the zero.
package yamlfile

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

// A Document remembers where each key stood, so that later checks can point at it.
type Document struct {
	name      string
	positions map[string]*token.Position
	body      ast.Node
	types     map[string]reflect.Type
	texts     map[string]string
	anchors   map[string]ast.Node
	errs      []error
	values    int
}

// Decode fills target from text, and reports every mistake that it finds. Fields are named by their yaml tags.
func Decode[T any](name string, text []byte, target *T) (*Document, error) {
	d := &Document{
		name: name, positions: map[string]*token.Position{}, anchors: map[string]ast.Node{},
		types: map[string]reflect.Type{}, texts: map[string]string{},
	}
	file, err := parser.ParseBytes(text, 0)
	if syntax := yaml.Error(nil); errors.As(err, &syntax) && syntax.GetToken() != nil {
		d.fail(syntax.GetToken().Position, "", "this is not valid YAML: %s", syntax.GetMessage())
		return d, d.errs[0]
	} else if err != nil {
		return d, fmt.Errorf("%s: this is not valid YAML: %w", name, err)
	}
	var bodies []ast.Node
	for _, doc := range file.Docs {
		if doc.Body != nil && doc.Body.Type() != ast.DirectiveType && doc.Body.Type() != ast.CommentType {
			bodies = append(bodies, doc.Body)
		}
	}
	switch len(bodies) {
	case 0:
		return d, fmt.Errorf("%s:1:1: the file is empty", name)
	case 1:
		d.body = bodies[0]
		d.value(d.body, reflect.ValueOf(target).Elem(), "")
	default:
		d.fail(bodies[1].GetToken().Position, "", "a second YAML document starts here; one is allowed")
	}
	return d, errors.Join(d.errs...)
}

// Has reports whether the file gives the key, a path such as sut.sip or users.list[0].public.
func (d *Document) Has(key string) bool { return d.positions[key] != nil }

// Errorf returns an error at the key or, if the file lacks it, at the nearest key above.
func (d *Document) Errorf(key, format string, args ...any) error {
	at := key
	for !d.Has(at) && at != "" {
		at = at[:max(strings.LastIndexAny(at, ".["), 0)]
	}
	return d.errorAt(d.positions[at], key, fmt.Sprintf(format, args...))
}

func (d *Document) fail(at *token.Position, key, format string, args ...any) {
	if len(d.errs) < maxErrors {
		d.errs = append(d.errs, d.errorAt(at, key, fmt.Sprintf(format, args...)))
	}
}

func (d *Document) errorAt(at *token.Position, key, text string) error {
	if at == nil {
		at = &token.Position{Line: 1, Column: 1}
	}
	if key != "" {
		text = key + ": " + text
	}
	return fmt.Errorf("%s:%d:%d: %s", d.name, at.Line, at.Column, text)
}
