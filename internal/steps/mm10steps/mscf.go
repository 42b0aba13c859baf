package mm10steps

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/mm10"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/transport/diameternet"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/fault"
)

// The requirements that most scenarios rest on, with an MSCF under test.
const (
	exchangesCapabilities = "MM10-5-2"
	answersEachMPR        = "MM10-6.1.2-1"
)

func (c call) asksAboutMM(sender *lab.Actor, to []*lab.Actor, lines avps) result {
	return c.asksMSCF(c.interrogation(sender, to), lines)
}

func (c call) asksAboutVASPsMM(to []*lab.Actor, lines avps) result {
	return c.asksMSCF(c.interrogation(nil, to), lines)
}

func (c call) answersOnce() result {
	// An answer to a later request shows that the MSCF is done with this one.
	asked := c.posed
	if r := c.posesCommand(diameter.DeviceWatchdog, nil); !r.Holds() {
		return r
	}
	c.LetArrive()
	second := c.diameter.Latest(func(e *mm10.Event) bool { return asked != nil && e.Request == asked && asked.Answer != e })
	switch {
	case second != nil:
		return steps.ShownBy(second, rules.Unexpected().Breach("a second answer"))
	case c.posed.Answer == nil:
		return c.Alive()
	}
	return rules.OK()
}

func (c call) givesResult(codes steps.Codes, lines avps) result {
	return c.withDecision(func(e *mm10.Event) result {
		if !codes.Has(int(e.Diameter.Result())) {
			return cmp.Or(unavailable(e), rules.Wrong(e.Diameter.ResultField()).Due(codes.Only()).Breach("%s", describeAnswer(e)))
		}
		return holds(e.Diameter, lines, describeAnswer(e)+", and ")
	})
}

func (c call) decidesAsBefore() result {
	return c.withDecision(func(e *mm10.Event) result {
		before := c.diameter.Latest(func(earlier *mm10.Event) bool { return earlier.Is(diameter.MPA) && earlier.Request != e.Request })
		if before == nil || !isDecision(before) {
			return rules.Unclear("the MSCF has not decided on an earlier MM")
		}
		suspect := rules.Wrong(differingField(e, before))
		return cmp.Or(unavailable(e), suspect.Unless(decision(e) == decision(before), "%s, after %s", decision(e), decision(before)))
	})
}

// connects ends the shared connection first, as a product takes only one from each peer.
func (c call) connects(lines avps) result {
	c.Within(1, func(ctx context.Context) error {
		c.peers().Node.Disconnect(ctx)
		return nil
	})
	c.Act(exchangesCapabilities)
	var conn *diameternet.Conn
	c.Within(1, func(ctx context.Context) (err error) {
		conn, err = c.peers().DialMSCF(ctx)
		return err
	})
	if conn == nil {
		return steps.InTurn(c.Alive, func() result { return rules.Unclear("no connection to the MSCF: %v", c.Problem) })
	}
	r := c.poseOn(conn, conn.NewRequest(diameter.CapabilitiesExchange), lines)
	if cea := c.posed; cea != nil && cea.Answer != nil && cea.Answer.Diameter.Result() == diameter.Success {
		c.peers().Node.Keep(conn)
	} else {
		conn.Close()
	}
	return r
}

// interrogation is about an MM from a subscriber or, given none, from the VASP. It has the key with which the MSCF accepts.
func (c call) interrogation(sender *lab.Actor, recipients []*lab.Actor) diameter.Interrogation {
	i := diameter.Interrogation{
		Trigger: diameter.MM7Profile, Origin: diameter.FromMM7, ServiceKey: c.Profile.Parameters.ServiceKeys.Accept,
		VASPID: cmp.Or(c.Profile.MM10.VASPID, "acme"), VASID: cmp.Or(c.Profile.MM10.VASID, "weather"), Sender: "8888",
	}
	if sender != nil {
		i = diameter.Interrogation{MSISDN: sender.User.MSISDN, Sender: sender.User.Address(), ServiceKey: i.ServiceKey}
	}
	for _, actor := range recipients {
		i.Recipients = append(i.Recipients, diameter.Recipient{Field: "To", Address: actor.User.Address()})
	}
	return i
}

func (c call) asksMSCF(i diameter.Interrogation, lines avps) result {
	if i.Origin == diameter.FromMM1 && i.MSISDN == "" {
		return rules.Skip("the profile lacks users.msisdn")
	}
	r := c.pose(func(conn *diameternet.Conn) *diameter.Message {
		d := c.peers().Node.Dictionary
		request := conn.NewRequest(d.Command)
		request.AVPs = append(request.AVPs, d.Interrogate(i, time.Now())...)
		return request
	}, lines)
	c.Cause = answersEachMPR
	return r
}

// isDecision reports whether an answer says what is to become of the MM.
func isDecision(e *mm10.Event) bool {
	code := e.Diameter.Result()
	return code/1000 == 2 || code == diameter.AuthorizationRejected || e.Diameter.Has(diameter.ExperimentalResult)
}

// unavailable is the result for an answer that says nothing of the request: the MSCF is busy, or out of an agent's reach.
func unavailable(e *mm10.Event) result {
	switch code := e.Diameter.Result(); {
	case code == 0 && !e.Diameter.Has(diameter.ExperimentalResult):
		return rules.Unclear("%s", describeAnswer(e)).Because("MM10-4.1.1-14")
	case code/1000 == 4 || code >= 3002 && code <= 3006 || code == 3010:
		return rules.Unclear("%s", describeAnswer(e))
	}
	return result{}
}

// takes blames the MSCF for a complaint only if it has none about an ordinary MPR, and for no other error.
func (c call) takes(e *mm10.Event) result {
	if isDecision(e) {
		return rules.OK()
	}
	if !isComplaint(e.Diameter.Result()) {
		return cmp.Or(unavailable(e), rules.Unclear("%s, which does not say what was wrong", describeAnswer(e)))
	}
	return c.unlessAlways(rules.Wrong(e.Diameter.ResultField()).Breach("%s", describeAnswer(e)))
}

// unlessAlways takes back a breach if an ordinary MPR fares no better.
func (c call) unlessAlways(r result) result {
	actors := c.Session.Actors
	if r := c.asksMSCF(c.interrogation(actors[0], actors[len(actors)-1:]), nil); !r.Holds() {
		return r
	}
	if control := c.posed.Answer; control == nil || !isDecision(control) {
		r.Outcome = rules.Unknown
		r.Found += ", but the MSCF does not take an ordinary MPR either"
	}
	return r
}

// withDecision is withAnswer for a step that is not about whether MPRs are answered at all.
func (c call) withDecision(judge func(*mm10.Event) result) result {
	asked := c.posed
	r := c.withAnswer(judge)
	if r.Outcome == rules.Broken && asked.Is(diameter.MPR) && asked.Answer == nil {
		return c.unlessAlways(r)
	}
	return r
}

// decision is the result, and what a 2002 turns on.
func decision(e *mm10.Event) string {
	words := []string{"the Result-Code " + e.Diameter.Get(diameter.ResultCode)}
	for _, name := range diameter.Wishes() {
		if turnsOn(e, name) {
			words = append(words, string(name)+": 1")
		}
	}
	return strings.Join(words, " with ")
}

func turnsOn(e *mm10.Event, wish diameter.Name) bool {
	isOn := func(a *diameter.AVP) bool { return a.Value() == "1" }
	return e.Diameter.Result() == diameter.LimitedSuccess && slices.ContainsFunc(e.Diameter.Deep().All(wish), isOn)
}

// differingField returns the AVP in which an answer's decision is not that of an earlier one.
func differingField(e, before *mm10.Event) fault.Field {
	for _, name := range diameter.Wishes() {
		if e.Diameter.Result() == before.Diameter.Result() && turnsOn(e, name) != turnsOn(before, name) {
			return e.Diameter.Deep().Field(name)
		}
	}
	return e.Diameter.ResultField()
}
