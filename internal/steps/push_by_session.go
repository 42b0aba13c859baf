package steps

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/hook"
)

// receiverSessionSteps try in session mode what SIP Push asks of a receiver in either mode.
func receiverSessionSteps() []step {
	accepts := func(c call, offer sessionOffer) result {
		return inTurn(func() result { return c.invite(c.user(0), offer) }, func() result { return given(c.sessionAccepted(), acceptsSession) })
	}
	return []step{
		{"{user} has accepted a session for a list that ends with the last application", func(c call) result {
			last, _ := c.application(int64(len(c.profile.Push.Apps()))) // there is always one
			list := append([]string{"x-mmspec.other"}, last...)
			r := accepts(c, sessionOffer{application: strings.Join(list, ",")})
			c.inSession.push.Applications = list
			return r
		}},
		{"{user} has accepted a session from {string}", func(c call) result { return accepts(c, sessionOffer{initiator: c.args[1]}) }},
		{"{user}'s application is told that the file is from {string}", func(c call) result {
			if r := c.afterSending(func() result { return c.applicationHasFiles(c.user(0), false) }); !r.Holds() {
				return given(r, "PUSH-7.3.1.1-18")
			}
			response, r := c.askFor(c.user(0), hook.Received)
			at := slices.IndexFunc(response.Deliveries, func(d hook.Delivery) bool { return c.allAmong([]hook.Delivery{d}).Holds() })
			return inTurn(func() result { return r }, func() result { return isFrom(response.Deliveries, at, c.args[1]) })
		}},
	}
}
