package decode

import (
	"net/netip"
	"time"
)

// A Place is where in a capture a message was found.
type Place struct {
	Frame     int            `json:"frame,omitempty"` // the one that completes it
	Time      time.Time      `json:"time,omitzero"`
	From      netip.AddrPort `json:"from,omitzero"`
	To        netip.AddrPort `json:"to,omitzero"`
	Transport string         `json:"transport,omitempty"`
}
