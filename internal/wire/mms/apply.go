package mms

import "slices"

// Removal returns the header that tells Apply to remove those of a name.
func Removal(name string) Header {
	h := RawHeader(name, nil)
	h.Value = nil
	return h
}

// Apply puts headers into a PDU, and returns it. The first of a name replaces what the PDU had, unless it adds a recipient.
func Apply(pdu *PDU, headers []Header) *PDU {
	takesRecipients := pdu.Type() == SendReq || pdu.Type() == ForwardReq
	for _, h := range headers {
		if h.Field != To.Field() || h.Value == nil || !takesRecipients {
			pdu.Remove(h.Name())
		}
	}
	pdu.Add(slices.DeleteFunc(slices.Clone(headers), func(h Header) bool { return h.Value == nil })...)
	return pdu
}
