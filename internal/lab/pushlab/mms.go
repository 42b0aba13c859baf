package pushlab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"time"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/ua"
)

// StoreMM puts an MM into a relay that lasts as long as the session, and returns the notification for someone to push.
func StoreMM(ctx context.Context, s *lab.Session, from, to *lab.Actor, content payload.Content) ([]byte, error) {
	server, base, err := serveMMs(s)
	if err != nil {
		return nil, fmt.Errorf("peers.relay.http: %w", err)
	}
	notifications := make(chan []byte, 1)
	mmsc := relay.Start(relay.Config{
		Tasks: s.Work, IDs: s.IDs.For("relay " + s.IDs.Token()), Subscriber: s.Subscriber, Features: relay.Features{Lenient: true},
		HTTP: server, Base: base, SenderHeader: s.Profile.MM1.Header(),
		Push: func(_ context.Context, _ profile.User, pdu []byte) error {
			select {
			case notifications <- pdu:
			default:
			}
			return nil
		},
	})
	mmsc.Deliver(to.User.Public, interwork.MM{Content: content, Headers: mms.New(mms.SendReq, "", mms.V12,
		mms.From.Of(mms.SenderAddress(from.User.Address())), mms.To.Of(to.User.Address()), mms.MessageID.Of(s.IDs.Token()), mms.Date.Of(time.Now()))})
	ctx, cancel := context.WithTimeout(ctx, s.Profile.Timeouts.Answer())
	defer cancel()
	select {
	case notification := <-notifications:
		return notification, nil
	case <-ctx.Done():
		return nil, errors.New("the simulated relay made no notification")
	}
}

// serveMMs listens where a receiver under test expects its relay. A simulated UA finds it on any port.
func serveMMs(s *lab.Session) (*httpnet.Server, string, error) {
	if s.Profile.Role == catalog.PushReceiver {
		return mm1lab.ServeRelay(s.Site, httpnet.Config{Security: s.Trusting(), Tap: s.Tap(catalog.Relay, s)}, s.Work)
	}
	server, err := httpnet.Listen(httpnet.Config{Network: s.Network}, s.Work, link.Addr{Transport: link.TCP, AddrPort: netip.AddrPortFrom(ownHost(s), 0)})
	if err != nil {
		return nil, "", err
	}
	return server, "http://" + server.Addr().AddrPort.String(), nil
}

func ownHost(s *lab.Session) netip.Addr {
	return s.From(cmp.Or(s.Profile.Peers.HSP.SIP.Host, s.Profile.Peers.PushSender.SIP.Host))
}

// RetrieveMM has a simulated UA retrieve the MM of a notification that StoreMM made.
func RetrieveMM(ctx context.Context, s *lab.Session, actor *lab.Actor, notification []byte) (payload.Content, error) {
	pdu, _ := mms.Decode(notification)
	location, _ := mms.ContentLocation.Get(pdu)
	agent := ua.New(ua.Config{User: actor.User, Tasks: s.Work, IDs: s.IDs, MM1: s.Profile.MM1, HTTP: &httpnet.Client{
		Config: httpnet.Config{Network: s.Network}, Local: ownHost(s),
		Resolve: func(u *url.URL) (link.Addr, error) {
			address, err := netip.ParseAddrPort(u.Host)
			if err != nil || address.Addr() != ownHost(s) {
				return link.Addr{}, fmt.Errorf("%s is not at the simulated relay", u)
			}
			return link.Addr{Transport: link.TCP, AddrPort: address}, nil
		},
	}})
	ctx, cancel := context.WithTimeout(ctx, s.Profile.Timeouts.Answer())
	defer cancel()
	response, err := agent.Fetch(ctx, location)
	if err == nil && !response.IsSuccess() {
		err = fmt.Errorf("the relay answered %d for %s", response.Status, location)
	}
	if err != nil {
		return payload.Content{}, err
	}
	pdu, _ = mms.Decode(response.Body)
	return payload.InPDU(pdu), nil
}
