package session

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

// answerRules are those on a receiver's 200 to an INVITE (7.3.1.1).
func answerRules() []rule {
	accepts := func(e *Event) bool { return e.Accepts(sip.INVITE) }
	selects := func(e *Event) bool {
		return e.Answers(sip.INVITE) && !e.Within && e.Asked != nil && slices.ContainsFunc(e.Asked.transfers(), func(s sdp.Stream) bool {
			_, found := s.File()
			return found
		})
	}
	return slices.Concat(
		rules.When(by(catalog.PushReceiver, selects),
			rules.New("PUSH-7.3.1.1-5", "its answer shows which of the files it takes", answersFiles)),
		rules.When(by(catalog.PushReceiver, func(e *Event) bool { return accepts(e) || e.isBare() }),
			rules.New("PUSH-7.3.1.1-6", "its answer is valid SDP, with an m= line for each one offered", validAnswer),
			rules.New("PUSH-7.3.1.1-7", "each stream that it accepts is valid for MSRP", eachStream(validStream)),
			rules.New("PUSH-7.3.1.1-8", "each stream that it accepts is recvonly", flows(sdp.RecvOnly)),
			rules.New("PUSH-7.3.1.1-9", "its answer has a=max-size", eachStream(hasMaxSize)),
			rules.New("PUSH-7.3.1.3-1", "the a=path of its answer leads through a relay", eachStream(hasRelay)),
			rules.New("PUSH-10.1-7", "each stream that it accepts is MSRP over TLS", eachStream(secured))),
		rules.When(by(catalog.PushReceiver, func(e *Event) bool { return accepts(e) && !e.Within }),
			rules.New("PUSH-7.3.1.1-10", "its 200 names an application in Accept-Contact", answersWithApplication),
			rules.New("PUSH-7.3.1.1-11", "its 200 is well-formed, and keeps Via and Record-Route", returnsThroughCore),
			rules.New("PUSH-7.3.1.1-12", "its 200 lists timer in Require", requiresTimer),
			rules.New("PUSH-7.3.1.1-13", "its 200 has a Session-Expires that suits the INVITE", grantsTimer),
			rules.New("PUSH-7.3.1.1-16", "its 200 lists the methods of a session in Allow", allows)),
		rules.When(by(catalog.PushReceiver, func(e *Event) bool { return accepts(e) && e.Within }),
			rules.New("PUSH-7.3.1.1-14", "its 200 to a re-INVITE has Session-Expires", hasTimer)))
}

func answersFiles(e *Event) result {
	switch {
	case e.SIP.Status == 400:
		return rules.Wrong(e.StartField()).Breach("400 %s, to a valid offer", e.SIP.Reason)
	case !e.SIP.IsSuccess():
		return rules.Note("it takes none of the files: %d %s", e.SIP.Status, e.SIP.Reason)
	case e.SDP == nil || len(e.SDP.Streams) != len(e.Asked.SDP.Streams):
		return rules.Wrong(e.sdpField()).Breach("the answer has no m= line for each of the %d files", len(e.Asked.SDP.Streams))
	}
	var results []result
	for i, answered := range e.SDP.Streams {
		offered := e.Asked.SDP.Streams[i]
		want, _ := offered.File()
		got, mirrored := answered.File()
		switch id := answered.Get("file-transfer-id"); {
		case id != "" && id != offered.Get("file-transfer-id"), got.Name != "" && got.Name != want.Name, got.Size != 0 && got.Size != want.Size:
			return rules.Wrong(answered.FieldOf("a=file-selector").Or(answered.FieldOf("a=file-transfer-id"))).Breach("m= line %d of the answer describes another file than that of the offer", i+1)
		case !mirrored || id == "":
			results = append(results, rules.Note("the answer does not repeat a=file-selector and a=file-transfer-id, as RFC 5547 asks"))
		}
	}
	return rules.Worst(append(results, rules.OK())...)
}

func validAnswer(e *Event) result {
	r := validSDP(e)
	if !r.Holds() || e.Asked == nil || e.Asked.SDP == nil {
		return r
	}
	offer := e.Asked.SDP.Streams
	if len(e.SDP.Streams) != len(offer) {
		return rules.Wrong(e.sdpField()).Breach("%d m= lines for the %d offered", len(e.SDP.Streams), len(offer))
	}
	for i, s := range e.SDP.Streams {
		switch {
		case !strings.EqualFold(s.Media, offer[i].Media):
			return rules.Wrong(s.FieldOf("m=")).Due(offer[i].Media).Breach("m= line %d is %s, and was offered as %s", i+1, s.Media, offer[i].Media)
		case s.IsOpen() && !offer[i].IsOpen():
			return rules.Wrong(s.FieldOf("m=")).Breach("m= line %d was offered with port 0, and has port %d (RFC 3264 8.2)", i+1, s.Port)
		}
	}
	return r
}

func hasMaxSize(s sdp.Stream) result {
	value, found := s.Attribute("max-size")
	if !found {
		return rules.NotUsed("the answer has no a=max-size")
	}
	_, err := strconv.ParseUint(value, 10, 64)
	return rules.Malformed(s.FieldOf("a=max-size")).Unless(err == nil, "a=max-size:%s", value)
}

func answersWithApplication(e *Event) result {
	if len(sippush.Targets(e.SIP)) == 0 {
		return rules.NotUsed("the 200 names no application in Accept-Contact")
	}
	return rules.OK()
}

func returnsThroughCore(e *Event) result {
	r := rules.Worst(echoes(e), hasContact(e))
	if e.Asked == nil {
		return r
	}
	return rules.Worst(r, keepsVia(e), rules.Wrong(e.SIP.Field("Record-Route")).Unless(sameRoute(e.SIP.Addresses("Record-Route"), e.Asked.SIP.Addresses("Record-Route")),
		"Record-Route is %q, and was %q", e.SIP.List("Record-Route"), e.Asked.SIP.List("Record-Route")))
}

func requiresTimer(e *Event) result {
	switch required := e.SIP.Lists("Require", "timer"); {
	case required:
		return rules.OK()
	case e.Asked == nil:
		return rules.Lacks("the INVITE")
	case !e.Asked.SIP.Lists("Supported", "timer"):
		return result{}
	}
	return rules.Wrong(e.SIP.Field("Require")).Due("timer").Breach("Require is %q", e.SIP.List("Require"))
}

func hasTimer(e *Event) result {
	timer, err := e.SIP.Timer("Session-Expires")
	return rules.Malformed(e.SIP.Field("Session-Expires")).Unless(err == nil && timer.Seconds > 0, "Session-Expires is %q", e.SIP.Get("Session-Expires"))
}

func grantsTimer(e *Event) result {
	got, _ := e.SIP.Timer("Session-Expires") // hasTimer judges its form
	var asked, least sip.Timer
	if e.Asked != nil {
		asked, _ = e.Asked.SIP.Timer("Session-Expires")
		least, _ = e.Asked.SIP.Timer("Min-SE")
	}
	floor := max(least.Seconds, sip.MinSessionInterval)
	return rules.Worst(hasTimer(e),
		rules.Malformed(e.SIP.Field("Session-Expires")).Unless(got.Refresher == "uac" || got.Refresher == "uas", "Session-Expires: %s names no refresher", e.SIP.Get("Session-Expires")),
		rules.Wrong(e.SIP.Field("Session-Expires")).Unless(asked.Refresher == "" || got.Refresher == asked.Refresher, "the refresher is %s, and the INVITE chose %s", got.Refresher, asked.Refresher),
		rules.Wrong(e.SIP.Field("Session-Expires")).Unless(asked.Seconds == 0 || got.Seconds <= asked.Seconds, "%d s for the %d s asked for", got.Seconds, asked.Seconds),
		rules.Wrong(e.SIP.Field("Session-Expires")).Unless(got.Seconds >= floor, "%d s, which is less than the least of %d s", got.Seconds, floor))
}
