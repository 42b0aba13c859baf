package mm1sip

import (
	stdmime "mime"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// notificationRules are those on the relay's notification MESSAGE: 3.2.4.1 to 3.2.4.3, with Table 10.
func notificationRules() []flowRule {
	return rules.When(inMessage(mms.NotificationInd),
		rules.New("MM1SIP-3.2.4.1-1", "the notification holds the MM", ifInline(func(e *flow.Event) result { return holdsMM(e, flow.Carries) })),
		rules.New("MM1SIP-3.2.4.1-2", "a MESSAGE that holds the content is within the size limit of RFC 3428", withinLimit),
		rules.New("MM1SIP-3.2.4.2-1", "an indirect notification states the size of the MM", ifReference(statesSize)),
		rules.New("MM1SIP-3.2.4.3-2", "its SIP From is the notification's From, as a tel or SIP URI", mapsFrom),
		rules.New("MM1SIP-3.2.4.3-4", "its SIP From is anonymous if the notification has no From", mapsNoFrom),
		rules.New("MM1SIP-3.2.4.3-5", "its SIP Subject is the notification's Subject", mapsSubject),
		rules.New("MM1SIP-3.2.4.3-6", "its SIP Expires is the notification's X-Mms-Expiry in seconds", mapsExpiry),
		rules.New("MM1SIP-3.2.4.3-7", "its SIP Date is the time of sending", dated),
		rules.New("MM1SIP-3.2.4.3-8", "its Reply-To gives a URL for the response", givesReplyTo),
		rules.New("MM1SIP-3.2.4.3-9", "its body is a well-formed multipart with two parts", func(e *flow.Event) result {
			if r := wellFormedMultipart(e); !r.Holds() {
				return r
			}
			return twoParts(e)
		}),
		rules.New("MM1SIP-3.2.4.3-11", onePDUPart, typedPDU),
		rules.New("MM1SIP-3.2.4.3-12", "that part is a valid m-notification-ind", validPDU),
		rules.New("MM1SIP-3.2.4.3-13", "its X-Mms-Content-Location is the cid: URL of the other part", refersToOtherPart),
		rules.New("MM1SIP-3.2.4.3-14", "content in the other part has its true Content-Type", ifInline(func(e *flow.Event) result { return holdsMM(e, holdsContent) })),
		rules.New("MM1SIP-3.2.4.3-15", "a reference in the other part has the type message/external-body", ifReference(externalBody)),
		rules.New("MM1SIP-3.2.4.3-16", "a reference gives the URL of the MM", ifReference(func(e *flow.Event) result { return e.Partly(givesURL(e)) })))
}

func holdsMM(e *flow.Event, compare func(want, got *payload.Content) result) result {
	if e.MM == nil {
		return result{}
	}
	return compare(e.MM.Content, e.Content)
}

func statesSize(e *flow.Event) result {
	_, stated := mms.MessageSize.Get(e.PDU)
	return rules.Malformed(e.PDUField(mms.MessageSize.Field())).Unless(stated, "%s", flow.Describe(e.PDU, mms.MessageSize.Field()))
}

// mapsFrom compares only the number or the mailbox, as no clause says how to convert an address.
func mapsFrom(e *flow.Event) result {
	from, stated := mms.From.Get(e.PDU)
	identities, uri := profile.Identities(from.String()), e.SIP.AddressURI("From")
	if !stated || len(identities) == 0 {
		return rules.NotUsed("the notification has no From that a URI could stand for")
	}
	// A relay may know the number's owner by a SIP URI of hers.
	same := profile.User{Aliases: identities}.Has(uri.String()) || e.UserAt(from.String()).Is(uri)
	if _, known := e.Profile.FindUser(uri); !same && e.Lacks(trace.Context) && uri.IsSIP() && !known {
		return rules.Lacks("a profile that has the sender")
	}
	return rules.Wrong(e.SIP.Field("From")).Due(from.String()).Unless(same && (uri.IsSIP() || uri.Scheme == "tel"), "From: %s, where the PDU has %s", e.SIP.Get("From"), from)
}

func mapsNoFrom(e *flow.Event) result {
	if e.PDU.Has(mms.From.Field()) {
		return rules.NotUsed("the notification has a From")
	}
	return rules.Wrong(e.SIP.Field("From")).Unless(strings.Contains(strings.ToLower(e.SIP.AddressURI("From").User), "anonymous"), "From: %s", e.SIP.Get("From"))
}

func mapsSubject(e *flow.Event) result {
	want, _ := mms.Subject.Get(e.PDU)
	if strings.TrimSpace(want) == "" {
		return rules.NotUsed("the notification has no Subject")
	}
	if !e.SIP.Has("Subject") {
		return rules.Missing("Subject").Due(want).Breach("no Subject header, where the PDU has %q", want)
	}
	got := e.SIP.Get("Subject")
	decoded, err := new(stdmime.WordDecoder).DecodeHeader(got)
	same := func(text string) bool { return slices.Equal(strings.Fields(text), strings.Fields(want)) }
	if err != nil && !same(got) {
		return rules.Unclear("Subject: %s, which cannot be decoded: %v", got, err)
	}
	return rules.Wrong(e.SIP.Field("Subject")).Due(want).Unless(same(got) || same(decoded), "Subject: %s, where the PDU has %q", got, want)
}

// expirySlack lets the two values be worked out at different moments, as when the PDU was made for an earlier attempt.
const expirySlack = time.Minute

func mapsExpiry(e *flow.Event) result {
	expiry, stated := mms.Expiry.Get(e.PDU)
	seconds, given := e.SIP.Number("Expires")
	if !stated {
		return rules.Unclear("the notification gives no expiry").Because("MM1SIP-3.2.4.3-12")
	}
	if !given {
		return rules.Malformed(e.SIP.Field("Expires")).Breach("no Expires header with a number")
	}
	slack := expirySlack
	if expiry.Absolute {
		slack = flow.ClockSkew
	}
	if e.Delivery != nil {
		slack += e.At.Sub(e.Delivery.Notice().At)
	}
	off := expiry.Resolve(e.At).Sub(mms.Time{Seconds: uint64(seconds)}.Resolve(e.At)).Abs()
	if e.Lacks(trace.Context) && (off > slack || expiry.Absolute) {
		return rules.Lacks("the times at which the notification was first and last sent")
	}
	return rules.Wrong(e.SIP.Field("Expires")).Unless(off <= slack, "Expires: %d, where the PDU has X-Mms-Expiry: %s", seconds, expiry)
}

func dated(e *flow.Event) result {
	date, err := time.Parse(time.RFC1123, strings.Join(strings.Fields(e.SIP.Get("Date")), " "))
	if !e.SIP.Has("Date") {
		return rules.Missing("Date").Breach("no Date header")
	}
	return e.Partly(rules.Wrong(e.SIP.Field("Date")).Unless(err == nil && (e.MM == nil || flow.Near(date, e.At)), "Date: %s", e.SIP.Get("Date")))
}

func givesReplyTo(e *flow.Event) result {
	if !e.SIP.Has("Reply-To") {
		return rules.Missing("Reply-To").Breach("no Reply-To header")
	}
	address, err := sip.ParseAddress(e.SIP.Get("Reply-To"))
	return rules.Malformed(e.SIP.Field("Reply-To")).Unless(err == nil && address.URI.Scheme != "", "Reply-To: %s", e.SIP.Get("Reply-To"))
}

func refersToOtherPart(e *flow.Event) result {
	location, stated := mms.ContentLocation.Get(e.PDU)
	if !stated || e.Payload.Content == nil {
		return rules.Unclear("there is no location, or no second part").Because("MM1SIP-3.2.4.3-12")
	}
	scheme, escaped, _ := strings.Cut(location, ":")
	id, _ := url.PathUnescape(strings.Trim(escaped, "<>"))
	matches := slices.ContainsFunc(e.Payload.ContentIDs(), func(own string) bool { return sameContentID(own, id) })
	return rules.Wrong(e.PDUField(mms.ContentLocation.Field())).Unless(strings.EqualFold(scheme, "cid") && matches, "%s, where the other part has the Content-ID %q", location, e.Payload.ContentIDs()[0])
}
