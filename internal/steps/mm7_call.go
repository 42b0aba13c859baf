package steps

import (
	"bytes"
	"context"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	mm7rules "github.com/mmspec/mmspec/internal/judge/mm7"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/transport/mm7net"
	"github.com/mmspec/mmspec/internal/wire/digest"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

// A quirk is a way in which the peer's next MM7 request is unusual.
type quirk string

const (
	wrongPassword quirk = "has a wrong password"
	noCredentials quirk = "has no credentials"
	prefixed      quirk = "has a prefix on every element"
	padded        quirk = "has comments and white space"
	cutShort      quirk = "is cut short"
	withDTD       quirk = "has a DTD"
	unknownType   quirk = "is of an unknown type"
)

func quirks() []string {
	return []string{string(wrongPassword), string(noCredentials), string(prefixed), string(padded), string(cutShort), string(withDTD), string(unknownType)}
}

// callSteps are those on MM7 that read the same whichever side is under test.
func callSteps(role, peer catalog.Role) []step {
	sut := "the " + role.Title()
	return []step{
		{"the next MM7 request {quirk}", func(c call) result { c.quirk = quirk(c.args[0]); return result{} }},
		{sut + " accepts the request", withReply(call.acceptsCall)},
		{sut + " refuses the request", withReply(call.refusesCall)},
		{sut + " takes the credentials", withReply(func(_ call, e *flow.Event) result {
			return rules.Require(e.Status() != http.StatusUnauthorized && e.Status() != http.StatusForbidden, "%s", describeReply(e))
		})},
		{sut + " gives the MM7 status {codes}", withAdmission(func(c call, e *flow.Event) result {
			return rules.Require(e.MM7.Status() >= 1000 && strings.Contains(c.args[0], strconv.Itoa(int(e.MM7.Status()))), "%s", describeReply(e))
		})},
		{sut + " answers with {a} {mm7}", withAdmission(func(c call, e *flow.Event) result {
			return rules.Require(e.IsMM7(mm7.Type(c.args[0])), "%s", describeReply(e))
		})},
		{sut + " answers with the fault Client.TransactionID, and no detail", withAdmission(func(_ call, e *flow.Event) result {
			if e.MM7 == nil || e.MM7.Fault == nil {
				return rules.Breach("%s", describeReply(e))
			}
			return rules.Require(e.MM7.Fault.Code == mm7.TransactionFault && !e.MM7.Fault.HasDetail, "the fault %s in %s", e.MM7.Fault.Code, describeReply(e))
		})},
		{sut + " gives its credentials", func(c call) result {
			e, r := c.mms().expect(peer, func(e *flow.Event) bool {
				return e.FromSUT() && e.IsCall() && e.HTTP.Has("Authorization") && digest.IsDigest(e.HTTP.Get("Authorization")) == c.profile.MM7.Digest
			})
			if challenged := c.mms().recent(func(e *flow.Event) bool { return !e.FromSUT() && e.OnMM7() && e.Status() == 401 }); e == nil && len(challenged) == 0 {
				return given(r, c.cause)
			}
			return r
		}},
		{"the " + peer.Title() + " receives {a} {mm7}{elements}", func(c call) result { return c.expectCall(mm7.Type(c.args[0]), c.elements(1)) }},
		{"the " + peer.Title() + " receives no {mm7}", func(c call) result {
			return c.mms().forbid(c.quietTime(), func(e *flow.Event) bool { return e.FromSUT() && concerns(e, mm7.Type(c.args[0])) })
		}},
	}
}

// An edit is one item of an {elements}.
type edit struct{ name, value string }

func (c call) elements(arg int) []edit {
	lines, _ := unquoteAll(c.args[arg]) // Bind has checked them
	var edits []edit
	for _, line := range lines {
		name, value, _ := strings.Cut(fill(line, func(name string) string { return c.session.Actor(name).User.Address() }, time.RFC3339), ":")
		edits = append(edits, edit{strings.TrimSpace(name), strings.TrimSpace(value)})
	}
	return edits
}

func (e edit) apply(m *mm7.Message) {
	switch name, attribute, isAttribute := strings.Cut(e.name, "@"); {
	case name == "TransactionID":
		m.Transaction = e.value
	case e.value == "":
		m.Remove(name)
	case name == "To" || name == "Cc" || name == "Bcc":
		address := mm7.AddressOf(e.value)
		address.DisplayOnly = attribute == "displayOnly"
		m.AddAddress(name, address)
	case name == "Sender" || name == "SenderAddress" || name == "Recipient":
		m.Remove(name)
		m.AddAddress(name, mm7.AddressOf(e.value))
	case isAttribute:
		if m.Find(name) == nil {
			m.Put(mm7.Node(name))
		}
		m.Find(name).SetAttr(attribute, e.value)
	default:
		m.Set(name, e.value)
	}
}

// isMet reports whether a request has the element with that value or, given none, lacks it.
func (e edit) isMet(request *flow.Event) bool {
	names := func(a mm7.Address) bool { return a.Coded || request.UserAt(e.value).Has(a.MMS()) }
	return strings.EqualFold(request.MM7.Get(e.name), e.value) || e.value != "" && slices.ContainsFunc(request.MM7.Addresses(e.name), names)
}

// post sends the SUT a request as a new action. How it is answered is for a later step to judge.
func (c call) post(client mm7net.Client, request *mm7.Message, edits []edit, cause string) result {
	c.act(cause)
	for _, e := range edits {
		e.apply(request)
	}
	c.posed, c.quirk = c.quirk, ""
	switch {
	case (c.posed == wrongPassword || c.posed == noCredentials) && client.Login.Username == "":
		return rules.Skip("the profile gives the %s no username for MM7", c.profile.MM7Peer().Title())
	case c.posed == wrongPassword:
		client.Login.Password += "-wrong"
	case c.posed == noCredentials:
		client.Login = mm7net.Login{}
	}
	body := request.Wrap(c.posed.envelope(request))
	c.within(2, func(ctx context.Context) error { _, err := client.Post(ctx, body); return err })
	if len(c.mms().recent(isPeersCall)) == 0 {
		return rules.Unclear("the request could not be sent to %s: %v", client.URL, c.problem)
	}
	return result{}
}

func (q quirk) envelope(request *mm7.Message) []byte {
	if q == unknownType {
		request.Body.Name = "HoroscopeReq"
	}
	text := request.Envelope(mm7.DefaultNamespace)
	switch q {
	case prefixed:
		return request.Envelope(mm7.Prefixed)
	case padded:
		return bytes.ReplaceAll(text, []byte(">\n "), []byte(">\r\n\t<!-- a comment -->\r\n\r\n"))
	case cutShort:
		return text[:bytes.LastIndex(text, []byte("</env:Body>"))]
	case withDTD:
		return bytes.Replace(text, []byte("<env:Envelope"), []byte("<!DOCTYPE env:Envelope [<!ENTITY word \"unused\">]>\n<env:Envelope"), 1)
	}
	return text
}

// concerns leaves out a request about some MM of before the scenario.
func concerns(e *flow.Event, t mm7.Type) bool { return e.IsMM7(t) && e.MM != nil }

func isPeersCall(e *flow.Event) bool { return e.IsCall() && !e.FromSUT() }

// awaitCall waits for a request of the SUT and, after any challenge, for the peer's answer to it.
func (c call) awaitCall(match func(*flow.Event) bool) (*flow.Event, result) {
	e, r := c.mms().expect(c.profile.MM7Peer(), func(e *flow.Event) bool { return e.FromSUT() && e.IsCall() && match(e) })
	if e != nil {
		c.mms().await(c.answerTime(), func(a *flow.Event) bool {
			return a.Request.IsCall() && a.Request.FromSUT() && match(a.Request) && a.Status() != http.StatusUnauthorized
		})
		return e, r
	}
	unreadable := func(e *flow.Event) bool {
		return e.FromSUT() && e.IsCall() && e.MM7 != nil && !e.MM7.Type().IsRequest()
	}
	if garbled := c.mms().recent(unreadable); len(garbled) > 0 {
		return nil, shownBy(garbled[0], mm7rules.Unreadable(garbled[0]))
	}
	return nil, r.Because(c.cause)
}

func (c call) expectCall(t mm7.Type, edits []edit) result {
	first, r := c.awaitCall(func(e *flow.Event) bool { return concerns(e, t) })
	if first == nil {
		return r
	}
	unmet := func(e *flow.Event) int {
		return slices.IndexFunc(edits, func(want edit) bool { return !want.isMet(e) })
	}
	if e, _ := c.awaitCall(func(e *flow.Event) bool { return concerns(e, t) && unmet(e) < 0 }); e != nil {
		return shownBy(e, rules.OK())
	}
	want := edits[unmet(first)]
	if first.MM7.Find(want.name) == nil && first.MM7.IsIncomplete() {
		return shownBy(first, rules.Unclear("%s with no %s", first.Name(), want.name))
	}
	return shownBy(first, rules.Breach("no %s with %s: %s", t, want.name, want.value))
}
