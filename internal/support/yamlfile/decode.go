package yamlfile

import (
	"encoding"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml/ast"
)

// These bound what aliases can expand to.
const (
	maxValues = 200_000
	maxKey    = 400 // with the keys above it
	maxErrors = 100
)

func (d *Document) value(node ast.Node, v reflect.Value, key string) {
	if d.values++; d.values > maxValues || len(d.errs) == maxErrors {
		if d.values == maxValues+1 {
			d.fail(node.GetToken().Position, key, "the file holds more than %d values", maxValues)
		}
		return
	}
	if node = d.resolve(node, key); node == nil || node.Type() == ast.NullType {
		return
	}
	if v.Kind() == reflect.Pointer {
		v.Set(reflect.New(v.Type().Elem()))
		v = v.Elem()
	}
	d.types[key] = v.Type()
	mapping, isMapping := node.(*ast.MappingNode)
	sequence, isSequence := node.(*ast.SequenceNode)
	switch {
	case isMapping && (len(keysOf(v.Type())) > 0 || v.Kind() == reflect.Map):
		d.mapping(mapping, v, key)
	case isSequence && v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), len(sequence.Values), len(sequence.Values)))
		for i, element := range sequence.Values {
			at := fmt.Sprintf("%s[%d]", key, i)
			d.positions[at] = element.GetToken().Position
			d.value(element, v.Index(i), at)
		}
	case isMapping || isSequence:
		d.fail(d.positions[key], key, "expected %s", expected(v.Type()))
	default:
		d.texts[key] = textOf(node)
		if err := setScalar(v, d.texts[key]); err != nil {
			d.fail(node.GetToken().Position, key, "%v", err)
		}
	}
}

func (d *Document) resolve(node ast.Node, key string) ast.Node {
	switch n := node.(type) {
	case *ast.TagNode:
		return d.resolve(n.Value, key)
	case *ast.AnchorNode:
		value := d.resolve(n.Value, key)
		d.anchors[n.Name.GetToken().Value] = value
		return value
	case *ast.AliasNode:
		value, ok := d.anchors[n.Value.GetToken().Value]
		if !ok {
			d.fail(n.GetToken().Position, key, "no anchor is named %s; put a value that starts with * in quotes", n.Value)
		}
		return value
	}
	return node
}

func (d *Document) mapping(node *ast.MappingNode, v reflect.Value, parent string) {
	if v.Kind() == reflect.Map {
		v.Set(reflect.MakeMap(v.Type()))
	}
	for _, pair := range node.Values {
		name := strings.TrimSpace(textOf(pair.Key))
		key := strings.TrimPrefix(parent+"."+name, ".")
		if len(key) > maxKey {
			d.fail(pair.Key.GetToken().Position, "", "this key, with those above it, is longer than %d bytes", maxKey)
		}
		if len(key) > maxKey || len(d.errs) == maxErrors || d.values > maxValues {
			return
		}
		d.positions[key] = pair.Key.GetToken().Position
		if v.Kind() == reflect.Map {
			element := reflect.New(v.Type().Elem()).Elem()
			d.value(pair.Value, element, key)
			v.SetMapIndex(reflect.ValueOf(name).Convert(v.Type().Key()), element)
			continue
		}
		fields := reflect.VisibleFields(v.Type())
		i := slices.IndexFunc(fields, func(f reflect.StructField) bool { return name != "" && f.Tag.Get("yaml") == name })
		if i < 0 {
			d.fail(d.positions[key], key, "unknown key; allowed here: %s", strings.Join(keysOf(v.Type()), ", "))
			continue
		}
		d.value(pair.Value, v.FieldByIndex(fields[i].Index), key)
	}
}

func keysOf(t reflect.Type) []string {
	if t.Kind() != reflect.Struct {
		return nil
	}
	var keys []string
	for _, field := range reflect.VisibleFields(t) {
		if key := field.Tag.Get("yaml"); key != "" {
			keys = append(keys, key)
		}
	}
	return keys
}

// textOf returns a scalar as it was typed, whatever type YAML would give it.
func textOf(node ast.Node) string {
	switch n := node.(type) {
	case *ast.LiteralNode:
		return n.Value.Value
	case *ast.StringNode:
		return n.Value
	}
	return node.GetToken().Value
}

func setScalar(v reflect.Value, text string) error {
	if u, ok := v.Addr().Interface().(encoding.TextUnmarshaler); ok {
		return u.UnmarshalText([]byte(text))
	}
	word := strings.ToLower(strings.TrimSpace(text))
	switch v.Kind() {
	case reflect.String:
		v.SetString(text)
		return nil
	case reflect.Bool:
		if i := slices.Index([]string{"false", "true", "no", "yes", "off", "on"}, word); i >= 0 {
			v.SetBool(i%2 == 1)
			return nil
		}
	case reflect.Int, reflect.Int64:
		if n, err := strconv.ParseInt(word, 10, 32); err == nil {
			v.SetInt(n)
			return nil
		}
	case reflect.Float64:
		if n, err := strconv.ParseFloat(word, 64); err == nil && !math.IsNaN(n) {
			v.SetFloat(n)
			return nil
		}
	}
	return fmt.Errorf("expected %s, found %q", expected(v.Type()), text)
}

func expected(t reflect.Type) string {
	if keys := keysOf(t); len(keys) > 0 {
		return "a mapping with the keys " + strings.Join(keys, ", ")
	}
	if reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]()) {
		return "a single value"
	}
	switch t.Kind() {
	case reflect.Map:
		return "a mapping"
	case reflect.Slice:
		return "a list, such as [a, b]"
	case reflect.Bool:
		return "true or false"
	case reflect.Int, reflect.Int64:
		return "a whole number"
	case reflect.Float64:
		return "a number"
	}
	return "text (in quotes, if it starts with { or [)"
}
