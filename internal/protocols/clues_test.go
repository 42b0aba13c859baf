package protocols_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/protocols"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
)

func cluesOf(protocol trace.Protocol, lines ...string) trace.Clues {
	r := &trace.Record{Protocol: protocol, Data: []byte(strings.Join(lines, "\r\n") + "\r\n")}
	protocols.All().Formats().Read(r)
	return r.Clues(&profile.Profile{Domain: "h"})
}

func usersIn(c trace.Clues) (users []string) {
	for _, uri := range c.Parties {
		users = append(users, uri.User)
	}
	return users
}

func TestASIPRequestIsItsRecipientsBeforeItsSenders(t *testing.T) {
	c := cluesOf(siptrace.Protocol, "MESSAGE sip:contact@h SIP/2.0", "From: <sip:alice@h>;tag=1", "To: <sip:bob@h>", "Call-ID: 7", "")
	if !slices.Equal(usersIn(c), []string{"bob", "contact", "alice"}) || !slices.Equal(c.Ties, []trace.Tie{{Kind: trace.ByCall, Value: "7"}}) {
		t.Errorf("got %+v", c)
	}
	if c := cluesOf(siptrace.Protocol, "no SIP at all"); !c.IsGarbage {
		t.Errorf("garbage gives %+v", c)
	}
}

func TestAnInviteAndItsChunksShareATie(t *testing.T) {
	invite := cluesOf(siptrace.Protocol, "INVITE sip:bob@h SIP/2.0", "", "v=0", "a=path:msrp://h:2855/s1;tcp")
	chunk := cluesOf(msrptrace.Protocol, "MSRP abcd SEND", "To-Path: msrp://h:2855/s1;tcp", "From-Path: msrp://h:9/s2;tcp", "-------abcd$")
	if !slices.ContainsFunc(chunk.Ties, func(tie trace.Tie) bool { return slices.Contains(invite.Ties, tie) }) {
		t.Errorf("%v and %v", invite.Ties, chunk.Ties)
	}
}

func TestAFetchIsTiedByItsURLAndItsResponseOnlyByItsConnection(t *testing.T) {
	if c := cluesOf(httptrace.Protocol, "GET /mm/1?x=2 HTTP/1.1", "Host: h", ""); !slices.Contains(c.Ties, trace.Tie{Kind: trace.ByURL, Value: "/mm/1?x=2"}) || c.IsReply {
		t.Errorf("the request gives %+v", c)
	}
	if c := cluesOf(httptrace.Protocol, "HTTP/1.1 204 No Content", ""); !c.IsReply || len(c.Ties) > 0 {
		t.Errorf("the response gives %+v", c)
	}
}

func TestAResponseOnMM4IsKnownByItsIdentifiers(t *testing.T) {
	for kind, isBetweenSystems := range map[string]bool{"MM4_forward.REQ": false, "MM4_forward.RES": true} {
		c := cluesOf(mailtrace.Protocol, "X-Mms-Message-Type: "+kind, `X-Mms-Transaction-ID: "T1"`, `X-Mms-Message-ID: "M1"`, "To: bob@h", "")
		if !slices.Equal(c.IDs, []string{"T1", "M1"}) || c.BetweenSystems != isBetweenSystems {
			t.Errorf("%s gives %+v", kind, c)
		}
	}
}
