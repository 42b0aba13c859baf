package steps

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

// mmsPushSteps take an MM from a relay to a UA, with the notification as a push.
func mmsPushSteps() []step {
	return []step{
		{"the notification of {mm} from {user} is pushed to {user} for mms.ua", call.pushesNotification},
		{"{user}'s UA retrieves the MM", call.retrievesPushedMM},
	}
}

func (c call) pushesNotification() result {
	c.offered = c.content(0)
	actor := c.user(2)
	notification, err := c.session.StoreMM(c.ctx, c.user(1), actor, c.offered)
	if err != nil {
		return rules.Unclear("%v", err)
	}
	p := c.newPush(actor, hook.Inline)
	p.Applications, p.Files = []string{sippush.MMS}, []hook.Part{{ContentType: mms.MediaType, Data: notification}}
	return c.startPush(actor, p, "")
}

// retrievesPushedMM asks a UA under test for its inbox, if it has that hook. Any other UA is simulated, behind the terminal.
func (c call) retrievesPushedMM() result {
	actor, want := c.user(0), hook.PartsOf(c.offered)
	if c.profile.Role != catalog.PushReceiver {
		return inTurn(func() result { return c.terminalReceives(actor) }, func() result {
			content, err := c.session.RetrieveMM(c.ctx, actor, c.push.latest.Files[0].Data) // it has arrived unchanged
			if err != nil {
				return rules.Breach("%v", err)
			}
			return sameFiles(want, hook.PartsOf(content))
		})
	}
	if r := c.fetchOfContent(); !r.Holds() {
		return r
	}
	r := rules.OK()
	c.poll(func() bool {
		response, asked := c.askFor(actor, hook.Inbox)
		if r = sameFiles(want, response.Parts); asked.Outcome == rules.Skipped {
			r = rules.OK()
		}
		return r.Holds()
	})
	return r
}
