package mms

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// lastMIBenum ends the ranges from which IANA assigns character sets.
const lastMIBenum = 3000

// valueReader reads the value of one header.
type valueReader struct {
	wsp.Reader
	unassigned string // the problem with a well-formed octet that has no meaning
}

func (r *valueReader) value(t Type, f Field) Value {
	if !t.counts(f) {
		return r.plain(f)
	}
	var v Counted
	r.Framed(func() { v = Counted{r.Integer(), r.plain(f)} })
	return v
}

func (r *valueReader) plain(f Field) Value {
	switch g := f.info().grammar; g {
	case opaqueForm:
		return Raw(r.Skip())
	case textForm:
		return Text(r.Text())
	case encodedForm, addressForm:
		return r.encoded()
	case dateForm:
		return Timestamp(r.Long())
	case yesNoForm:
		return r.yesNo()
	case enumForm:
		octet := r.octet()
		v := enumOf(f, octet)
		_, assigned := enumName(v, octet)
		r.assigned(assigned, octet)
		return v
	case classForm:
		return r.class()
	case versionForm:
		v := Version(r.octet())
		r.assigned(v.Major() > 0, byte(v))
		return v
	case longForm:
		return Long(r.Long())
	case integerForm:
		return Integer(r.Integer())
	case attributeForm:
		v := Field(r.octet())
		r.assigned(v.assigned(), byte(v))
		return v
	case contentTypeForm:
		return Media(r.ContentType())
	default:
		var v Value
		r.Framed(func() { v = r.compound(g) })
		return v
	}
}

// compound reads what follows the Value-length.
func (r *valueReader) compound(g grammar) Value {
	switch g {
	case senderForm:
		if r.token(2) == 1 {
			return InsertAddress()
		}
		return Sender{Address: r.encoded()}
	case timeForm:
		if r.token(2) == 0 {
			return Time{Absolute: true, Seconds: r.Long()}
		}
		// Sources differ on whether a delay may be a Short-integer.
		return Time{Seconds: r.Integer()}
	case sentByForm:
		return SentBy{r.Integer(), r.encoded()}
	case sentDateForm:
		return SentDate{r.Integer(), Timestamp(r.Long())}
	case flagForm:
		return Flag{FlagAdd + FlagAction(r.token(3)), r.encoded()}
	case quantityForm:
		return Quantity{r.token(2) == 1, r.Integer()}
	default:
		return r.element()
	}
}

func (r *valueReader) octet() byte { return r.Short() | firstOctet }

func (r *valueReader) assigned(ok bool, octet byte) {
	if !ok {
		r.unassigned = octetText(octet) + " is not an assigned value"
	}
}

// token reads one of n alternatives, numbered from 0, which decides what follows.
func (r *valueReader) token(n byte) byte {
	start, i := r.Offset(), r.Short()
	if i >= n {
		r.Fail(start, fmt.Sprintf("expected a token from 0x80 to 0x%02X, found 0x%02X", firstOctet+n-1, firstOctet+i))
	}
	return i
}

func (r *valueReader) yesNo() Value {
	octet := r.octet()
	if octet > choice(false) {
		r.assigned(false, octet)
		return Raw{octet}
	}
	return YesNo(octet == choice(true))
}

func (r *valueReader) class() Value {
	if c := r.Peek(); c >= ' ' && c < firstOctet {
		return Class(r.Token())
	}
	octet := r.octet()
	if i := int(octet - firstOctet); i < len(classes()) {
		return classes()[i]
	}
	r.assigned(false, octet)
	return Raw{octet}
}

func (r *valueReader) encoded() EncodedString {
	start := r.Offset()
	if c := r.Peek(); c == 0 || c >= ' ' {
		text := r.Text()
		if isWideUTF8(text) {
			r.Check(KindCharsetDeclared, start, false, "the text is UTF-8 and states no character set")
		}
		return EncodedString{Text: wsp.Readable(text)}
	}
	var v EncodedString
	r.Framed(func() {
		at := r.Offset()
		v.Charset = r.Charset()
		r.Check(wsp.KindCharsetAny, at, v.Charset != wsp.AnyCharset, `the text names "any" as its character set`)
		if v.Charset != wsp.AnyCharset {
			r.Check(KindCharsetNumber, at, v.Charset <= lastMIBenum, fmt.Sprintf("%d is not a MIBenum", int(v.Charset)))
		}
		at = r.Offset()
		var err error
		if v.Text, err = r.TextIn(v.Charset); !errors.Is(err, wsp.ErrUnknownCharset) {
			r.Check(KindCharsetText, at, err == nil, "the text is not valid "+v.Charset.String())
		}
		if err == nil && v.Charset == wsp.UTF8 && isWideUTF8(v.Text) {
			r.Check(KindCharsetDeclared, start, true, "")
		}
	})
	return v
}

// isWideUTF8 reports whether text is UTF-8 that goes beyond US-ASCII.
func isWideUTF8(text string) bool {
	return utf8.ValidString(text) && utf8.RuneCountInString(text) < len(text)
}

func (r *valueReader) element() Element {
	v := Element{Reference: r.Text()}
	for r.More() {
		var name string
		switch c := r.Peek(); {
		case c == elementType:
			r.Octet()
			name = "type"
		case c >= firstOctet:
			name = octetText(r.Octet())
		default:
			name = r.Text()
		}
		v.Params = append(v.Params, wsp.Param{Name: name, Value: r.Media()})
	}
	return v
}
