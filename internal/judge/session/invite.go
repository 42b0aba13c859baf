package session

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

// inviteRules are those on a sender's INVITE and its offers (7.3.2.1).
func inviteRules() []rule {
	offers := func(e *Event) bool { return e.isBare() || e.Invites() || e.Refreshes() && e.SDP != nil }
	return slices.Concat(
		rules.When(by(catalog.PushSender, (*Event).Invites),
			rules.New("PUSH-7.3.2.1-1", "its INVITE is well-formed, with a Contact", validInvite),
			rules.New("PUSH-7.3.2.1-3", "its INVITE names the application in Accept-Contact", namesApplication),
			rules.New("PUSH-7.3.2.1-4", "its INVITE lists the methods of a session in Allow", allows),
			rules.New("PUSH-7.3.2.1-5", "its INVITE lists timer in Supported", supportsTimer),
			rules.New("PUSH-7.3.2.1-6", "its INVITE has Session-Expires with refresher=uac", asksToRefresh),
			rules.New("PUSH-7.3.2.1-7", "the Request-URI of its INVITE names the receiver", namesReceiver),
			rules.New("PUSH-7.3.2.1-13", "the Request-URI of its INVITE is the terminal's GRUU", namesTerminal)),
		rules.When(by(catalog.PushSender, offers),
			rules.New("PUSH-7.3.2.1-8", "its offer is valid SDP", validOffer),
			rules.New("PUSH-7.3.2.1-9", "each stream of its offer is valid for MSRP", offersMSRP),
			rules.New("PUSH-7.3.2.1-10", "each stream of its offer is sendonly", flows(sdp.SendOnly)),
			rules.New("PUSH-7.3.2.1-11", "its offer describes the file with a=file-selector", eachStream(describesFile)),
			rules.New("PUSH-7.3.2.4-1", "the a=path of its offer leads through a relay", eachStream(hasRelay)),
			rules.New("PUSH-10.1-6", "each stream of its offer is MSRP over TLS", eachStream(secured))))
}

func validInvite(e *Event) result {
	return rules.Worst(wellFormed(e), hasContact(e), rules.Malformed(e.SIP.Field("From")).Unless(e.SIP.Tag("From") != "", "From has no tag"))
}

func namesApplication(e *Event) result {
	targets, order := sippush.Targets(e.SIP), e.Order(hook.Push)
	if len(targets) == 0 {
		return rules.NotUsed("the INVITE names no application")
	}
	if order != nil {
		for _, wanted := range order.Applications {
			if _, found := sippush.Find(targets, wanted); !found {
				return rules.Wrong(e.SIP.Field("Accept-Contact")).Due(wanted).Breach("it names %q, and the push is for %q", targets, wanted)
			}
		}
	}
	return rules.OK()
}

// allows asks for the methods that every party to a session must take.
func allows(e *Event) result {
	for _, method := range []string{sip.INVITE, sip.ACK, sip.BYE} {
		if !e.SIP.Lists("Allow", method) {
			return rules.Wrong(e.SIP.Field("Allow")).Breach("Allow is %q, without %s", e.SIP.List("Allow"), method)
		}
	}
	return rules.OK()
}

func supportsTimer(e *Event) result {
	return rules.Wrong(e.SIP.Field("Supported")).Due("timer").Unless(e.SIP.Lists("Supported", "timer"), "Supported is %q", e.SIP.List("Supported"))
}

func asksToRefresh(e *Event) result {
	timer, err := e.SIP.Timer("Session-Expires")
	return rules.Wrong(e.SIP.Field("Session-Expires")).Unless(err == nil && timer.Refresher == "uac" && timer.Seconds >= sip.MinSessionInterval, "Session-Expires is %q", e.SIP.Get("Session-Expires"))
}

func namesReceiver(e *Event) result {
	uri, order := e.SIP.RequestURI(), e.Order(hook.Push)
	if order == nil {
		return rules.Lacks("the push that the sender was asked for")
	}
	// A temporary GRUU does not show whose it is.
	return rules.Wrong(e.SIP.URIField()).Due(order.User).Unless(e.User.Is(uri) || uri.Params.Has("gr") && uri.Params.Get("gr") == "", "the Request-URI is %s, and the push is for %s", e.SIP.URI, order.User)
}

func namesTerminal(e *Event) result {
	uri, order := e.SIP.RequestURI(), e.Order(hook.Push)
	if !uri.Params.Has("gr") {
		return rules.NotUsed("the Request-URI is no GRUU")
	}
	if order == nil || order.Terminal == "" {
		return rules.OK()
	}
	wanted, _ := sip.ParseURI(order.Terminal) // the harness wrote it
	return rules.Wrong(e.SIP.URIField()).Due(order.Terminal).Unless(sameURI(uri, wanted) || uri.Params.Get("gr") == "", "the Request-URI is %s, and the terminal %s", e.SIP.URI, order.Terminal)
}

func validOffer(e *Event) result {
	r := validSDP(e)
	if !r.Holds() || e.Call == nil || !e.Within || e.Call.Invite.SDP == nil {
		return r
	}
	before := len(e.Call.Invite.SDP.Streams)
	return rules.Worst(r, rules.Wrong(e.sdpField()).Unless(len(e.SDP.Streams) >= before, "%d m= lines, where the first offer had %d (RFC 3264 8)", len(e.SDP.Streams), before))
}

func offersMSRP(e *Event) result {
	if e.Invites() && e.SDP != nil && len(e.SDP.Streams) > 0 && len(e.transfers()) == 0 {
		return rules.Wrong(e.SDP.Streams[0].FieldOf("m=")).Breach("the offer has no open stream of MSRP")
	}
	return eachStream(validStream)(e)
}

func describesFile(s sdp.Stream) result {
	value, found := s.Attribute("file-selector")
	switch _, err := sdp.ParseFile(value); {
	case !found:
		return rules.NotUsed("the offer has no a=file-selector")
	case err != nil:
		return rules.Note("a=file-selector does not follow RFC 5547, which is later than SIP Push: %v", err)
	case s.Get("file-transfer-id") == "":
		return rules.Note("there is no a=file-transfer-id, which RFC 5547 asks for")
	}
	return rules.OK()
}
