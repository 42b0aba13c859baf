package relay

import (
	"context"
	"net/http"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

func (s *Server) serveHTTP(ctx context.Context, request *httpmsg.Message) *httpmsg.Message {
	// A handset that goes through a proxy sends the whole URL.
	path := strings.TrimPrefix(request.Target, s.config.Base)
	s.mu.Lock()
	response, delay := httpnet.Response(405), time.Duration(0)
	switch {
	case request.Method == http.MethodGet:
		response, delay = s.get(path)
	case request.Method == http.MethodPut && s.config.SIP != nil:
		response = s.put(s.config.Base+path, request)
	case request.Method == http.MethodPost && s.config.SIP == nil:
		response = s.post(request)
	}
	s.mu.Unlock()
	link.Pause(ctx, delay)
	return response
}

func withPDU(a *account, pdu *mms.PDU) *httpmsg.Message {
	response := httpnet.Response(200)
	response.SetBody(mms.MediaType, a.edited(pdu).Encode())
	return response
}

func (s *Server) get(path string) (*httpmsg.Message, time.Duration) {
	if a, pdu := s.retrievalFromBox(path); pdu != nil {
		return withPDU(a, pdu), 0
	}
	switch d := s.deliveryAt(path); {
	case d == nil:
		return httpnet.Response(404), 0
	case d.to.policy.Mute:
		return nil, 0
	case d.barred != nil:
		return withPDU(d.to, s.barredRetrieval(d.barred)), 0
	case d.to.policy.Denied:
		refusal := s.newPDU(mms.RetrieveConf, "", mms.Date.Of(time.Now()), mms.RetrieveStatus.Of(mms.RetrievePermanentServiceDenied))
		refusal.SetBody(wsp.Type("text/plain"), []byte("The service is barred."))
		return withPDU(d.to, refusal), 0
	default:
		return withPDU(d.to, s.retrieval(d)), d.to.policy.FetchTime
	}
}

// put keeps one upload per user, at or below the URI that the user was last given.
func (s *Server) put(url string, request *httpmsg.Message) *httpmsg.Message {
	for _, a := range s.accounts {
		if a.upload != "" && strings.HasPrefix(url, a.upload) {
			content := payload.InEntity(mime.New(request.Get("Content-Type"), request.Body))
			a.uploadedTo, a.uploaded = url, &content
			return httpnet.Response(200)
		}
	}
	if s.config.Lenient {
		return httpnet.Response(200)
	}
	return httpnet.Response(404)
}

// post takes the sender from the gateway's header or, without one, from the PDU.
func (s *Server) post(request *httpmsg.Message) *httpmsg.Message {
	if !payload.IsPDU(request.Body) && !s.config.Lenient {
		return httpnet.Response(400)
	}
	pdu, _ := mms.Decode(request.Body)
	sender := request.Get(s.config.SenderHeader)
	if from, _ := mms.From.Get(pdu); sender == "" {
		sender = from.String()
	}
	a := s.accountAt(sender)
	s.noteIMSI(a, request)
	content := payload.InPDU(pdu)
	if confirmation := s.act(a, pdu, &content); confirmation != nil {
		return withPDU(a, confirmation)
	}
	if pdu.Type() == mms.ForwardReq {
		return nil
	}
	return httpnet.Response(204)
}
