package ua

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/mmsstatus"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// CredentialsSize is the room that a MESSAGE leaves for the answer to a challenge.
const CredentialsSize = 330

// Send sends the relay a MESSAGE along the service route, and returns the final response.
func (a *Agent) Send(ctx context.Context, body mime.Entity) (response *sip.Message, err error) {
	s := a.current()
	err = a.sending.Queue().Do(ctx, func() error {
		a.mu.Lock()
		request := a.newMessage(s, body)
		a.mu.Unlock()
		response, err = a.exchange(ctx, s, tries(request), Valid)
		return err
	})
	return response, err
}

// newMessage builds a MESSAGE to the relay. The caller holds a.mu.
func (a *Agent) newMessage(s *session, body mime.Entity) *sip.Message {
	request := a.endpoint.NewRequest(sip.MESSAGE, a.config.RelayURI, a.config.User.Public, a.config.RelayURI)
	if len(s.serviceRoute) > 0 {
		request.Add("Route", strings.Join(s.serviceRoute, ", "))
	}
	request.SetBody(body.Get("Content-Type"), body.Body)
	return request
}

// ErrNoUploadURI means that an MM is too large for a MESSAGE, and that the relay has named no place for it.
var ErrNoUploadURI = errors.New("the relay has given no upload URI")

// submission returns the body of a submit MESSAGE. Content that does not fit in is uploaded first (3.2.3.2).
func (a *Agent) submission(ctx context.Context, pdu *mms.PDU, content payload.Content) (mime.Entity, error) {
	id, entity := a.config.IDs.Token(), content.Entity(a.config.IDs.Token())
	pdu = pdu.Clone()
	pdu.Set(mms.ContentType.Of(payload.Beside(entity)))
	inline := payload.Related(id, pdu, entity, false)
	a.mu.Lock()
	request, upload, until := a.newMessage(a.session, inline), a.session.service.upload, a.session.service.until
	a.mu.Unlock()
	request.Add("Authorization", strings.Repeat(" ", CredentialsSize))
	// A reference takes more room than a few words do.
	reference := payload.External(upload, entity.Type().Media, "content@"+id, until)
	if sipnet.Fits(request) || len(entity.Bytes()) <= len(reference.Bytes()) {
		return inline, nil
	}
	if upload == "" {
		return mime.Entity{}, ErrNoUploadURI
	}
	return payload.Related(id, pdu, reference, false), a.upload(ctx, upload, entity)
}

// Hold makes the agent wait before it answers each MESSAGE.
func (a *Agent) Hold(delay time.Duration) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.delay = delay
}

func (a *Agent) receive(ctx context.Context, request *sipnet.Request) {
	a.mu.Lock()
	answer, delay := a.answer, a.delay
	a.mu.Unlock()
	link.Pause(ctx, delay)
	body := payload.Read(request.Get("Content-Type"), request.Body)
	switch {
	case answer != 0:
		request.Answer(answer)
	case body.Type.Media == mmsstatus.ContentType:
		a.noteStatus(request.Message)
		request.Answer(200)
	case body.PDU != nil:
		request.Answer(200)
		a.take(body)
	default:
		response := request.Reply(415)
		response.Add("Accept", mmsstatus.ContentType+", "+mms.MediaType+", multipart/related")
		request.Respond(response)
	}
}
