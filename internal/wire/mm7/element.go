package mm7

import (
	"slices"
	"strings"
)

// An Element is a node of an XML document. Its methods that only read take a nil element for an absent one.
type Element struct {
	Name     string // without its prefix
	Attrs    []Attr
	Text     string
	Children []*Element

	// The rest is set by reading and ignored by writing.
	Space  string
	Offset int // from the start of the HTTP body; within XML in another encoding, as if it were UTF-8

	tagEnd, end int // of its start tag and of its end tag, counted likewise
}

// An Attr is an attribute that declares no namespace.
type Attr struct{ Space, Name, Value string }

// Leaf returns an element that holds text.
func Leaf(name, text string) *Element { return &Element{Name: name, Text: text} }

// Node returns an element that holds others.
func Node(name string, children ...*Element) *Element {
	return &Element{Name: name, Children: children}
}

// Value returns the text without the white space around it.
func (e *Element) Value() string {
	if e == nil {
		return ""
	}
	return strings.Trim(e.Text, " \t\r\n")
}

// Child returns the first child of that name in any namespace, or nil.
func (e *Element) Child(name string) *Element {
	if e == nil {
		return nil
	}
	if at := slices.IndexFunc(e.Children, func(c *Element) bool { return c.Name == name }); at >= 0 {
		return e.Children[at]
	}
	return nil
}

// Attr returns the attribute of that name in any namespace.
func (e *Element) Attr(name string) (Attr, bool) {
	if e != nil {
		if at := slices.IndexFunc(e.Attrs, func(a Attr) bool { return a.Name == name }); at >= 0 {
			return e.Attrs[at], true
		}
	}
	return Attr{}, false
}

// SetAttr gives the element an attribute, in place of any of that name.
func (e *Element) SetAttr(name, value string) {
	e.Attrs = append(slices.DeleteFunc(e.Attrs, func(a Attr) bool { return a.Name == name }), Attr{Name: name, Value: value})
}

// Descendants returns the elements within this one, in the order of the document.
// It leaves out what Details holds, whose form is each implementation's own.
func (e *Element) Descendants() []*Element {
	if e == nil || e.Name == "Details" || e.Name == "Detail" {
		return nil
	}
	var all []*Element
	for _, child := range e.Children {
		all = append(append(all, child), child.Descendants()...)
	}
	return all
}

func (e *Element) isEmpty() bool { return e == nil || e.Value() == "" && len(e.Children) == 0 }
