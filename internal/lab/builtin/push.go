package builtin

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/pushreceiver"
	"github.com/mmspec/mmspec/simulators/pushsender"
)

// pushAgents has the one that the SUT is, if it is either.
type pushAgents struct {
	sender   *pushsender.Sender
	receiver *pushreceiver.Device
}

// does reports whether the SUT acts on a capability, whatever it declares.
func (s *SUT) does(c catalog.Capability) bool { return s.site.Profile.Has(c) != s.settings.Flips(c) }

// pushCore returns nil for an HSP that does not serve SIP Push.
func (s *SUT) pushCore(policy *hsp.Policy) *hsp.Push {
	p := s.site.Profile
	if !p.HasPush() {
		return nil
	}
	policy.Push.Challenge = p.Push.Username != "" && !s.settings.OpenToSender
	return &hsp.Push{Sender: p.SenderAccount(), Addr: s.site.Reach(catalog.PushSender), GRUU: s.does(catalog.GRUU), RegEvent: s.does(catalog.RegEvent)}
}

func (s *SUT) startPushSender() (err error) {
	p := s.site.Profile
	config := pushsender.Config{
		Endpoint: s.endpoint, Tasks: s.tasks, IDs: s.site.IDs.For("sut sender"), Account: p.SenderAccount(), Domain: p.Domain,
		HSP: s.site.Reach(catalog.HSP), Subscriber: p.FindUser, RegEvent: s.does(catalog.RegEvent),
	}
	if s.does(catalog.PageMode) {
		config.Modes = append(config.Modes, hook.Inline)
	}
	if s.does(catalog.ContentIndirection) {
		config.Modes = append(config.Modes, hook.Indirect)
		if config.HTTP, config.Base, err = s.site.ServeContent(httpnet.Config{Security: s.security, Edge: s.edge}, s.tasks); err != nil {
			return fmt.Errorf("sut.http: %w", err)
		}
	}
	err = s.sendInSessions(&config)
	s.push.sender = pushsender.Start(config)
	return err
}

func (s *SUT) startPushReceiver() error {
	p := s.site.Profile
	config := pushreceiver.Config{
		Endpoint: s.endpoint, Tasks: s.tasks, IDs: s.site.IDs.For("sut receiver"), Domain: p.Domain, HSP: s.site.Reach(catalog.HSP),
		HTTP: s.site.ContentClient(httpnet.Config{Security: s.security, Edge: s.edge}, p.SUT.SIP.Host), Trusting: s.settings.Trusting,
		Deliver:  s.passToMMSClient,
		Features: pushreceiver.Features{Applications: p.Push.Apps(), Types: p.Push.ContentTypes()},
	}
	if s.does(catalog.PageMode) {
		config.Methods = append(config.Methods, sip.MESSAGE)
	}
	if s.does(catalog.GRUU) {
		config.Instance = 1
	}
	err := s.receiveInSessions(&config.Features)
	s.push.receiver = pushreceiver.Start(config)
	return err
}

// actAsPushAgent lets the JSON of a hook cross the edge, both ways: much of what an agent does shows only there.
func (s *SUT) actAsPushAgent(user profile.User, request hook.Request) (response hook.Response) {
	request, err := crossEdge(s.edge, true, request)
	if err == nil && s.push.sender != nil {
		response = s.actAsSender(user, request)
	} else if err == nil {
		response = s.actAsReceiver(user, request)
	}
	if err == nil {
		response, err = crossEdge(s.edge, false, response)
	}
	if err != nil {
		return hook.Done(err)
	}
	return response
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

func (s *SUT) actAsSender(user profile.User, request hook.Request) hook.Response {
	switch sender := s.push.sender; {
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
	case request.Action == hook.Watch && s.does(catalog.RegEvent):
		sender.Unwatch(user)
		s.tasks.Go(func(ctx context.Context) { _ = sender.Watch(ctx, user) }) // the wire shows how it went
	default:
		return hook.Response{Unsupported: true}
	}
	return hook.Done(nil)
}

func (s *SUT) actAsReceiver(user profile.User, request hook.Request) hook.Response {
	agent := s.push.receiver.Agent(user)
	switch request.Action {
	case hook.Register:
		agent.Attach()
	case hook.Deregister:
		return hook.Done(agent.Detach())
	case hook.LeavePush:
		return hook.Done(agent.LeavePush())
	case hook.Reset:
		agent.Reset()
		s.mmsClient(user).Reset()
	case hook.Inbox:
		return actAsUA(s.mmsClient(user), request)
	case hook.Received:
		return hook.Response{OK: true, Deliveries: agent.Received()}
	case hook.Refuse:
		refuses := agent.Refuse(request.Outcome)
		return hook.Response{OK: refuses, Unsupported: !refuses}
	case hook.UAProf:
		return hook.Response{OK: true, Parts: []hook.Part{{ContentType: "application/rdf+xml", Data: s.uaprof()}}}
	default:
		return hook.Response{Unsupported: true}
	}
	return hook.Done(nil)
}

// uaprof returns a User Agent Profile with the attributes that the profile names. Undeclared, the SUT leaves one out.
func (s *SUT) uaprof() []byte {
	var b strings.Builder
	b.WriteString(`<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:prf="urn:mmspec:uaprof">` + "\n")
	b.WriteString(`<rdf:Description rdf:ID="PushCharacteristics">` + "\n")
	for _, c := range []catalog.Capability{catalog.PageMode, catalog.MSRP, catalog.MSRPRelay} {
		if a := s.site.Profile.Push.UAProf.Of(c); a.Name != "" && s.site.Profile.Has(c) && !slices.Contains(s.settings.Undeclared, c) {
			fmt.Fprintf(&b, "<prf:%s><rdf:Bag><rdf:li>%s</rdf:li></rdf:Bag></prf:%[1]s>\n", a.Name, a.Value)
		}
	}
	return []byte(b.String() + "</rdf:Description>\n</rdf:RDF>\n")
}
