package pushsteps

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/pushlab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

func (c Call) pushesNotification(content payload.Content, sender, actor *lab.Actor) result {
	c.state.offered = content
	notification, err := pushlab.StoreMM(c.Ctx, c.Session, sender, actor, c.state.offered)
	if err != nil {
		return rules.Unclear("%v", err)
	}
	p := c.newPush(actor, hook.Inline)
	p.Applications = []string{sippush.MMS}
	p.Files = []hook.Part{{ContentType: mms.MediaType, Data: notification}}
	return c.StartPush(actor, p, "")
}

// retrievesPushedMM asks a UA under test for its inbox, if it has that hook. Any other UA is simulated, behind the terminal.
func (c Call) retrievesPushedMM(actor *lab.Actor) result {
	want := hook.PartsOf(c.state.offered)
	if c.Profile.Role != catalog.PushReceiver {
		return steps.InTurn(func() result { return c.terminalReceives(actor) }, func() result {
			content, err := pushlab.RetrieveMM(c.Ctx, c.Session, actor, c.state.latest.Files[0].Data) // it has arrived unchanged
			if err != nil {
				return rules.NoMessage("m-retrieve-conf").Breach("%v", err)
			}
			return sameFiles(want, hook.PartsOf(content))
		})
	}
	if r := c.fetchOfContent(); !r.Holds() {
		return r
	}
	r := rules.OK()
	c.Poll(func() bool {
		response, asked := c.AskFor(actor, hook.Inbox)
		r = sameFiles(want, response.Parts)
		if asked.Outcome == rules.Skipped {
			r = rules.OK()
		}
		return r.Holds()
	})
	return r
}
