package mms

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

var absoluteURIPattern = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]*:[!-~]+$`)

// checkHeader judges a header that follows its grammar.
func (d *decoder) checkHeader(r *reading, offset int) {
	f, name := r.header.Field, r.header.Name()
	if f != 0 && !d.fromFuture() {
		d.check(Rule{Kind: KindUnassignedHeader}, name, offset, f.assigned(), "the code is not assigned to any header")
	}
	if f != 0 && f.info().grammar == opaqueForm {
		d.lost = d.lost || !d.inStep(r.Offset())
		return
	}
	if d.typ.counts(f) {
		d.check(Rule{Kind: KindCounted}, name, r.valueStart, true, "")
	}
	if hasLength(r.header.Value) {
		d.check(Rule{Kind: KindValueLength}, name, r.valueStart, true, "")
	}
	d.checkValue(r)
	if !d.garbled(r) {
		d.checkMeaning(r.header, r.valueStart)
	}
}

func hasLength(v Value) bool {
	switch v := v.(type) {
	case Sender, Time, Counted, SentBy, SentDate, Flag, Quantity, Element:
		return true
	case EncodedString:
		return v.Charset != wsp.NoCharset
	}
	return false
}

func (d *decoder) checkValue(r *reading) {
	f, name := r.header.Field, r.header.Name()
	rule := Rule{Kind: KindValue, Field: f}
	if f == 0 {
		rule = Rule{Kind: KindApplicationHeader}
	}
	problem, offset := r.unassigned, r.valueStart
	for _, c := range r.Checks() {
		primitive := Rule{Kind: c.Kind}
		// Where only practice gives a header its grammar, no fault in it can weigh more.
		if f != 0 && f.info().source == Practice && (c.Problem == nil || primitive.Source() == Spec) {
			if problem == "" && c.Problem != nil {
				problem, offset = c.Problem.Found, c.Problem.Offset
			}
			continue
		}
		if !d.lost {
			d.checks = append(d.checks, Check{primitive, name, c.Problem})
		}
	}
	if r.unassigned == "" || !d.fromFuture() {
		d.check(rule, name, offset, problem == "", problem)
	}
}

// garbled reports whether the text has a fault already, which a check of its
// meaning would only find again.
func (d *decoder) garbled(r *reading) bool {
	for _, c := range r.Checks() {
		switch {
		case c.Problem == nil:
		case c.Kind == wsp.KindTextControl:
			// Text that lacks its 0x00 looks like this, and swallows the headers after it.
			d.distrust(r.valueStart, r.Offset())
			return true
		case c.Kind == KindCharsetText, c.Kind == KindCharsetNumber:
			return true
		}
	}
	return false
}

// fromFuture reports whether the PDU states a version that may assign more codes than we know.
func (d *decoder) fromFuture() bool {
	_, hasMinor := d.version.Minor()
	return d.version.Major() > 1 || d.version > V13 && hasMinor
}

func (d *decoder) checkMeaning(h Header, offset int) {
	switch v := uncounted(h.Value).(type) {
	case Sender:
		if !v.Insert {
			d.checkAddress(h, v.Address, offset)
		}
	case SentBy:
		d.checkAddress(h, v.Address, offset)
	case EncodedString:
		if h.Field.info().grammar == addressForm {
			d.checkAddress(h, v, offset)
		}
	case Text:
		text := string(v)
		switch h.Field {
		case Field(MessageID):
			d.check(Rule{Kind: KindMessageIDForm}, h.Name(), offset, !strings.HasPrefix(text, "<") || !strings.HasSuffix(text, ">"),
				fmt.Sprintf("%.80q is in angle brackets", text))
		case Field(ContentLocation):
			d.check(Rule{Kind: KindLocationURI}, h.Name(), offset, absoluteURIPattern.MatchString(text),
				fmt.Sprintf("%.80q is not an absolute URI", text))
		}
	}
}

func (d *decoder) checkAddress(h Header, v EncodedString, offset int) {
	if _, err := v.Charset.Decode(nil); v.Charset > 0 && err != nil {
		return // we cannot read its character set
	}
	// A byte order mark and RFC 2047 words belong to the encoding, not the address.
	a, err := ParseAddress(strings.TrimPrefix(v.Text, "\uFEFF"))
	if errors.Is(err, ErrAddress) && v.String() != v.Text {
		a, err = ParseAddress(v.String())
	}
	problem := ""
	if err != nil {
		problem = err.Error()
	}
	d.check(Rule{Kind: KindAddress}, h.Name(), offset, !errors.Is(err, ErrAddress), problem)
	if errors.Is(err, ErrAddressType) || a.Kind == PLMN || a.Kind == IPv4 || a.Kind == IPv6 {
		d.check(Rule{Kind: KindAddressType}, h.Name(), offset, err == nil, problem)
	}
}
