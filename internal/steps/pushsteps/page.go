package pushsteps

import (
	"net/http"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
	"github.com/mmspec/mmspec/simulators/pushsender"
)

const fetchesContent = "PUSH-7.1.1-6"

func (c Call) pagesText(actor *lab.Actor) result {
	return c.pageTo(actor, c.newPush(actor, hook.Inline))
}

func (c Call) pagesFragile(actor *lab.Actor) result {
	p := c.newPush(actor, hook.Inline)
	p.Files[0] = c.fragile()
	return c.pageTo(actor, p)
}

func (c Call) pagesByReference(size int64, actor *lab.Actor) result {
	p := c.newPush(actor, hook.Indirect)
	p.Files[0].Data = media.Filler(size)
	return c.pageTo(actor, p)
}

func (c Call) pagesForApplication(actor *lab.Actor, number int64) result {
	application, r := c.Application(number)
	if !r.Holds() {
		return r
	}
	return c.pagesFor(actor, application...)
}

func (c Call) pagesForUnknownApplication(actor *lab.Actor) result {
	return c.pagesFor(actor, unknownApplication)
}

func (c Call) pagesType(contentType string, actor *lab.Actor) result {
	p := c.newPush(actor, hook.Inline)
	p.Files[0].ContentType = contentType
	return c.pageTo(actor, p)
}

func (c Call) pagesFrom(actor *lab.Actor, initiator, from string) result {
	p := c.newPush(actor, hook.Inline)
	p.Initiator = initiator
	p.Edit = func(m *sip.Message) { m.Set("From", "<"+from+">;tag="+m.Tag("From")) }
	return c.pageTo(actor, p)
}

func (c Call) ordersRefusal(actor *lab.Actor, outcome string) result {
	return c.Order(actor, hook.Request{Action: hook.Refuse, PushFields: hook.PushFields{Outcome: hook.Outcome(outcome)}})
}

func (c Call) answersPage(statuses steps.Codes) result {
	return c.judgePage(func(s *sip.Message) bool { return statuses.Has(s.Status) })
}

func (c Call) hasAcceptedPage() result {
	return steps.Given(c.judgePage((*sip.Message).IsSuccess), acceptsPage)
}

func (c Call) answersPageOtherThan(statuses steps.Codes) result {
	return c.judgePage(func(s *sip.Message) bool { return !statuses.Has(s.Status) })
}

const unknownApplication = "x-mmspec:nobody"

// fragile returns every byte value if the applications take a binary type, and else text with odd line ends.
func (c Call) fragile() hook.Part {
	types := c.Profile.Push.ContentTypes()
	if slices.Contains(types, media.BinaryType) {
		return hook.Part{ContentType: media.BinaryType, Data: media.EveryByte()}
	}
	return hook.Part{ContentType: types[0], Data: []byte("\r\n Grüße\n\r\n\r\nContent-Length: 0\t \r\n")}
}

// Application returns the profile's nth application as the receiver registered it, since the spec does not say that the two forms match.
func (c Call) Application(n int64) ([]string, rules.Result) {
	all := c.Profile.Push.Apps()
	if n < 1 || int(n) > len(all) {
		return nil, rules.Skip("the scenario needs %d applications, and the profile's push.applications gives %d", n, len(all))
	}
	if e := c.Pushes().Latest((*event).RegistersForPush); e != nil {
		if name, found := sippush.Find(sippush.Applications(e.Bound()), all[n-1]); found {
			return []string{name}, result{}
		}
	}
	return all[n-1 : n], result{}
}

// pagesWithPreference aims at the last application, since a receiver that reads nothing may well pick the first.
func (c Call) pagesWithPreference(actor *lab.Actor, headers []steps.Field) result {
	p := c.newPush(actor, hook.Inline)
	p.Applications, _ = c.Application(int64(len(c.Profile.Push.Apps()))) // there is always one
	last := p.Applications[0]
	p.Edit = func(m *sip.Message) {
		m.Set("Accept-Contact")
		for _, h := range headers {
			m.Add(h.Name, strings.ReplaceAll(h.Value, "APP", last))
		}
	}
	return c.pageTo(actor, p)
}

func (c Call) pagesFor(actor *lab.Actor, applications ...string) result {
	p := c.newPush(actor, hook.Inline)
	p.Applications = applications
	return c.pageTo(actor, p)
}

// pageTo has the simulated sender push, and waits until the MESSAGE has reached the SUT.
func (c Call) pageTo(actor *lab.Actor, p pushsender.Push) result {
	if first := c.Profile.Push.Apps()[:1]; slices.Equal(p.Applications, first) {
		p.Applications, _ = c.Application(1) // there is always one
	}
	return steps.InTurn(func() result { return c.StartPush(actor, p, acceptsPage) }, func() result {
		if c.Pushes().Await(c.AnswerTime(), isPageToSUT) == nil {
			return rules.Unclear("the simulated HSP could not reach the receiver")
		}
		return result{}
	})
}

func isPageToSUT(e *event) bool { return e.Is(sip.MESSAGE) && !e.FromSUT() }

func (c Call) judgePage(acceptable func(*sip.Message) bool) result {
	request := c.Pushes().Latest(isPageToSUT)
	if request == nil {
		return rules.Unclear("no MESSAGE was sent")
	}
	e := c.Pushes().Answer(request, func(e *event) bool { return e.Request == request && e.SIP.IsFinal() })
	if e == nil {
		return steps.ShownBy(request, c.Silence())
	}
	return steps.ShownBy(e, rules.Wrong(e.SIP.StartField()).Unless(acceptable(e.SIP), "%d %s", e.SIP.Status, e.SIP.Reason))
}

// fetchOfContent waits for a GET that the simulated sender has answered with the content.
func (c Call) fetchOfContent() result {
	answered := func(e *event) bool {
		return e.HTTP != nil && e.Request != nil && e.Request.HTTP.Method == http.MethodGet
	}
	if e := c.Pushes().Await(c.AnswerTime(), func(e *event) bool { return answered(e) && e.HTTP.IsSuccess() }); e != nil {
		return steps.ShownBy(e.Request, rules.OK())
	}
	if missed := c.Pushes().Recent(answered); len(missed) > 0 {
		return steps.ShownBy(missed[0].Request, rules.Wrong(missed[0].Request.StartField()).
			Breach("%s, which is not the URL given", missed[0].Request.Name()))
	}
	return rules.NoMessage("GET").Breach("no GET within %s", c.AnswerTime())
}

func (c Call) fetchesSecurely() result {
	if c.Profile.ContentURL().Scheme != "https" {
		return rules.Skip("the profile lacks tls.certificate, or its peers.push-sender.http is not an https:// URL")
	}
	r := c.fetchOfContent()
	if failed := c.Pushes().Recent(func(e *event) bool { return e.Kind == trace.HandshakeFailed }); !r.Holds() && len(failed) > 0 {
		return steps.ShownBy(failed[0], rules.WrongLink().Breach("a connection whose TLS handshake failed: %s", failed[0].Note))
	}
	return r
}
