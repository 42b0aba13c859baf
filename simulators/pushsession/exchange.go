package pushsession

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// maxTries is how often a request is sent when it is challenged, or its interval is too small.
const maxTries = 5

func (c *Call) nextHop() link.Addr {
	a := c.agent
	if c.dialog == nil || a.Media.Direct == nil {
		return a.Core
	}
	if uri, routed := c.dialog.Next(); !routed {
		if addr, found := a.Media.Direct(uri); found {
			return addr
		}
	}
	return a.Core
}

// exchange sends a request until it has a final response that it can do nothing about.
func (c *Call) exchange(ctx context.Context, request *sip.Message, cancel <-chan struct{}) (response *sip.Message, err error) {
	for range maxTries {
		if login := c.agent.Login; login != nil {
			if err = login.Sign(request); err != nil {
				break
			}
		}
		if request.Method == sip.INVITE {
			response, err = c.invite(ctx, request, cancel)
		} else {
			response, err = c.agent.SIP.Do(ctx, request, c.nextHop())
		}
		if err != nil || !c.mend(request, response) {
			break
		}
	}
	return response, err
}

// mend readies a request for another try, and reports whether it could.
func (c *Call) mend(request, response *sip.Message) bool {
	number, _ := request.CSeq()
	asked, _ := request.Timer("Session-Expires")
	switch least, _ := response.Timer("Min-SE"); {
	case response.Status == 422 && least.Seconds > asked.Seconds:
		asked.Seconds = least.Seconds
		request.Set("Session-Expires", asked.String())
		request.Set("Min-SE", fmt.Sprint(least.Seconds))
	case response.Status != 401 && response.Status != 407, c.agent.Login == nil, c.agent.Login.Adopt(response) != nil:
		return false
	}
	request.Set("CSeq", fmt.Sprint(number+1, " ", request.Method))
	if c.dialog != nil {
		request.Set("CSeq", c.dialog.NewRequest(request.Method).Get("CSeq"))
	}
	return true
}

// invite sends one INVITE, and acknowledges a 2xx as often as it comes.
func (c *Call) invite(ctx context.Context, request *sip.Message, cancel <-chan struct{}) (*sip.Message, error) {
	endpoint := c.agent.SIP
	var acknowledge atomic.Pointer[func() error]
	response, err := endpoint.Invite(ctx, request, c.nextHop(), sipnet.Inviting{Cancel: cancel, Heard: func(context.Context, *sip.Message) {
		if again := acknowledge.Load(); again != nil {
			_ = (*again)() // the 2xx will come again
		}
	}})
	if err != nil || !response.IsSuccess() {
		return response, err
	}
	if c.dialog == nil {
		c.begin(sipnet.Caller(request, response), response)
	}
	c.dialog.Retarget(response)
	again, err := endpoint.Post(ctx, c.dialog.ACK(request), c.nextHop())
	if err == nil {
		acknowledge.Store(&again)
	}
	return response, err
}
