package steps

import (
	"bytes"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/judge/session"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/pushsender"
)

// The requirements that most scenarios with a sender in session mode rest on.
const (
	sendsInvite     = "PUSH-7.3.2.1-14"
	deliversContent = "PUSH-7.3.2.1-18"
)

// sessionSenderSteps work a push sender under test, and judge how it sets a session up and fills it.
func sessionSenderSteps() []step {
	const asked = "the push sender is asked to push "
	with := func(fields hook.SessionFields) func(call) result {
		return func(c call) result {
			return c.pushFiles(hook.PushFields{Mode: hook.Session, SessionFields: fields}, fileSize)
		}
	}
	return []step{
		{asked + "{user} a file", with(hook.SessionFields{})},
		{asked + "{user} a file that is not to be rendered", with(hook.SessionFields{Attachment: true})},
		{asked + "{user} a file with a description", with(hook.SessionFields{Description: "A file to test with"})},
		{asked + "{user} a file, and have it confirmed", with(hook.SessionFields{Reports: hook.SuccessReports})},
		{asked + "{user} a file, and ask for no failure reports", with(hook.SessionFields{Reports: hook.NoReports})},
		{asked + "{user} a file of {int} bytes", func(c call) result { return c.pushFiles(hook.PushFields{Mode: hook.Session}, c.number(1)) }},
		{asked + "{user} a file of {int} bytes, by any method", func(c call) result { return c.pushFiles(hook.PushFields{}, c.number(1)) }},
		{asked + "{user} {int} files", func(c call) result { return c.pushFiles(hook.PushFields{Mode: hook.Session}, c.filesOf(1)...) }},
		{asked + "{user} {int} files, and have them confirmed", func(c call) result {
			return c.pushFiles(hook.PushFields{Mode: hook.Session, SessionFields: hook.SessionFields{Reports: hook.SuccessReports}}, c.filesOf(1)...)
		}},
		{asked + "{user} a file at the GRUU of her terminal", func(c call) result {
			terminals := c.push.terminals[c.user(0)]
			if len(terminals) == 0 {
				return rules.Unclear("the user has no terminal")
			}
			return c.pushFiles(hook.PushFields{Mode: hook.Session, Terminal: terminals[0].Contact().String()}, fileSize)
		}},
		{"the session is set up", func(c call) result { _, r := c.senderSetsUp(); return r }},
		{"the content is delivered", func(c call) result {
			return inTurn(func() result { _, r := c.senderSetsUp(); return r }, func() result { return given(c.filesArrive(), deliversContent) })
		}},
		{"the push sender is told to withdraw the push to {user} once it rings", func(c call) result {
			_, r := c.sessions().expect(catalog.HSP, func(e *sessionEvent) bool { return e.SIP != nil && e.SIP.Status == 180 })
			return inTurn(func() result { return given(r, sendsInvite) }, func() result {
				c.letArrive()
				return c.order(c.user(0), hook.Request{Action: hook.Withdraw})
			})
		}},
		{"the push sender sends an INVITE to the HSP", func(c call) result { _, r := c.senderInvites(); return r }},
		{"the push sender sets up a session, unless it sends a reference", call.choosesSession},
		{"the push sender acknowledges the final response", call.senderAcknowledges},
		{"the push sender sends CANCEL", func(c call) result {
			_, r := c.sessions().expect(catalog.HSP, func(e *sessionEvent) bool { return e.Is(sip.CANCEL) })
			return r
		}},
		{"the content arrives unchanged over MSRP", call.filesArrive},
		{"each file has an m= line of its own", call.streamPerFile},
	}
}

func (c call) pushFiles(fields hook.PushFields, sizes ...int64) result {
	parts, r := c.newFiles(sizes...)
	if !r.Holds() {
		return r
	}
	fields.Applications = c.profile.Push.Apps()[:1]
	return c.startPush(c.user(0), pushsender.Push{To: c.user(0).User, PushFields: fields, Files: parts}, sendsInvite)
}

func (c call) senderInvites() (*sessionEvent, result) {
	if c.push.refusal != "" {
		return nil, rules.Unclear("%s", c.push.refusal).Because("PUSH-7.3-1")
	}
	return c.sessions().expect(catalog.HSP, (*sessionEvent).Invites)
}

// senderSetsUp returns the first 200 to an INVITE of the latest push.
func (c call) senderSetsUp() (*sessionEvent, result) {
	invite, r := c.senderInvites()
	if invite == nil {
		return nil, given(r, sendsInvite)
	}
	if e := c.sessions().await(c.answerTime(), func(e *sessionEvent) bool { return e.Accepts(sip.INVITE) }); e != nil {
		return e, result{}
	}
	r = shownBy(invite, rules.Unclear("the simulated peers could not accept its INVITE"))
	if invite.Answer != nil && invite.Answer.SIP.Status == 404 {
		return nil, r.Because("PUSH-7.3.2.1-7")
	}
	return nil, r.Because("PUSH-7.3.2.1-8")
}

func (c call) choosesSession() result {
	if c.push.refusal != "" {
		return rules.Breach("%s", c.push.refusal)
	}
	e, r := c.pushes().expect(catalog.HSP, func(e *pushEvent) bool { return e.FromSUT() && (e.Is(sip.INVITE) || e.Is(sip.MESSAGE)) })
	switch {
	case e == nil:
		return given(r, sendsInvite)
	case e.Is(sip.INVITE):
		return r
	case len(e.SIP.Body) < fileSize && bytes.Contains(bytes.ToLower(e.Data), []byte(payload.ExternalType)):
		return shownBy(e, rules.NotUsed("it sends large content by reference"))
	}
	return shownBy(e, rules.Breach("a MESSAGE of %d bytes", len(e.Data)))
}

func (c call) senderAcknowledges() result {
	if invite, r := c.senderInvites(); invite == nil {
		return given(r, sendsInvite)
	}
	final := c.sessions().await(c.answerTime(), func(e *sessionEvent) bool { return e.Answers(sip.INVITE) })
	if final == nil {
		return rules.Unclear("the simulated peers gave no final response")
	}
	_, r := c.sessions().expect(catalog.HSP, func(e *sessionEvent) bool { return e.Acknowledges(final) })
	return r
}

// transfers returns the messages that the sender has begun since the latest action.
func (c call) transfers() []*session.Transfer {
	c.judge.CatchUp()
	return slices.DeleteFunc(slices.Clone(session.Of(c.judge).Transfers), func(t *session.Transfer) bool { return t.First.Seq <= c.since })
}

// carriedBy is OK if a whole message is the file.
func (f pushFile) carriedBy(t *session.Transfer) result {
	content, wrapper := t.Content()
	if last := t.Latest; last.MSRP.Flag == 0 {
		return shownBy(last, rules.Breach("the chunk %s has no end line; %s", last.MSRP.Range(), last.Note))
	} else if !t.Complete() {
		return shownBy(last, rules.Breach("%d bytes of a message, and then no further chunk", t.Sum().Size))
	}
	if f.Path == "" && int64(len(wrapper)+len(content.Body)) == t.Sum().Size {
		data, _ := content.Content() // what cannot be decoded differs
		return shownBy(t.Latest, rules.SameBytes(f.Data, data))
	}
	want := msrp.GapOf(wrapper).Then(f.sum)
	return shownBy(t.Latest, rules.Require(t.Sum() == want, "%d bytes with CRC-32 %08x, for %d with %08x", t.Sum().Size, t.Sum().CRC, want.Size, want.CRC))
}

// transferOf returns the message that carries a file, or else what came in its place.
func (c call) transferOf(f pushFile) (*session.Transfer, result) {
	r := rules.Breach("no SEND with content within %s", c.transferTime())
	r.SilentAt = catalog.PushReceiver
	for _, t := range c.transfers() {
		if r = f.carriedBy(t); r.Holds() {
			return t, r
		}
	}
	return nil, r
}

// awaitFiles waits for as many whole messages as there are files. A frame that stalls is recorded before it gives up.
func (c call) awaitFiles() {
	c.until(time.Duration(len(c.inSession.files))*c.transferTime()+c.quietTime(), func() bool {
		whole := slices.DeleteFunc(c.transfers(), func(t *session.Transfer) bool { return !t.Complete() || t.Sum().Size == 0 })
		return len(whole) >= len(c.inSession.files)
	})
}

func (c call) filesArrive() (r result) {
	c.awaitFiles()
	for _, f := range c.inSession.files {
		if _, r = c.transferOf(f); !r.Holds() {
			break
		}
	}
	return r
}

func (c call) streamPerFile() result {
	c.awaitFiles()
	offered := slices.DeleteFunc(slices.Clone(session.Of(c.judge).Streams), func(s *session.Stream) bool { return s.Call.Invite.Seq <= c.since })
	if len(offered) < len(c.inSession.files) {
		return rules.Breach("%d open m= lines for %d files", len(offered), len(c.inSession.files))
	}
	var used []*session.Stream
	for _, f := range c.inSession.files {
		t, r := c.transferOf(f)
		if t == nil {
			return given(r, deliversContent)
		}
		if slices.Contains(used, t.Stream) {
			return shownBy(t.First, rules.Breach("two files on one stream"))
		}
		used = append(used, t.Stream)
	}
	return rules.OK()
}
