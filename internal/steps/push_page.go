package steps

import (
	"bytes"
	"net/http"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
	"github.com/mmspec/mmspec/simulators/pushsender"
)

const fetchesContent = "PUSH-7.1.1-6"

// receiverPageSteps push MESSAGEs to a receiver under test, and judge what it makes of them.
func receiverPageSteps() []step {
	pushes := func(change func(call, *pushsender.Push) result) func(call) result {
		return func(c call) result {
			p := c.newPush(c.user(0), hook.Inline)
			return inTurn(func() result { return change(c, &p) }, func() result { return c.pageTo(c.user(0), p) })
		}
	}
	return []step{
		{"a short text is pushed to {user}", pushes(func(call, *pushsender.Push) result { return result{} })},
		{"content that is easily damaged is pushed to {user}", pushes(func(c call, p *pushsender.Push) result { p.Files[0] = c.fragile(); return result{} })},
		{"{int} bytes are pushed to {user} by reference", func(c call) result {
			p := c.newPush(c.user(1), hook.Indirect)
			p.Files[0].Data = filler(c.number(0))
			return c.pageTo(c.user(1), p)
		}},
		{"a short text is pushed to {user} for application {int}", pushes(func(c call, p *pushsender.Push) (r result) {
			p.Applications, r = c.application(c.number(1))
			return r
		})},
		{"a short text is pushed to {user} for no application", pushes(func(_ call, p *pushsender.Push) result { p.Applications = nil; return result{} })},
		{"a short text is pushed to {user} for an application that the receiver lacks", pushes(func(_ call, p *pushsender.Push) result {
			p.Applications = []string{unknownApplication}
			return result{}
		})},
		{"a short text is pushed to {user}, where APP is the last application in {line}", pushes(call.withPreference)},
		{"content of the type {string} is pushed to {user}", func(c call) result {
			p := c.newPush(c.user(1), hook.Inline)
			p.Files[0].ContentType = c.args[0]
			return c.pageTo(c.user(1), p)
		}},
		{"a short text is pushed to {user} from {string}, with {string} in From", pushes(func(c call, p *pushsender.Push) result {
			p.Initiator, p.Edit = c.args[1], func(m *sip.Message) { m.Set("From", "<"+c.args[2]+">;tag="+m.Tag("From")) }
			return result{}
		})},
		{"{user}'s receiver is to refuse the next push with the outcome {string}", func(c call) result {
			return c.order(c.user(0), hook.Request{Action: hook.Refuse, PushFields: hook.PushFields{Outcome: hook.Outcome(c.args[1])}})
		}},
		{"the push receiver answers {statuses}", func(c call) result { return c.judgePage(func(s *sip.Message) bool { return isAmong(s, c.args[0]) }) }},
		{"the push receiver accepts the MESSAGE", func(c call) result { return c.judgePage((*sip.Message).IsSuccess) }},
		{"the push receiver has accepted the MESSAGE", func(c call) result { return given(c.judgePage((*sip.Message).IsSuccess), acceptsPage) }},
		{"the push receiver gives a final response other than {statuses}", func(c call) result {
			return c.judgePage(func(s *sip.Message) bool { return !isAmong(s, c.args[0]) })
		}},
		{"the push receiver fetches the content", call.fetchOfContent},
		{"the push receiver has fetched the content", func(c call) result { return given(c.fetchOfContent(), fetchesContent) }},
		{"the push receiver fetches the content over TLS", call.fetchesSecurely},
		{"only that application of {user}'s receives the push", func(c call) result { return c.reachesNoOther(c.user(0), true) }},
		{"none of {user}'s applications receives the push", func(c call) result { return c.reachesNoOther(c.user(0), false) }},
		{"{user}'s application is told that the push is from {string}", call.isToldOrigin},
	}
}

const unknownApplication = "x-mmspec:nobody"

func isAmong(response *sip.Message, statuses string) bool {
	return hasStatus(&event{Record: &trace.Record{}, SIP: response}, statuses)
}

// filler returns text of the given length in which a lost or repeated stretch shows.
func filler(size int64) []byte {
	var b bytes.Buffer
	for line := 0; int64(b.Len()) < size; line++ {
		b.WriteString(strings.Repeat(string(rune('a'+line%26)), 1+line%61) + "\n")
	}
	return b.Bytes()[:size]
}

// fragile returns every byte value if the applications take a binary type, and else text with odd line ends.
func (c call) fragile() hook.Part {
	types := c.profile.Push.ContentTypes()
	if slices.Contains(types, "application/octet-stream") {
		return hook.Part{ContentType: "application/octet-stream", Data: everyByte()}
	}
	return hook.Part{ContentType: types[0], Data: []byte("\r\n Grüße\n\r\n\r\nContent-Length: 0\t \r\n")}
}

// application returns the profile's nth application as the receiver registered it, since the spec does not say that the two forms match.
func (c call) application(n int64) ([]string, result) {
	all := c.profile.Push.Apps()
	if n < 1 || int(n) > len(all) {
		return nil, rules.Skip("the scenario needs %d applications, and the profile's push.applications gives %d", n, len(all))
	}
	if e := c.pushes().latest((*pushEvent).RegistersForPush); e != nil {
		if name, found := sippush.Find(sippush.Applications(e.Bound()), all[n-1]); found {
			return []string{name}, result{}
		}
	}
	return all[n-1 : n], result{}
}

// withPreference aims at the last application, since a receiver that reads nothing may well pick the first.
func (c call) withPreference(p *pushsender.Push) (r result) {
	p.Applications, r = c.application(int64(len(c.profile.Push.Apps())))
	lines := strings.Split(strings.ReplaceAll(c.args[1], "APP", p.Applications[0]), " // ")
	p.Edit = func(m *sip.Message) {
		m.Set("Accept-Contact")
		for _, line := range lines {
			name, value, _ := strings.Cut(line, ":")
			m.Add(name, strings.TrimSpace(value))
		}
	}
	return r
}

// pageTo has the simulated sender push, and waits until the MESSAGE has reached the SUT.
func (c call) pageTo(actor *lab.Actor, p pushsender.Push) result {
	if first := c.profile.Push.Apps()[:1]; slices.Equal(p.Applications, first) {
		p.Applications, _ = c.application(1) // there is always one
	}
	return inTurn(func() result { return c.startPush(actor, p, acceptsPage) }, func() result {
		if c.pushes().await(c.answerTime(), isPageToSUT) == nil {
			return rules.Unclear("the simulated HSP could not reach the receiver")
		}
		return result{}
	})
}

func isPageToSUT(e *pushEvent) bool { return e.Is(sip.MESSAGE) && !e.FromSUT() }

func (c call) judgePage(acceptable func(*sip.Message) bool) result {
	request := c.pushes().latest(isPageToSUT)
	if request == nil {
		return rules.Unclear("no MESSAGE was sent")
	}
	e := c.pushes().answer(request, func(e *pushEvent) bool { return e.Request == request && e.SIP.IsFinal() })
	if e == nil {
		return shownBy(request, c.silence())
	}
	return shownBy(e, rules.Require(acceptable(e.SIP), "%d %s", e.SIP.Status, e.SIP.Reason))
}

// fetchOfContent waits for a GET that the simulated sender has answered with the content.
func (c call) fetchOfContent() result {
	answered := func(e *pushEvent) bool {
		return e.HTTP != nil && e.Request != nil && e.Request.HTTP.Method == http.MethodGet
	}
	if e := c.pushes().await(c.answerTime(), func(e *pushEvent) bool { return answered(e) && e.HTTP.IsSuccess() }); e != nil {
		return shownBy(e.Request, rules.OK())
	}
	if missed := c.pushes().recent(answered); len(missed) > 0 {
		return shownBy(missed[0].Request, rules.Breach("%s, which is not the URL given", missed[0].Request.Name()))
	}
	return rules.Breach("no GET within %s", c.answerTime())
}

func (c call) fetchesSecurely() result {
	if c.profile.ContentURL().Scheme != "https" {
		return rules.Skip("the profile lacks tls.certificate, or its peers.push-sender.http is not an https:// URL")
	}
	r := c.fetchOfContent()
	if failed := c.pushes().recent(func(e *pushEvent) bool { return e.Kind == trace.HandshakeFailed }); !r.Holds() && len(failed) > 0 {
		return shownBy(failed[0], rules.Breach("a connection whose TLS handshake failed: %s", failed[0].Note))
	}
	return r
}

// reachesNoOther looks once more after a quiet time, as a second delivery may lag behind the first.
func (c call) reachesNoOther(actor *lab.Actor, reachesNamed bool) result {
	if reachesNamed {
		if got, r := c.deliveries(actor); !r.Holds() {
			return r
		} else if !slices.ContainsFunc(got, c.isLatestPush) {
			return given(c.applicationReceives(actor), "PUSH-7.1.1-5")
		}
	}
	c.pass(c.quietTime())
	response, r := c.askFor(actor, hook.Received)
	for _, d := range response.Deliveries {
		_, named := sippush.Find(c.push.latest.Applications, d.Application)
		if _, known := sippush.Find(c.profile.Push.Apps(), d.Application); c.isLatestPush(d) && !named && (known || reachesNamed) {
			return rules.Breach("the application %q received the push for %q", d.Application, c.push.latest.Applications)
		}
	}
	return inTurn(func() result { return r }, rules.OK)
}

func (c call) isToldOrigin() result {
	got, r := c.deliveries(c.user(0))
	return inTurn(func() result { return r }, func() result { return isFrom(got, slices.IndexFunc(got, c.isLatestPush), c.args[1]) })
}

// isFrom judges the origin of the delivery with the given index, which is negative if the push has not arrived.
func isFrom(got []hook.Delivery, at int, uri string) result {
	if at < 0 {
		return rules.Unclear("no application received the push").Because("PUSH-7.1.1-5")
	}
	if got[at].Origin == "" {
		return rules.Skip("the hook %q gives no origin", hook.Received)
	}
	want, _ := sip.ParseURI(uri)
	origin, _ := sip.ParseAddress(got[at].Origin)
	return rules.Require(origin.URI.Same(want), "it was told %s", got[at].Origin)
}
