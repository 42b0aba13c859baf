package mm10steps

import (
	"context"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/mm10"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/diameternet"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

func (c call) answersWatchdog() result {
	return c.withAnswer(func(e *mm10.Event) result {
		if code := e.Diameter.Result(); e.Is(diameter.DWA) && code != diameter.Success && code != 0 && !isComplaint(code) {
			return rules.Wrong(e.Diameter.ResultField()).Due("2001").Doubt("%s", describeAnswer(e))
		}
		if !e.Is(diameter.DWA) {
			return rules.Wrong(diameter.CommandField()).Breach("%s", describeAnswer(e))
		}
		return rules.Wrong(e.Diameter.ResultField()).Due("2001").Unless(e.Diameter.Result() == diameter.Success, "%s", describeAnswer(e))
	})
}

func (c call) answersDisconnect() result {
	return c.withAnswer(func(e *mm10.Event) result {
		if !e.Is(diameter.DPA) {
			return rules.Wrong(diameter.CommandField()).Breach("%s", describeAnswer(e))
		}
		return rules.Wrong(diameter.FlagsField()).Unless(e.Diameter.Flags&diameter.Error == 0, "%s", describeAnswer(e))
	})
}

func (c call) reportsProtocolError(codes steps.Codes) result {
	return c.withAnswer(func(e *mm10.Event) result {
		found := describeAnswer(e) + ", and the flags " + e.Diameter.Flags.String()
		return rules.First(
			rules.Wrong(e.Diameter.ResultField()).Due(codes.Only()).Unless(codes.Has(int(e.Diameter.Result())), "%s", found),
			rules.Wrong(diameter.FlagsField()).Unless(e.Diameter.Flags&diameter.Error != 0, "%s", found))
	})
}

// isComplaint reports whether a result code says that the request was malformed, or not understood.
func isComplaint(code uint32) bool {
	return slices.Contains([]uint32{3001, 3007, 3008, 3009, 5001, 5004, 5005, 5007, 5008, 5009, 5011, 5013, 5014, 5015, 5016}, code)
}

func describeAnswer(e *mm10.Event) string {
	if !e.Diameter.Has(diameter.ResultCode) {
		return e.Name() + " with no Result-Code"
	}
	return e.Name() + " with the Result-Code " + e.Diameter.Get(diameter.ResultCode)
}

// framing is the requirement that the SUT breaks with a message that cannot be read.
func (c call) framing() string {
	if c.Profile.Role == catalog.MSCF {
		return "MM10-5-4"
	}
	return "MM10-5-3"
}

// connection returns the simulated peer's connection to the SUT, or else why there is none.
func (c call) connection() (conn *diameternet.Conn, r result) {
	switch {
	case c.peers().Node == nil:
		return nil, rules.Skip("the profile lacks peers.mscf.diameter")
	case c.Profile.Role == catalog.Relay:
		conn = c.peers().Node.Current()
		if conn == nil {
			r = rules.Unclear("the relay has no connection to the MSCF")
		}
		return conn, r
	}
	c.Within(1, func(ctx context.Context) (err error) {
		conn, err = c.peers().ConnectMSCF(ctx)
		return err
	})
	if conn != nil {
		// A stack may send its CEA before it is ready, and drop what comes at once. Erlang/OTP's does.
		c.Pass(time.Until(conn.Greeted().Add(c.QuietTime() / 4)))
		return conn, result{}
	}
	cause := exchangesCapabilities
	if len(c.diameter.Recent((*mm10.Event).IsGarbled)) > 0 {
		cause = c.framing()
	}
	return nil, steps.InTurn(c.Alive, func() result { return rules.Unclear("no connection to the MSCF: %v", c.Problem).Because(cause) })
}

// pose sends the SUT a request as a new action, and lets it be answered. The answer is for a later step to judge.
func (c call) pose(build func(*diameternet.Conn) *diameter.Message, lines avps) result {
	c.Act("")
	conn, r := c.connection()
	if conn == nil {
		return r
	}
	return c.poseOn(conn, build(conn), lines)
}

func (c call) posesCommand(command uint32, lines avps) result {
	return c.pose(func(conn *diameternet.Conn) *diameter.Message { return conn.NewRequest(command) }, lines)
}

func (c call) poseOn(conn *diameternet.Conn, request *diameter.Message, lines avps) result {
	if err := c.peers().Node.Dictionary.Edit(request, lines...); err != nil {
		return rules.Unclear("%v", err)
	}
	conn.Send(request)
	sent := c.diameter.Latest(func(e *mm10.Event) bool {
		return !e.FromSUT() && e.Diameter != nil && e.Diameter.HopByHop == request.HopByHop
	})
	c.posed = sent
	if sent == nil {
		return rules.Unclear("the request could not be sent")
	}
	c.awaitAnswer(sent)
	return result{}
}

func (c call) disconnects() result {
	c.Act("")
	conn, r := c.connection()
	if conn == nil {
		return r
	}
	c.Session.Defer(c.peers().AwaitSUT)
	defer conn.Close()
	return c.poseOn(conn, conn.NewRequest(diameter.DisconnectPeer), nil)
}

// awaitAnswer returns the answer to a request or else what ends the hope of one, or nil.
func (c call) awaitAnswer(request *mm10.Event) *mm10.Event {
	return c.diameter.Await(time.Until(request.At.Add(c.AnswerTime())), func(e *mm10.Event) bool {
		return e.Request == request || e.Seq > request.Seq && e.FromSUT() && (e.IsGarbled() || e.Kind == trace.Closed)
	})
}

// withAnswer judges the SUT's answer to the latest request that a step has sent it.
func (c call) withAnswer(judge func(*mm10.Event) result) result {
	if c.posed == nil {
		return rules.Unclear("no Diameter request has been sent")
	}
	switch e := c.awaitAnswer(c.posed); {
	case e == nil:
		return steps.ShownBy(c.posed, c.Silence()).Because(c.Cause)
	case e.IsGarbled() && (!e.IsWhole() || e.Request == nil):
		return steps.ShownBy(e, rules.Unclear("an answer that cannot be read")).Because(c.framing())
	case e.Kind == trace.Closed:
		return steps.InTurn(c.Alive, func() result {
			return steps.ShownBy(e, rules.NoMessage("answer").Breach("the connection was closed, with no answer"))
		}).Because(c.Cause)
	default:
		return steps.ShownBy(e, judge(e))
	}
}

// holds is OK if each line holds of a message. Otherwise it says, after the prefix, what is there in place of the first that does not.
func holds(m *diameter.Message, lines avps, prefix string) result {
	for _, line := range lines {
		switch found, value := m.Select(line); {
		case m.Holds(line):
		case len(found) == 0:
			return rules.Missing(steps.FieldOf(line).Name).Breach("%sno %s", prefix, line)
		case value == "":
			return rules.Forbidden(found[0].Field()).Breach("%s%s: %s", prefix, found[0].Name(), found[0].Value())
		default:
			return rules.Wrong(found[0].Field()).Due(value).Breach("%s%s: %s", prefix, found[0].Name(), found[0].Value())
		}
	}
	return rules.OK()
}
