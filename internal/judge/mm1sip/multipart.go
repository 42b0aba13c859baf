package mm1sip

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// The checks here are on the two-part body of a submission or a notification.

// sizeLimit is that of RFC 3428 8, and mtuMargin how far a larger request must stay below a known MTU.
const sizeLimit, mtuMargin = 1300, 200

func isReference(e *flow.Event) bool {
	_, refers := e.Payload.Reference()
	return refers
}

// ifInline and ifReference apply a check to one of the two forms that the other part can take.
func ifInline(check func(*flow.Event) result) func(*flow.Event) result {
	return onOtherPart(false, "the content is not in the MESSAGE", check)
}

func ifReference(check func(*flow.Event) result) func(*flow.Event) result {
	return onOtherPart(true, "the content is in the MESSAGE", check)
}

func onOtherPart(reference bool, unused string, check func(*flow.Event) result) func(*flow.Event) result {
	return func(e *flow.Event) result {
		switch {
		case e.Payload.Content == nil && e.ToRelay:
			return rules.Unclear("there is no second part").Because("MM1SIP-3.2.3.1.1-3")
		case e.Payload.Content == nil:
			return rules.Unclear("there is no second part").Because("MM1SIP-3.2.4.3-9")
		case isReference(e) != reference:
			return rules.NotUsed("%s", unused)
		}
		return check(e)
	}
}

func wellFormedMultipart(e *flow.Event) result {
	switch p := e.Payload; {
	case !p.Type.IsMultipart():
		return rules.Wrong(e.SIP.Field("Content-Type")).Breach("Content-Type: %s", e.SIP.Get("Content-Type"))
	case len(p.Problems) > 0:
		return inBody(e, p.Problems[0]).Breach("in the body, %s", p.Problems[0].Text())
	}
	return rules.OK()
}

// typeOf returns the Content-Type of the body or of one of its parts.
func typeOf(e *flow.Event, part mime.Entity) fault.Field {
	return e.SIP.InBody(part.Field("Content-Type"))
}

func inBody(e *flow.Event, problem fault.Problem) rules.Suspect {
	problem.Field = e.SIP.InBody(problem.Field)
	return rules.Like(problem)
}

// wellFormedRelated follows RFC 2387 3.
func wellFormedRelated(e *flow.Event) result {
	t := e.Payload.Type
	start := strings.Trim(t.Param("start"), "<>")
	switch r := wellFormedMultipart(e); {
	case !r.Holds():
		return r
	case t.Media != "multipart/related":
		return rules.Wrong(e.SIP.Field("Content-Type")).Breach("Content-Type: %s", e.SIP.Get("Content-Type"))
	case t.Param("type") == "":
		return rules.Malformed(e.SIP.Field("Content-Type")).Breach("a multipart/related with no type parameter")
	case start != "" && !slices.ContainsFunc(e.Payload.Parts, func(part mime.Entity) bool { return sameContentID(part.ID(), start) }):
		return rules.Wrong(e.SIP.Field("Content-Type")).Breach("start=%q, which is the Content-ID of no part", t.Param("start"))
	}
	return rules.OK()
}

// sameContentID ignores a "cid:" prefix, which the example of A.1 has.
func sameContentID(a, b string) bool {
	return a != "" && strings.TrimPrefix(a, "cid:") == strings.TrimPrefix(b, "cid:")
}

func twoParts(e *flow.Event) result {
	return rules.Wrong(e.SIP.BodyField()).Unless(len(e.Payload.Parts) == 2, "%d parts", max(1, len(e.Payload.Parts)))
}

func withinLimit(e *flow.Event) result {
	size := len(e.Data)
	switch {
	case e.Payload.Content == nil || isReference(e) || size <= sizeLimit || size <= e.Profile.Parameters.PathMTU-mtuMargin:
		return rules.OK()
	case e.IsStream():
		return rules.Note("a MESSAGE above %d bytes holds the content, which is right only if no later hop uses UDP", sizeLimit)
	}
	return rules.Forbidden(e.SIP.InBody(e.Payload.Content.WholeField())).Breach("%d bytes over UDP", size)
}

// holdsContent compares the other part with what was to be sent.
func holdsContent(want, got *payload.Content) result {
	if r := flow.Carries(want, got); r.Outcome != rules.Met {
		return r
	}
	return flow.KeepsTypes(want, got)
}

func externalBody(e *flow.Event) result {
	return rules.Wrong(typeOf(e, *e.Payload.Content)).Due(payload.ExternalType).Unless(e.Payload.Content.Type().Media == payload.ExternalType, "Content-Type: %s", e.Payload.Content.Get("Content-Type"))
}

func givesURL(e *flow.Event) result {
	t := e.Payload.Content.Type()
	switch url, _ := e.Payload.Reference(); {
	case url == "":
		return rules.Malformed(typeOf(e, *e.Payload.Content)).Breach("no URL in Content-Type: %s, or in the part's body", e.Payload.Content.Get("Content-Type"))
	case t.Param("url") == "" && t.Param("uri") == "":
		return rules.Note("the URL is in the part's body, not in a parameter as RFC 4483 has it")
	}
	return rules.OK()
}
