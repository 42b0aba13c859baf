package mms

import (
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// ParseHeader builds a header from its name and the text that Header.Text
// gives. The type of the PDU matters only in delete confirmations, whose
// counted values read "0, Ok". A name that is not well known gives an
// application header.
func ParseHeader(t Type, name, text string) (Header, error) {
	f, known := ParseField(name)
	if !known {
		if !wsp.IsToken(name) {
			return Header{}, fmt.Errorf("header name %q is not a token", name)
		}
		return Application(name, text), nil
	}
	var v Value
	var ok bool
	if t.counts(f) {
		v, ok = parseCounted(f, text)
	} else {
		v, ok = parseValue(f, text)
	}
	if !ok || strings.ContainsRune(text, 0) {
		return Header{}, fmt.Errorf("%q is not a value of %s", text, f)
	}
	return Header{Field: f, Value: v}, nil
}

func parseCounted(f Field, text string) (Value, bool) {
	count, rest, counted := cutCount(text)
	v, ok := parseValue(f, rest)
	return Counted{count, v}, counted && ok
}

func parseValue(f Field, text string) (Value, bool) {
	switch f.info().grammar {
	case textForm, encodedForm, addressForm:
		return TextKey(f).Of(text).Value, true
	case senderForm:
		if text == insertAddressText {
			return InsertAddress(), true
		}
		return SenderAddress(text), true
	case dateForm:
		return parseTimestamp(text)
	case timeForm:
		return parseTime(text)
	case yesNoForm:
		yes := strings.EqualFold(text, "Yes")
		return YesNo(yes), yes || strings.EqualFold(text, "No")
	case enumForm:
		octet, ok := enumOctet(enumOf(f, 0), text)
		return enumOf(f, octet), ok
	case classForm:
		return parseClass(text)
	case versionForm:
		return parseVersion(text)
	case longForm, integerForm:
		n, ok := parseNumber(text)
		return NumberKey(f).Of(n).Value, ok
	case sentByForm:
		count, address, ok := cutCount(text)
		return SentBy{count, Encoded(address)}, ok
	case sentDateForm:
		count, rest, counted := cutCount(text)
		date, ok := parseTimestamp(rest)
		return SentDate{count, date}, counted && ok
	case flagForm:
		return parseFlag(text)
	case attributeForm:
		return ParseField(text)
	case quantityForm:
		digits, unit, _ := strings.Cut(text, " ")
		n, ok := parseNumber(digits)
		return Quantity{unit == "octets", n}, ok && (unit == "octets" || unit == "messages")
	case elementForm:
		reference, params, err := wsp.CutParams(text)
		return Element{reference, params}, err == nil
	case contentTypeForm:
		t, err := wsp.ParseContentType(text)
		return Media(t), err == nil
	}
	return nil, false
}

func parseNumber(text string) (uint64, bool) {
	n, err := strconv.ParseUint(text, 10, 64)
	return n, err == nil
}

func cutCount(text string) (count uint64, rest string, ok bool) {
	digits, rest, found := strings.Cut(text, ", ")
	count, ok = parseNumber(digits)
	return count, rest, found && ok
}

func parseTimestamp(text string) (Timestamp, bool) {
	if digits, ok := strings.CutPrefix(text, "@"); ok {
		n, ok := parseNumber(digits)
		return Timestamp(n), ok
	}
	t, err := time.Parse(time.RFC3339, text)
	return TimestampOf(t), err == nil && t.Unix() >= 0
}

func parseTime(text string) (Time, bool) {
	if n, ok := parseNumber(text); ok {
		return Time{Seconds: n}, true
	}
	date, ok := parseTimestamp(text)
	return Time{Absolute: true, Seconds: uint64(date)}, ok
}

func parseClass(text string) (Class, bool) {
	for _, c := range classes() {
		if strings.EqualFold(string(c), text) {
			return c, true
		}
	}
	return Class(text), wsp.IsToken(text)
}

func parseVersion(text string) (Version, bool) {
	for octet := firstOctet; octet <= 0xFF; octet++ {
		if v := Version(octet); v.String() == text {
			return v, true
		}
	}
	return 0, false
}

func parseFlag(text string) (Flag, bool) {
	word, keyword, _ := strings.Cut(text, " ")
	for action := FlagAdd; action <= FlagFilter; action++ {
		if strings.EqualFold(action.String(), word) {
			return Flag{action, Encoded(keyword)}, true
		}
	}
	return Flag{}, false
}

// ParseLine is ParseHeader for "Name: value". A value of 0x and hexadecimal digits gives just those octets.
func ParseLine(t Type, line string) (Header, error) {
	name, value, found := strings.Cut(line, ":")
	name, value = strings.TrimSpace(name), strings.TrimSpace(value)
	if !found || name == "" {
		return Header{}, fmt.Errorf("%q is not a header; allowed: Name: value", line)
	}
	if digits, isRaw := strings.CutPrefix(value, "0x"); isRaw {
		octets, err := hex.DecodeString(strings.ReplaceAll(digits, " ", ""))
		return RawHeader(name, octets), err
	}
	return ParseHeader(t, name, value)
}
