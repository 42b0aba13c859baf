package steps

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/mm10"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/diameternet"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// triggerNames are in the order of Trigger-Event.
func triggerNames() []string {
	return []string{"MM1 submission by profile", "MM1 submission by address", "MM1 delivery", "MM7 submission by profile", "MM7 submission by address"}
}

func triggerParameter() Parameter {
	return Parameter{"{trigger}", strings.Join(triggerNames(), ", "), `(` + strings.Join(triggerNames(), "|") + `)`, nil}
}

func avpsParameter(list string) Parameter {
	return Parameter{"{avps}", `as {with}, for the AVPs of a Diameter message: with "Result-Code: 2002" and "Result-Recipient-Address/Routeing-Address: {Carol}"`, list, checkAVPs}
}

func checkAVPs(text string) error {
	lines, err := unquoteAll(text)
	for _, line := range lines {
		line = fill(line, func(string) string { return "+1/TYPE=PLMN" }, time.RFC3339)
		if d := diameter.Published(); err == nil && (!strings.HasSuffix(line, "*") || d.CheckCondition(line) != nil) {
			err = d.Edit(&diameter.Message{}, line)
		}
	}
	return err
}

// avps returns the lines of an {avps}, or why the profile does not provide for them.
func (c call) avps(arg int) ([]string, result) {
	lines, _ := unquoteAll(c.args[arg]) // Bind has checked them
	keys := c.profile.Parameters.ServiceKeys
	for i, line := range lines {
		for name, key := range map[string]string{"accept": keys.Accept, "modify": keys.Modify, "reject": keys.Reject} {
			if strings.Contains(line, "{"+name+"}") && key == "" {
				return nil, rules.Skip("the profile lacks parameters.service-keys.%s", name)
			}
			line = strings.ReplaceAll(line, "{"+name+"}", key)
		}
		line = strings.NewReplacer("{domain}", c.profile.Peers.Foreign.Domain, string(diameter.IMSI), string(c.profile.MM10.Dictionary().IMSI())).Replace(line)
		lines[i] = fill(line, func(name string) string { return c.session.Actor(name).User.Address() }, time.RFC3339)
	}
	return lines, result{}
}

// withAVPs runs a step on the lines of its last parameter.
func withAVPs(run func(call, []string) result) func(call) result {
	return func(c call) result {
		lines, r := c.avps(len(c.args) - 1)
		if !r.Holds() {
			return r
		}
		return run(c, lines)
	}
}

func (c call) diameter() watch[*mm10.Event] {
	return watch[*mm10.Event]{c.World, c.ctx, &mm10.Of(c.judge).Events}
}

// diameterSteps are those on the base protocol, which read the same whichever side is under test.
func diameterSteps(role, peer catalog.Role) []step {
	sut, other := "the "+role.Title(), "the "+peer.Title()
	sends := func(command uint32) func(call) result {
		return withAVPs(func(c call, lines []string) result {
			return c.pose(func(conn *diameternet.Conn) *diameter.Message { return conn.NewRequest(command) }, lines)
		})
	}
	return []step{
		{other + " sends a DWR{avps}", sends(diameter.DeviceWatchdog)},
		{other + " sends a request with an unknown command code{avps}", sends(diameternet.UnknownCommand)},
		{other + " disconnects", call.disconnects},
		{sut + " answers the watchdog", withAnswer(func(_ call, e *mm10.Event) result {
			if code := e.Diameter.Result(); e.Is(diameter.DWA) && code != diameter.Success && code != 0 && !isComplaint(code) {
				return rules.Doubt("%s", describeAnswer(e))
			}
			return rules.Require(e.Is(diameter.DWA) && e.Diameter.Result() == diameter.Success, "%s", describeAnswer(e))
		})},
		{sut + " answers with a DPA", withAnswer(func(_ call, e *mm10.Event) result {
			return rules.Require(e.Is(diameter.DPA) && e.Diameter.Flags&diameter.Error == 0, "%s", describeAnswer(e))
		})},
		{sut + " reports the protocol error {codes}", withAnswer(func(c call, e *mm10.Event) result {
			return rules.Require(hasResult(e, c.args[0]) && e.Diameter.Flags&diameter.Error != 0, "%s, and the flags %s", describeAnswer(e), e.Diameter.Flags)
		})},
	}
}

// isComplaint reports whether a result code says that the request was malformed, or not understood.
func isComplaint(code uint32) bool {
	return slices.Contains([]uint32{3001, 3007, 3008, 3009, 5001, 5004, 5005, 5007, 5008, 5009, 5011, 5013, 5014, 5015, 5016}, code)
}

func hasResult(e *mm10.Event, codes string) bool {
	return e.Diameter.Result() >= 1000 && strings.Contains(codes, strconv.Itoa(int(e.Diameter.Result())))
}

func describeAnswer(e *mm10.Event) string {
	if !e.Diameter.Has(diameter.ResultCode) {
		return e.Name() + " with no Result-Code"
	}
	return e.Name() + " with the Result-Code " + e.Diameter.Get(diameter.ResultCode)
}

// framing is the requirement that the SUT breaks with a message that cannot be read.
func (c call) framing() string {
	if c.profile.Role == catalog.MSCF {
		return "MM10-5-4"
	}
	return "MM10-5-3"
}

// connection returns the simulated peer's connection to the SUT, or else why there is none.
func (c call) connection() (conn *diameternet.Conn, r result) {
	switch {
	case c.session.MM10() == nil:
		return nil, rules.Skip("the profile lacks peers.mscf.diameter")
	case c.profile.Role == catalog.Relay:
		if conn = c.session.MM10().Current(); conn == nil {
			r = rules.Unclear("the relay has no connection to the MSCF")
		}
		return conn, r
	}
	if c.within(1, func(ctx context.Context) (err error) { conn, err = c.session.ConnectMSCF(ctx); return err }); conn != nil {
		// A stack may send its CEA before it is ready, and drop what comes at once. Erlang/OTP's does.
		c.pass(time.Until(conn.Greeted().Add(c.quietTime() / 4)))
		return conn, result{}
	}
	cause := exchangesCapabilities
	if len(c.diameter().recent((*mm10.Event).IsGarbled)) > 0 {
		cause = c.framing()
	}
	return nil, inTurn(c.alive, func() result { return rules.Unclear("no connection to the MSCF: %v", c.problem).Because(cause) })
}

// pose sends the SUT a request as a new action, and lets it be answered. The answer is for a later step to judge.
func (c call) pose(build func(*diameternet.Conn) *diameter.Message, lines []string) result {
	c.act("")
	conn, r := c.connection()
	if conn == nil {
		return r
	}
	return c.poseOn(conn, build(conn), lines)
}

func (c call) poseOn(conn *diameternet.Conn, request *diameter.Message, lines []string) result {
	if err := c.session.MM10().Dictionary.Edit(request, lines...); err != nil {
		return rules.Unclear("%v", err)
	}
	conn.Send(request)
	sent := c.diameter().latest(func(e *mm10.Event) bool {
		return !e.FromSUT() && e.Diameter != nil && e.Diameter.HopByHop == request.HopByHop
	})
	if c.posedOnMM10 = sent; sent == nil {
		return rules.Unclear("the request could not be sent")
	}
	c.awaitAnswer(sent)
	return result{}
}

func (c call) disconnects() result {
	c.act("")
	conn, r := c.connection()
	if conn == nil {
		return r
	}
	c.session.Defer(c.session.AwaitMSCF)
	defer conn.Close()
	return c.poseOn(conn, conn.NewRequest(diameter.DisconnectPeer), nil)
}

// awaitAnswer returns the answer to a request or else what ends the hope of one, or nil.
func (c call) awaitAnswer(request *mm10.Event) *mm10.Event {
	return c.diameter().await(time.Until(request.At.Add(c.answerTime())), func(e *mm10.Event) bool {
		return e.Request == request || e.Seq > request.Seq && e.FromSUT() && (e.IsGarbled() || e.Kind == trace.Closed)
	})
}

// withAnswer judges the SUT's answer to the latest request that a step has sent it.
func withAnswer(judge func(call, *mm10.Event) result) func(call) result {
	return func(c call) result {
		if c.posedOnMM10 == nil {
			return rules.Unclear("no Diameter request has been sent")
		}
		switch e := c.awaitAnswer(c.posedOnMM10); {
		case e == nil:
			return shownBy(c.posedOnMM10, c.silence()).Because(c.cause)
		case e.IsGarbled() && (!e.IsWhole() || e.Request == nil):
			return shownBy(e, rules.Unclear("an answer that cannot be read")).Because(c.framing())
		case e.Kind == trace.Closed:
			return inTurn(c.alive, func() result { return shownBy(e, rules.Breach("the connection was closed, with no answer")) }).Because(c.cause)
		default:
			return shownBy(e, judge(c, e))
		}
	}
}

// unheld returns what a message has in place of the first line that does not hold of it, or "".
func unheld(m *diameter.Message, lines []string) string {
	for _, line := range lines {
		if found, _ := m.Select(line); !m.Holds(line) && len(found) > 0 {
			return string(found[0].Name()) + ": " + found[0].Value()
		} else if !m.Holds(line) {
			return "no " + line
		}
	}
	return ""
}
