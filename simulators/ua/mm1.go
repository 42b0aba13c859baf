package ua

import (
	"context"
	"fmt"

	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// The operations here are those of abstract MM1, on whichever binding the agent has.

// NewPDU uses the version that X.S0016-312 cites, or over HTTP the one that most handsets speak.
func (a *Agent) NewPDU(t mms.Type, transaction string, headers ...mms.Header) *mms.PDU {
	if a.endpoint != nil {
		return mms.New(t, transaction, mms.V11, headers...)
	}
	return mms.New(t, transaction, mms.V12, headers...)
}

// NewRequest starts an m-send-req or m-forward-req with a new transaction id. The headers may replace From.
func (a *Agent) NewRequest(t mms.Type, headers ...mms.Header) *mms.PDU {
	pdu := a.NewPDU(t, a.config.IDs.Token(), a.From())
	for _, h := range headers {
		if h.Field == mms.From.Field() {
			pdu.Set(h)
		} else {
			pdu.Add(h)
		}
	}
	return pdu
}

// From returns the header with which the agent names itself.
func (a *Agent) From() mms.Header {
	if a.config.MM1.ExplicitFrom {
		return mms.From.Of(mms.SenderAddress(a.config.User.Address()))
	}
	return mms.From.Of(mms.InsertAddress())
}

// Submit sends an m-send-req with its content.
func (a *Agent) Submit(ctx context.Context, pdu *mms.PDU, content payload.Content) error {
	if a.endpoint == nil {
		pdu = pdu.Clone()
		content.Into(pdu)
		return a.Tell(ctx, pdu)
	}
	body, err := a.submission(ctx, pdu, content)
	if err == nil {
		_, err = a.Send(ctx, body)
	}
	return err
}

// Tell sends the relay a PDU that has no content apart from it.
func (a *Agent) Tell(ctx context.Context, pdu *mms.PDU) error {
	if a.endpoint != nil {
		_, err := a.Send(ctx, payload.Bare(pdu))
		return err
	}
	request := &httpmsg.Message{Method: "POST"}
	request.SetBody(mms.MediaType, pdu.Encode())
	response, err := a.request(ctx, a.config.MMSC, request)
	if err == nil {
		a.take(payload.Read(mms.MediaType, response.Body))
	}
	return err
}

// Fetch asks for the MM at a URL.
func (a *Agent) Fetch(ctx context.Context, url string) (*httpmsg.Message, error) {
	return a.request(ctx, url, &httpmsg.Message{Method: "GET"})
}

func (a *Agent) upload(ctx context.Context, url string, content mime.Entity) error {
	request := &httpmsg.Message{Method: "PUT"}
	request.SetBody(content.Get("Content-Type"), content.Body)
	response, err := a.request(ctx, url, request)
	if err == nil && !response.IsSuccess() {
		return fmt.Errorf("the upload was answered with %d", response.Status)
	}
	return err
}

// request adds what an operator's gateway would.
func (a *Agent) request(ctx context.Context, url string, request *httpmsg.Message) (*httpmsg.Message, error) {
	if a.endpoint == nil {
		request.Add(a.config.MM1.Header(), a.config.User.MSISDN)
	}
	request.Add("Accept", mms.MediaType+", */*")
	return a.config.HTTP.Do(ctx, url, request)
}

// Pushed takes a WAP push.
func (a *Agent) Pushed(data []byte) {
	if push, err := wsp.DecodePush(data); err == nil && push.ContentType.Is(mms.MediaType) {
		a.take(payload.Read(mms.MediaType, push.Data))
	}
}
