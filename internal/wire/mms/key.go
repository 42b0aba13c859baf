package mms

import (
	"time"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// Key is a header whose value has type V. Like every key it builds a header
// with Of and reads one with Get, which reports false when the header is
// absent or breaks its grammar.
type Key[V Value] Field

// Field returns the code of the header.
func (k Key[V]) Field() Field { return Field(k) }

// Of returns the header with that value.
func (k Key[V]) Of(v V) Header { return Header{Field: Field(k), Value: v} }

// Get returns the first readable value.
func (k Key[V]) Get(p *PDU) (v V, ok bool) {
	for i := 0; i < len(p.Headers) && !ok; i++ {
		if h := &p.Headers[i]; h.Field == Field(k) {
			v, ok = uncounted(h.Value).(V)
		}
	}
	return v, ok
}

// All returns every readable value, in order.
func (k Key[V]) All(p *PDU) []V {
	return collect(p, Field(k), func(v Value) (V, bool) {
		typed, ok := v.(V)
		return typed, ok
	})
}

// TextKey is a header that holds text or an address.
type TextKey Field

// Field returns the code of the header.
func (k TextKey) Field() Field { return Field(k) }

// Of returns the header with that text, marked as UTF-8 where that is needed and possible.
func (k TextKey) Of(text string) Header {
	if Field(k).info().grammar == textForm {
		return Header{Field: Field(k), Value: Text(text)}
	}
	return Header{Field: Field(k), Value: Encoded(text)}
}

// Get returns the first readable value.
func (k TextKey) Get(p *PDU) (text string, ok bool) {
	for i := 0; i < len(p.Headers) && !ok; i++ {
		if h := &p.Headers[i]; h.Field == Field(k) {
			text, ok = k.text(uncounted(h.Value))
		}
	}
	return text, ok
}

// All returns every readable value, in order.
func (k TextKey) All(p *PDU) []string { return collect(p, Field(k), k.text) }

func (k TextKey) text(v Value) (string, bool) {
	switch text := v.(type) {
	case Text:
		return string(text), true
	case EncodedString:
		return Header{Field: Field(k), Value: v}.Text(), true
	}
	return "", false
}

// BoolKey is a header that says Yes or No.
type BoolKey Field

// Field returns the code of the header.
func (k BoolKey) Field() Field { return Field(k) }

// Of returns the header with that value.
func (k BoolKey) Of(yes bool) Header { return Key[YesNo](k).Of(YesNo(yes)) }

// Get returns the first readable value.
func (k BoolKey) Get(p *PDU) (yes, ok bool) {
	v, ok := Key[YesNo](k).Get(p)
	return bool(v), ok
}

// NumberKey is a header that holds a size or a count.
type NumberKey Field

// Field returns the code of the header.
func (k NumberKey) Field() Field { return Field(k) }

// Of returns the header with that value.
func (k NumberKey) Of(n uint64) Header {
	if Field(k).info().grammar == longForm {
		return Key[Long](k).Of(Long(n))
	}
	return Key[Integer](k).Of(Integer(n))
}

// Get returns the first readable value.
func (k NumberKey) Get(p *PDU) (uint64, bool) {
	if n, ok := Key[Long](k).Get(p); ok {
		return uint64(n), true
	}
	n, ok := Key[Integer](k).Get(p)
	return uint64(n), ok
}

// DateKey is a header that holds a date.
type DateKey Field

// Field returns the code of the header.
func (k DateKey) Field() Field { return Field(k) }

// Of returns the header with that value, to the second.
func (k DateKey) Of(t time.Time) Header { return Key[Timestamp](k).Of(TimestampOf(t)) }

// Get returns the first readable value.
func (k DateKey) Get(p *PDU) (time.Time, bool) {
	if v, ok := Key[Timestamp](k).Get(p); ok {
		return v.Time(), true
	}
	return time.Time{}, false
}

// ContentTypeKey is the Content-Type header.
type ContentTypeKey Field

// Field returns the code of the header.
func (k ContentTypeKey) Field() Field { return Field(k) }

// Of returns the header with that value.
func (k ContentTypeKey) Of(t wsp.ContentType) Header { return Key[Media](k).Of(Media(t)) }

// Get returns the first readable value.
func (k ContentTypeKey) Get(p *PDU) (wsp.ContentType, bool) {
	v, ok := Key[Media](k).Get(p)
	return wsp.ContentType(v), ok
}

func collect[T any](p *PDU, f Field, convert func(Value) (T, bool)) []T {
	var all []T
	for i := range p.Headers {
		h := &p.Headers[i]
		if h.Field != f {
			continue
		}
		if v, ok := convert(uncounted(h.Value)); ok {
			all = append(all, v)
		}
	}
	return all
}

func uncounted(v Value) Value {
	if c, ok := v.(Counted); ok {
		return c.Value
	}
	return v
}
