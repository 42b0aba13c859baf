package pushreceiver

import (
	"context"
	"encoding/hex"

	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/simulators/pushsession"
)

// Sessions is how a receiver takes pushes in session mode. The types and the inboxes' deliveries are its own to fill in.
type Sessions struct {
	Media pushsession.Media
	Terms pushsession.Terms
	Calls *pushsession.Calls // optional; with it the sessions can be ended from outside
}

// session takes the first INVITE of a push (7.3.1.1). Each file is a delivery of its own.
func (a *Agent) session(ctx context.Context, request *sipnet.Request) {
	delivery, refusal := a.admit(request.Message)
	if refusal != 0 {
		request.Answer(refusal)
		return
	}
	config := a.config
	terms := config.Sessions.Terms
	if terms.Types, terms.Lenient = config.Types, config.Lenient; terms.Types == nil {
		terms.Types = []string{"*"}
	}
	terms.Inbox = func(n int) (inbox msrpnet.Inbox) {
		if given := config.Sessions.Terms.Inbox; given != nil {
			inbox = given(n)
		}
		inbox.Deliver = func(file msrpnet.Delivery) {
			d := delivery
			if d.Parts = []hook.Part{{ContentType: file.Type, Data: file.Content}}; file.Size > int64(len(file.Content)) {
				d.Parts[0].SHA256 = hex.EncodeToString(file.SHA256[:])
			}
			a.deliver(d)
		}
		return inbox
	}
	agent := &pushsession.Agent{
		SIP: config.Endpoint, Calls: config.Sessions.Calls, Media: config.Sessions.Media, Tasks: config.Tasks, Contact: a.Contact(), Core: config.HSP,
	}
	agent.Answer(ctx, request, terms)
}
