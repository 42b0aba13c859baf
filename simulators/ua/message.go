package ua

import (
	"context"
	"fmt"
	"strings"

	"github.com/mmspec/mmspec/internal/sipnet"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/mmsstatus"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// Send sends the relay a MESSAGE along the service route, and returns the final response.
func (a *Agent) Send(ctx context.Context, body mime.Entity) (response *sip.Message, err error) {
	err = a.sending.Queue().Do(ctx, func() error {
		response, err = a.send(ctx, a.current(), body)
		return err
	})
	return response, err
}

func (a *Agent) send(ctx context.Context, s *session, body mime.Entity) (*sip.Message, error) {
	base := a.endpoint.NewRequest(sip.MESSAGE, a.config.RelayURI, a.config.User.Public, a.config.RelayURI)
	cseq := 0
	return a.exchange(ctx, s, func() *sip.Message {
		request := base.Clone()
		cseq++
		request.Set("CSeq", fmt.Sprint(cseq, " ", sip.MESSAGE))
		if len(s.serviceRoute) > 0 {
			request.Add("Route", strings.Join(s.serviceRoute, ", "))
		}
		request.SetBody(body.Get("Content-Type"), body.Body)
		return request
	}, Valid)
}

// Submit starts to submit a text MM, unless MMS is not available. It returns at once.
func (a *Agent) Submit(to []string, text string) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	s := a.session
	if err := s.available(); err != nil {
		return err
	}
	pdu := mms.New(mms.SendReq, a.endpoint.IDs().Token(), mms.V11, mms.From.Of(mms.InsertAddress()))
	for _, recipient := range to {
		pdu.Add(mms.To.Of(recipient))
	}
	pdu.Add(mms.ContentType.Of(wsp.Type("text/plain")))
	body := payload.Related(a.endpoint.IDs().Token(), pdu, mime.New("text/plain;charset=utf-8", []byte(text)))
	turn := a.sending.Queue()
	a.run(s, func(ctx context.Context) {
		_ = turn.Do(ctx, func() error { // the user has been told that it is on its way
			_, err := a.send(ctx, s, body)
			return err
		})
	})
	return nil
}

func (a *Agent) receive(_ context.Context, request *sipnet.Request) {
	a.mu.Lock()
	answer := a.answer
	a.mu.Unlock()
	switch media, _ := request.ContentType(); {
	case answer != 0:
		request.Answer(answer)
	case media == mmsstatus.ContentType:
		a.noteStatus(request.Message)
		request.Answer(200)
	case payload.Read(request.Get("Content-Type"), request.Body).PDU != nil:
		request.Answer(200)
	default:
		response := request.Reply(415)
		response.Add("Accept", mmsstatus.ContentType+", "+mms.MediaType+", multipart/related")
		request.Respond(response)
	}
}
