package mm7steps

import (
	"fmt"
	"net/http"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	mm7rules "github.com/mmspec/mmspec/internal/judge/mm7"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab/mm7lab"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/transport/mm7net"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

// withReply runs a step on the SUT's response to the peer's latest request.
func (c call) withReply(judge func(*flow.Event) result) result {
	request := c.MMs().Latest(isPeersCall)
	if request == nil {
		return rules.Unclear("no MM7 request has been sent")
	}
	e := c.MMs().Latest(func(e *flow.Event) bool { return e.Request == request })
	switch {
	case e == nil:
		if err := mm7lab.Probe(c.Ctx, c.Session.Lab); err != nil {
			return rules.Unclear("%v", err)
		}
		return steps.ShownBy(request, rules.NoMessage("HTTP response").Breach("no HTTP response: %v", c.Problem)).Because(c.Cause)
	case e.At.Sub(request.At) > c.AnswerTime():
		return steps.ShownBy(request, rules.Untimely().Breach("no HTTP response within %s", c.AnswerTime())).Because(c.Cause)
	case e.MM7 != nil && e.MM7.Unreadable && e.MM7.Status() == 0:
		return steps.ShownBy(e, mm7rules.Unreadable(e))
	}
	return steps.ShownBy(e, judge(e)).Because(c.Cause)
}

// withAdmission is withReply for a step that means nothing if the SUT does not know the peer at all.
func (c call) withAdmission(judge func(*flow.Event) result) result {
	return c.withReply(func(e *flow.Event) result {
		if e.Status() == http.StatusUnauthorized {
			return misconfigured(e)
		}
		return judge(e)
	})
}

func misconfigured(e *flow.Event) result {
	return rules.Unclear("%s; check the names, passwords and version under mm7 in the profile", describeReply(e))
}

func describeReply(e *flow.Event) string {
	switch {
	case e.MM7 == nil:
		return e.Name() + ", with no SOAP"
	case e.MM7.Status() == 0:
		return fmt.Sprintf("HTTP %d and %s, with no status", e.Status(), e.Name())
	}
	return fmt.Sprintf("%s, status %d %s", e.Name(), e.MM7.Status(), e.MM7.Get("StatusText"))
}

func (c call) acceptsCall(e *flow.Event) result {
	switch code := e.MM7.Status(); {
	case code.IsSuccess():
		return rules.OK()
	case e.Status() == http.StatusUnauthorized, e.Status() == http.StatusForbidden,
		slices.Contains([]mm7.Code{mm7.OperationRestricted, mm7.ImproperID, mm7.UnsupportedVersion, mm7.ServiceDenied}, code):
		return misconfigured(e)
	case code == mm7.NoMultipleAddresses && len(e.Request.MM7.Recipients()) > 1:
		return rules.NotUsed("the relay takes one recipient at a time")
	case code == 0 && e.IsSuccess() && !e.MM7.IsError():
		// The rules on the response say what it lacks.
		return rules.Unclear("%s", describeReply(e))
	case code != 0 && e.Request.IsMM7(mm7.DeliverReq) && c.Profile.MM7.Keyword == "":
		return rules.Skip("%s; the VASP may not know what the MM asks of it, and the profile lacks mm7.keyword", describeReply(e))
	}
	return wrongReply(e).Breach("%s", describeReply(e))
}

// refusesCall does not pass a refusal that is plainly for another reason than the scenario's.
func (c call) refusesCall(e *flow.Event) result {
	turnedAway := e.Status() == http.StatusUnauthorized || e.Status() == http.StatusForbidden
	switch code := e.MM7.Status(); {
	case code.IsSuccess():
		return wrongReply(e).Breach("%s", describeReply(e))
	case turnedAway && c.quirk.SpoilsLogin():
		return rules.OK()
	case e.Status() == http.StatusUnauthorized, code == mm7.UnsupportedVersion, code == mm7.UnsupportedOperation && c.quirk != mm7net.UnknownType:
		return misconfigured(e)
	case code == mm7.NotPossible && e.Request.MM != nil:
		return rules.Skip("%s, so it was too late for any VASP", describeReply(e))
	case code != 0 || e.MM7.IsError():
		return rules.OK()
	case e.IsSuccess():
		return rules.Unclear("%s", describeReply(e))
	}
	return wrongReply(e).Doubt("%s", describeReply(e))
}

// wrongReply suspects the field that describeReply quotes.
func wrongReply(e *flow.Event) rules.Suspect {
	switch {
	case e.MM7 != nil:
		return rules.Wrong(e.ElementField("StatusCode"))
	case e.IsSuccess():
		return rules.Missing("SOAP envelope")
	}
	return rules.Wrong(e.StartField())
}
