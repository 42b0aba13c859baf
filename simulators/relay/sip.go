package relay

import (
	"context"
	"strconv"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// SIP sets up MM1 over SIP.
type SIP struct {
	Endpoint *sipnet.Endpoint
	URI      sip.URI
	// Route returns the Route URI and the next hop for a user whose third-party REGISTER had the given
	// Contact. It is also asked, with no URI, about a user who has had none.
	Route func(contact sip.URI) (sip.URI, link.Addr)
	// Certified serves only an HSP that has shown a valid client certificate.
	Certified bool
}

func (s *Server) serveSIP(ctx context.Context, request *sipnet.Request) {
	switch {
	case request.Method != sip.REGISTER && request.Method != sip.MESSAGE:
		request.AnswerOther(sip.REGISTER, sip.MESSAGE)
	case s.config.SIP.Certified && (!request.Proof.Presented || request.Proof.Problem != nil):
		request.Answer(403)
	case request.Method == sip.REGISTER:
		s.register(ctx, request)
	default:
		s.receive(ctx, request)
	}
}

func (s *Server) receive(ctx context.Context, request *sipnet.Request) {
	s.mu.Lock()
	a := s.accountOf(request.AddressURI("From"))
	policy := a.policy
	s.mu.Unlock()
	link.Pause(ctx, policy.Delay)
	body := payload.Read(request.Get("Content-Type"), request.Body)
	switch {
	case policy.Answer != 0:
		request.Answer(policy.Answer)
		return
	case body.PDU == nil:
		response := request.Reply(415)
		response.Add("Accept", mms.MediaType+", multipart/related")
		request.Respond(response)
		return
	}
	request.Answer(200)
	s.mu.Lock()
	defer s.mu.Unlock()
	if confirmation := s.act(a, body.PDU, a.contentOf(body)); confirmation != nil {
		s.tell(a, outgoing{pdu: confirmation})
	}
}

// contentOf returns the content that a submission holds or refers to, or nil. The relay fetches nothing.
func (a *account) contentOf(body payload.Payload) *payload.Content {
	url, isReference := body.Reference()
	switch {
	case isReference && url == a.uploadedTo:
		return a.uploaded
	case isReference || body.Content == nil:
		return nil
	}
	content := payload.InEntity(*body.Content)
	return &content
}

// newMessage starts a MESSAGE to a user, and returns it with its next hop. The caller holds s.mu.
func (s *Server) newMessage(a *account, from sip.URI, body mime.Entity) (*sip.Message, link.Addr) {
	route, next := s.config.SIP.Route(a.hsp)
	route.Params = route.Params.With("lr", "")
	request := s.config.SIP.Endpoint.NewRequest(sip.MESSAGE, a.user.Public, from, a.user.Public)
	request.Add("Route", route.Bracketed())
	for _, header := range body.Headers {
		request.Set(header.Name, header.Value)
	}
	request.Body = body.Body
	return request, next
}

// messageFor wraps a PDU, and for a notification maps its headers as Table 10 says.
func (s *Server) messageFor(a *account, out outgoing) (*sip.Message, link.Addr) {
	pdu, d := a.edited(out.pdu), out.delivery
	if d == nil {
		return s.newMessage(a, s.config.SIP.URI, payload.Bare(pdu))
	}
	from := sip.URI{Scheme: "sip", User: "anonymous", Host: "anonymous.invalid"}
	if sender, stated := mms.From.Get(pdu); stated {
		from = append(profile.Identities(sender.String()), from)[0]
	}
	notify := func(content mime.Entity) (*sip.Message, link.Addr) {
		request, next := s.newMessage(a, from, payload.Related(s.config.IDs.Token(), pdu, content, a.policy.ContentFirst))
		if subject, stated := mms.Subject.Get(pdu); stated {
			request.Add("Subject", strings.Join(strings.Fields(subject), " "))
		}
		expiry, _ := mms.Expiry.Get(pdu)
		request.Add("Expires", strconv.FormatUint(expiry.Seconds, 10))
		request.Add("Date", time.Now().UTC().Format(payload.DateLayout))
		request.Add("Reply-To", s.config.SIP.URI.Bracketed())
		if a.policy.EditMessage != nil {
			a.policy.EditMessage(request)
		}
		return request, next
	}
	if a.policy.Direct && d.barred == nil && d.Content.Size() < sipnet.MaxDatagram {
		content := d.Content.Entity(s.config.IDs.Token())
		content.Headers = append(content.Headers, mime.Header{Name: "Content-ID", Value: "<" + d.contentID() + ">"})
		if request, next := notify(content); sipnet.Fits(request) {
			return request, next
		}
	}
	return notify(payload.External(s.urlOf("mm", a, d.token), mms.MediaType, d.contentID(), d.expiry))
}

// Send sends a user a MESSAGE by way of the HSP, and returns the final response.
// The entity's headers become headers of the request.
func (s *Server) Send(ctx context.Context, user sip.URI, body mime.Entity) (*sip.Message, error) {
	s.mu.Lock()
	a := s.accountOf(user)
	s.mu.Unlock()
	return s.send(ctx, a, a.sending.Queue(), body)
}

func (s *Server) send(ctx context.Context, a *account, turn link.Turn, body mime.Entity) (response *sip.Message, err error) {
	err = turn.Do(ctx, func() error {
		s.mu.Lock()
		request, next := s.newMessage(a, s.config.SIP.URI, body)
		s.mu.Unlock()
		response, err = s.config.SIP.Endpoint.Do(ctx, request, next)
		return err
	})
	return response, err
}
