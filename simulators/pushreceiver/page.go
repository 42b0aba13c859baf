package pushreceiver

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

const fetchTime = 30 * time.Second

// page takes a MESSAGE (7.1.1). It answers before it fetches, so that a slow server causes no retransmission.
func (a *Agent) page(ctx context.Context, request *sipnet.Request) {
	content := hook.Part{ContentType: request.Get("Content-Type"), Data: request.Body}
	outer, url := mime.ParseType(content.ContentType), ""
	if outer.Media == payload.ExternalType {
		inner, _ := mime.Parse(request.Body)
		content, url = hook.Part{ContentType: inner.Get("Content-Type")}, cmp.Or(outer.Param("url"), outer.Param("uri"))
	}
	delivery, refusal := a.admit(request.Message)
	switch {
	case refusal != 0:
		request.Answer(refusal)
	case outer.Media == payload.ExternalType && url == "":
		request.Answer(400)
	case content.ContentType != "" && !a.takes(content.ContentType):
		response := request.Reply(415)
		response.Add("Accept", strings.Join(a.config.Types, ", ")+", "+payload.ExternalType)
		request.Respond(response)
	case url == "":
		delivery.Parts = []hook.Part{content}
		a.deliver(delivery)
		request.Answer(200)
	default:
		request.Answer(200)
		if fetched, err := a.fetch(ctx, url); err == nil {
			delivery.Parts = []hook.Part{{ContentType: cmp.Or(fetched.Get("Content-Type"), content.ContentType), Data: fetched.Body}}
			a.deliver(delivery)
		}
	}
}

func (a *Agent) fetch(ctx context.Context, url string) (*httpmsg.Message, error) {
	ctx, cancel := context.WithTimeout(ctx, fetchTime)
	defer cancel()
	response, err := a.config.HTTP.Do(ctx, url, &httpmsg.Message{Method: http.MethodGet})
	if err == nil && !response.IsSuccess() {
		err = fmt.Errorf("%s gives %d", url, response.Status)
	}
	return response, err
}
