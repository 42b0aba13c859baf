package pushplug

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/protocols/mm1plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sippush"
	"github.com/mmspec/mmspec/internal/wire/wsp"
	"github.com/mmspec/mmspec/simulators/pushsender"
	"github.com/mmspec/mmspec/simulators/ua"
)

// actAcrossEdge lets the JSON of a hook cross the edge, both ways: much of what an agent does shows only there.
func actAcrossEdge(s *builtin.SUT, act func(*builtin.SUT, profile.User, hook.Request) hook.Response) builtin.Act {
	return func(_ context.Context, user profile.User, request hook.Request) hook.Response {
		request, err := crossEdge(s.Edge, true, request)
		if err != nil {
			return hook.Done(err)
		}
		response, err := crossEdge(s.Edge, false, act(s, user, request))
		if err != nil {
			return hook.Done(err)
		}
		return response
	}
}

func crossEdge[T hook.Request | hook.Response](edge link.Edge, inbound bool, value T) (T, error) {
	if edge == nil {
		return value, nil
	}
	var changed T
	data, _ := json.Marshal(value) // plain data always marshals
	packets := edge.Pass(link.Packet{Protocol: trace.Hook, Inbound: inbound, Data: data})
	if len(packets) == 0 {
		return changed, errors.New("the variant has dropped it")
	}
	return changed, json.Unmarshal(packets[0].Data, &changed)
}

func actAsSender(s *builtin.SUT, user profile.User, request hook.Request) hook.Response {
	switch sender := AgentsOf(s).sender; {
	case request.Action == hook.Push:
		return hook.Done(sender.Submit(pushsender.Push{To: user, PushFields: request.PushFields, Files: request.Parts}))
	case request.Action == hook.Status && sender.Outcome(user) == "":
		return hook.Done(errors.New("there has been no push to the user"))
	case request.Action == hook.Status:
		return hook.Response{OK: true, Outcome: sender.Outcome(user)}
	case request.Action == hook.Withdraw:
		return hook.Done(sender.Withdraw(user))
	case request.Action == hook.Capabilities:
		sender.Learn(user, request.Methods, request.Types)
	case request.Action == hook.Watch && s.Does(catalog.RegEvent):
		sender.Unwatch(user)
		s.Tasks.Go(func(ctx context.Context) { _ = sender.Watch(ctx, user) }) // the wire shows how it went
	default:
		return hook.Response{Unsupported: true}
	}
	return hook.Done(nil)
}

func actAsReceiver(s *builtin.SUT, user profile.User, request hook.Request) hook.Response {
	agent := AgentsOf(s).receiver.Agent(user)
	switch request.Action {
	case hook.Register:
		agent.Attach()
	case hook.Deregister:
		return hook.Done(agent.Detach())
	case hook.LeavePush:
		return hook.Done(agent.LeavePush())
	case hook.Reset:
		agent.Reset()
		mmsClient(s, user).Reset()
	case hook.Inbox:
		return mm1plug.ActAsUA(mmsClient(s, user), request)
	case hook.Received:
		return hook.Response{OK: true, Deliveries: agent.Received()}
	case hook.Refuse:
		refuses := agent.Refuse(request.Outcome)
		return hook.Response{OK: refuses, Unsupported: !refuses}
	case hook.UAProf:
		return hook.Response{OK: true, Parts: []hook.Part{{ContentType: "application/rdf+xml", Data: uaprof(s)}}}
	default:
		return hook.Response{Unsupported: true}
	}
	return hook.Done(nil)
}

// uaprof returns a User Agent Profile with the attributes that the profile names. Undeclared, the SUT leaves one out.
func uaprof(s *builtin.SUT) []byte {
	var b strings.Builder
	b.WriteString(`<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:prf="urn:mmspec:uaprof">` + "\n")
	b.WriteString(`<rdf:Description rdf:ID="PushCharacteristics">` + "\n")
	for _, c := range []catalog.Capability{catalog.PageMode, catalog.MSRP, catalog.MSRPRelay} {
		if a := s.Profile.Push.UAProf.Of(c); a.Name != "" && s.Profile.Has(c) && !slices.Contains(s.Settings.Undeclared, c) {
			fmt.Fprintf(&b, "<prf:%s><rdf:Bag><rdf:li>%s</rdf:li></rdf:Bag></prf:%[1]s>\n", a.Name, a.Value)
		}
	}
	return []byte(b.String() + "</rdf:Description>\n</rdf:RDF>\n")
}

// newMMSClient makes the UA that is a user's application mms.ua. It has MM1 over HTTP, and gets its pushes from the receiver.
func newMMSClient(config ua.Config) (*ua.Agent, error) { return ua.New(config), nil }

func mmsClient(s *builtin.SUT, user profile.User) *ua.Agent {
	agent, _ := mm1plug.HandsetsOf(s).Agent(s, user) // newMMSClient cannot fail
	return agent
}

// passToMMSClient gives the UA each MMS PDU that is pushed to mms.ua.
func passToMMSClient(s *builtin.SUT, user profile.User, delivery hook.Delivery) {
	if !s.Does(catalog.MMSClient) || sippush.Short(delivery.Application) != sippush.MMS {
		return
	}
	for _, part := range delivery.Parts {
		if mime.ParseType(part.ContentType).Media == mms.MediaType {
			agent := mmsClient(s, user)
			agent.Attach()
			agent.Pushed(wsp.MMSPush(0, part.Data).Encode())
		}
	}
}
