package variant

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// A PDUEdit changes the MMS PDU in a message, whatever carries it. Its keys apply in this order.
type PDUEdit struct {
	// Set and Add hold "Name: value", with the value as "mmspec decode" shows it or as 0x and its octets.
	Set    []string `yaml:"set"`
	Add    []string `yaml:"add"`
	Remove []string `yaml:"remove"`
	// First and Last move headers to either end, and Reverse turns round those whose order is free.
	First   []string `yaml:"first"`
	Last    []string `yaml:"last"`
	Reverse bool     `yaml:"reverse"`
	// Parts picks the parts of the body by their number from 1, in a new order.
	Parts []int `yaml:"parts"`
	// Enclosed edits each PDU in the body of a view confirmation or an upload.
	Enclosed *PDUEdit `yaml:"enclosed"`
	// Hex is applied to the PDU's octets, written as lower-case pairs that each end with a space.
	Hex  Pattern `yaml:"hex"`
	With string  `yaml:"with"`
}

func (e *PDUEdit) apply(original *mms.PDU, expand func(string) string) ([]byte, error) {
	pdu := original.Clone()
	for i, line := range slices.Concat(e.Set, e.Add) {
		header, err := mms.ParseLine(pdu.Type(), expand(line))
		if err != nil {
			return nil, err
		}
		if i < len(e.Set) {
			pdu.Set(header)
		} else {
			pdu.Add(header)
		}
	}
	for _, name := range e.Remove {
		pdu.Remove(name)
	}
	e.reorder(pdu)
	if err := e.editEnclosed(pdu, expand); err != nil {
		return nil, err
	}
	if err := e.pickParts(pdu); err != nil || e.Hex.Regexp == nil {
		return pdu.Encode(), err
	}
	return replaceHex(pdu.Encode(), e.Hex, e.With)
}

func replaceHex(data []byte, pattern Pattern, with string) ([]byte, error) {
	pairs := pattern.ReplaceAllString(fmt.Sprintf("% x ", data), with)
	return hex.DecodeString(strings.ReplaceAll(pairs, " ", ""))
}

func (e *PDUEdit) reorder(pdu *mms.PDU) {
	if e.Reverse {
		from := slices.IndexFunc(pdu.Headers, func(h mms.Header) bool { return h.Field == mms.MMSVersion.Field() }) + 1
		to := len(pdu.Headers)
		if pdu.Has(mms.ContentType.Field()) {
			to--
		}
		slices.Reverse(pdu.Headers[from:max(from, to)])
	}
	rank := func(h mms.Header) int {
		if slices.Contains(e.First, h.Name()) {
			return -1
		}
		return slices.Index(e.Last, h.Name()) + 1
	}
	slices.SortStableFunc(pdu.Headers, func(a, b mms.Header) int { return rank(a) - rank(b) })
}

// pickParts leaves alone a body that has too few parts.
func (e *PDUEdit) pickParts(pdu *mms.PDU) error {
	t, _ := mms.ContentType.Get(pdu)
	all := pdu.Parts()
	if len(e.Parts) == 0 || !t.IsMultipart() || slices.Max(e.Parts) > len(all) {
		return nil
	}
	if slices.Min(e.Parts) < 1 {
		return fmt.Errorf("parts count from 1, not from %d", slices.Min(e.Parts))
	}
	var picked []wsp.Part
	for _, number := range e.Parts {
		picked = append(picked, all[number-1])
	}
	pdu.SetParts(t, picked...)
	return nil
}
