package sipgopeer

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/emiago/sipgo"
	"github.com/emiago/sipgo/sip"
	"github.com/icholy/digest"
)

// A phone is one user's registration, from when the UA is switched on until it is reset.
type phone struct {
	*UA
	user     sip.Uri
	ctx      context.Context
	powerOff context.CancelFunc

	turn      sync.Mutex // held for a whole transaction, as RFC 3261 and RFC 3428 allow one at a time
	callID    sip.CallIDHeader
	sequence  uint32
	wanted    int
	challenge *digest.Challenge
	count     int
	route     []string
	until     time.Time
	refresh   *time.Timer
}

// register asks for a time, of which 0 ends the registration.
func (p *phone) register(seconds int) {
	p.turn.Lock()
	defer p.turn.Unlock()
	if p.refresh != nil {
		p.refresh.Stop()
	}
	const tries = 4
	for range tries {
		request := p.newRegister(seconds)
		answer, err := p.client.Do(p.ctx, request)
		switch {
		case err != nil:
			return
		case answer.StatusCode == sip.StatusUnauthorized:
			p.challenge, _ = digest.ParseChallenge(valueOf(answer, "WWW-Authenticate")) // without one, the next try has no credentials
			p.count = 0
		case answer.StatusCode == sip.StatusIntervalToBrief:
			seconds, _ = strconv.Atoi(valueOf(answer, "Min-Expires"))
			p.wanted = seconds
		default:
			p.conclude(request, answer, seconds)
			return
		}
	}
}

func (p *phone) newRegister(seconds int) *sip.Request {
	request := newRequest(sip.REGISTER, sip.Uri{Scheme: "sip", Host: p.user.Host}, p.user, p.user)
	contact := p.own
	contact.User = p.user.User
	p.sequence++
	request.AppendHeader(&p.callID)
	request.AppendHeader(&sip.CSeqHeader{SeqNo: p.sequence, MethodName: sip.REGISTER})
	request.AppendHeader(&sip.ContactHeader{Address: contact})
	request.AppendHeader(sip.NewHeader("Expires", strconv.Itoa(seconds)))
	p.finish(request)
	return request
}

// finish adds the credentials, if there has been a challenge, and sends the request by way of the HSP.
func (p *phone) finish(request *sip.Request) {
	request.SetDestination(p.HSP.String())
	if p.challenge == nil {
		return
	}
	p.count++
	credentials, err := digest.Digest(p.challenge, digest.Options{
		Method: string(request.Method), URI: request.Recipient.String(), Username: p.user.User, Password: p.Password, Count: p.count,
	})
	if err == nil {
		request.AppendHeader(sip.NewHeader("Authorization", credentials.String()))
	}
}

func (p *phone) conclude(request *sip.Request, answer *sip.Response, asked int) {
	p.until, p.route = time.Time{}, nil
	if !answer.IsSuccess() || asked == 0 || !p.isGenuine(request, answer) {
		return
	}
	for _, h := range answer.GetHeaders("Service-Route") {
		p.route = append(p.route, h.Value())
	}
	if _, rest, found := strings.Cut(valueOf(answer, "Authentication-Info"), `nextnonce="`); found {
		p.challenge.Nonce, _, _ = strings.Cut(rest, `"`)
		p.count = 0
	}
	granted, wanted := time.Duration(expiryOf(answer))*time.Second, p.wanted
	p.until = time.Now().Add(granted)
	p.refresh = time.AfterFunc(granted/2, func() {
		if p.ctx.Err() == nil {
			p.register(wanted)
		}
	})
}

// isGenuine checks the HSP's rspauth.
func (p *phone) isGenuine(request *sip.Request, answer *sip.Response) bool {
	given, err := digest.ParseCredentials(valueOf(request, "Authorization"))
	return err == nil && strings.Contains(valueOf(answer, "Authentication-Info"), fmt.Sprintf(`rspauth="%s"`, response(p.challenge, given, "", p.Password)))
}

// message starts to send the relay a text.
func (p *phone) message(relay sip.Uri, text string) error {
	p.turn.Lock()
	if time.Now().After(p.until) {
		p.turn.Unlock()
		return errors.New("the user is not registered")
	}
	request := newRequest(sip.MESSAGE, relay, p.user, relay)
	if !p.IgnoresServiceRoute {
		for _, hop := range p.route {
			request.AppendHeader(sip.NewHeader("Route", hop))
		}
	}
	request.AppendHeader(sip.NewHeader("Content-Type", "text/plain"))
	request.SetBody([]byte(text))
	p.finish(request)
	go func() {
		defer p.turn.Unlock()
		_, _ = p.client.Do(p.ctx, request, sipgo.ClientRequestBuild) // the harness sees how it went
	}()
	return nil
}
