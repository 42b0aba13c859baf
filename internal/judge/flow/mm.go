package flow

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// An MM is a message as it went into the relay: by submission, by a forward request, or on MM4 or MM7.
type MM struct {
	Origin *Event
	Sender profile.User
	// Headers are the request's, in the form of MM1. A forwarded MM also has its original's subject, class and priority.
	Headers    *mms.PDU
	Content    *payload.Content
	Recipients []profile.User // To, Cc and Bcc; on MM4, the envelope's
	ID         string         // from the confirmation, or from the mail
	Original   *MM            // what a forward request referred to
	History    []Hop          // the earlier senders of a forwarded MM, the first one first
	Forwards   uint64

	Confirmation *Event   // the submit or forward response, or the MM4_forward.RES that the relay sent
	Routed       []*Event // the MM4_forward.REQs that the relay sent for it
	Reports      []*Event // what came in about it, to be passed on: m-read-rec-ind, and reports on MM4
	Deliveries   []*Delivery
	Replacement  *Event // the latest request by which its VASP has changed Headers and Content

	transaction string // of its request on MM1

	// IsAltered says that the network has asked for changes to it, so that it is not to come out as it went in.
	// It is then held only to its encoding, which compares it with nothing.
	IsAltered bool
}

// A Hop is one earlier sending of a forwarded MM.
type Hop struct {
	Sender profile.User
	Times  []time.Time // as MM.Times
	Hidden bool
}

// IsHidden reports whether the sender asked to be hidden.
func (m *MM) IsHidden() bool {
	visibility, _ := mms.SenderVisibility.Get(m.Headers)
	return visibility == mms.Hide
}

// Asks reports whether the sender asked for a delivery or read report.
func (m *MM) Asks(report mms.BoolKey) bool {
	yes, _ := report.Get(m.Headers)
	return yes
}

// Times returns the dates that the MM may bear: any that its sender gave and, on MM1, when the relay got it.
func (m *MM) Times() []time.Time {
	date, given := mms.Date.Get(m.Headers)
	switch {
	case !given:
		return []time.Time{m.Origin.At}
	case m.Origin.IsMail():
		return []time.Time{date}
	}
	return []time.Time{date, m.Origin.At}
}

// IsFor reports whether the user is one of its recipients.
func (m *MM) IsFor(user profile.User) bool {
	return slices.ContainsFunc(m.Recipients, func(r profile.User) bool { return r.Is(user.Public) })
}

// DeliveryTo returns the delivery to a user who has been notified of it, or nil.
func (m *MM) DeliveryTo(user profile.User) *Delivery {
	return find(m.Deliveries, func(d *Delivery) bool { return d.To.Is(user.Public) })
}

// A Delivery is an MM on its way to one UA, from the first notification on.
type Delivery struct {
	MM      *MM // nil unless the relay was seen to get it
	To      profile.User
	Notices []*Event // the notification, and each repeat

	Response        *Event // the latest m-notifyresp-ind
	Fetch           *Event // the latest GET
	Retrieval       *Event // the latest response that gave the MM
	Acknowledgement *Event
	Forward         *Event // the latest m-forward-req
}

// Notice returns the first notification.
func (d *Delivery) Notice() *Event { return d.Notices[0] }

// Transaction returns the id of the notification.
func (d *Delivery) Transaction() string { return transactionOf(d.Notice()) }

// Location returns the notification's X-Mms-Content-Location, which a forward request repeats.
func (d *Delivery) Location() string {
	location, _ := mms.ContentLocation.Get(d.Notice().PDU)
	return location
}

// URL returns where the MM is to be fetched, or "" if the notification holds it or names no place.
func (d *Delivery) URL() string {
	reference, _ := d.Notice().Payload.Reference()
	if url := cmp.Or(reference, d.Location()); !d.IsDirect() && !strings.HasPrefix(strings.ToLower(url), "cid:") {
		return url
	}
	return ""
}

// IsDirect reports whether the notification holds the MM.
func (d *Delivery) IsDirect() bool { return d.Notice().Content != nil }

// Expiry returns until when the notification says that the MM is kept.
func (d *Delivery) Expiry() (time.Time, bool) {
	expiry, stated := mms.Expiry.Get(d.Notice().PDU)
	return expiry.Resolve(d.Notice().At), stated
}

// Outcome returns what the UA has last said or done about the MM, or 0.
func (d *Delivery) Outcome() mms.StatusCode {
	switch {
	case d.Forward != nil:
		return mms.StatusForwarded
	case d.Acknowledgement != nil:
		return mms.StatusRetrieved
	case d.Response == nil:
		return 0
	}
	status, _ := mms.Status.Get(d.Response.PDU)
	return status
}

func transactionOf(e *Event) string {
	id, _ := mms.TransactionID.Get(e.PDU)
	return id
}

func messageIDOf(e *Event) string {
	id, _ := mms.MessageID.Get(e.PDU)
	return id
}

// find returns the first item that matches the first test that any matches, or nil.
// Later tests are fallbacks, so that a message with one wrong field is still judged in its context.
func find[T any](items []*T, tests ...func(*T) bool) *T {
	for _, test := range tests {
		if at := slices.IndexFunc(items, test); at >= 0 {
			return items[at]
		}
	}
	return nil
}

// latest is find from the end.
func latest[T any](items []*T, tests ...func(*T) bool) *T {
	items = slices.Clone(items)
	slices.Reverse(items)
	return find(items, tests...)
}
