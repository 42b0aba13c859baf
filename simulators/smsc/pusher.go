package smsc

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"strings"
	"sync/atomic"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/smpp"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// A Pusher is the relay's end. It uses SMPP if it has an SMSC, else sendsms if it has a URL, and else UDP.
type Pusher struct {
	Network network.Network
	Local   netip.Addr
	Resolve func(profile.Address) link.Addr
	Tap     link.Tap // hears of pushes on UDP
	Edge    link.Edge

	SMSC    profile.Address
	Account Account
	Payload bool // send message_payload, not segments
	SendSMS profile.URL

	count atomic.Uint32
}

// Push sends an MMS PDU to a user's handset.
func (p *Pusher) Push(ctx context.Context, user profile.User, pdu []byte) error {
	ctx, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	var errs []error
	count := uint16(p.count.Add(1))
	for _, packet := range p.Edge.Pass(link.Packet{Protocol: wsptrace.Protocol, Data: wsp.MMSPush(byte(count), pdu).Encode()}) {
		whole := smpp.Segment{Ports: smpp.Ports{Destination: smpp.PushPort, Source: smpp.WSPPort}, Reference: count, Data: packet.Data}
		switch {
		case packet.Inbound || !link.Pause(ctx, packet.Delay):
		case p.SMSC.IsSet():
			errs = append(errs, p.bySMPP(ctx, user.MSISDN, whole))
		case p.SendSMS.IsSet():
			errs = append(errs, p.bySendSMS(ctx, user.MSISDN, whole))
		default:
			errs = append(errs, p.byUDP(user, packet.Data))
		}
	}
	return errors.Join(errs...)
}

// bySMPP binds for each push, so that there is no session to keep alive.
func (p *Pusher) bySMPP(ctx context.Context, number string, whole smpp.Segment) error {
	message := smpp.Message{
		Source: smpp.Address{Value: "mmsc"}, DataCoding: smpp.CodingBinary,
		Destination: smpp.Address{TON: smpp.International, NPI: smpp.ISDN, Value: strings.TrimPrefix(number, "+")},
	}
	requests := []*smpp.PDU{{Command: smpp.BindTransmitter, Bind: smpp.Bind{SystemID: p.Account.SystemID, Password: p.Account.Password, Version: smpp.Version34}}}
	segments, err := smpp.Split(whole.Data, whole.Ports, whole.Reference)
	if p.Payload || err != nil {
		segments, requests = nil, append(requests, message.WithTLVs(whole))
	}
	for _, segment := range segments {
		requests = append(requests, message.WithUDH(segment))
	}
	conn, err := p.Network.Dial(ctx, p.Local, p.Resolve(p.SMSC).AddrPort)
	if err != nil {
		return err
	}
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	for i, request := range append(requests, &smpp.PDU{Command: smpp.Unbind}) {
		request.Sequence = uint32(i + 1)
		if err := exchange(conn, request); err != nil {
			return err
		}
	}
	return nil
}

func exchange(conn net.Conn, request *smpp.PDU) error {
	if err := writePDU(conn, request); err != nil {
		return err
	}
	response, err := readPDU(conn)
	if err == nil && response.Status != smpp.OK {
		return fmt.Errorf("the SMSC answers %s to %s", response.Status, request.Command)
	}
	return err
}

func (p *Pusher) bySendSMS(ctx context.Context, number string, whole smpp.Segment) error {
	client := httpnet.Client{Config: httpnet.Config{Network: p.Network}, Local: p.Local, Resolve: func(*url.URL) (link.Addr, error) {
		return p.Resolve(p.SendSMS.Address()), nil
	}}
	separator := "?"
	if strings.Contains(p.SendSMS.Path, "?") {
		separator = "&"
	}
	query := url.Values{"to": {number}, "udh": {string(whole.UDH())}, "text": {string(whole.Data)}}
	_, err := client.Do(ctx, p.SendSMS.String()+separator+query.Encode(), &httpmsg.Message{Method: "GET"})
	return err
}

func (p *Pusher) byUDP(user profile.User, push []byte) error {
	conn, err := p.Network.ListenPacket(netip.AddrPortFrom(p.Local, 0))
	if err != nil {
		return err
	}
	defer conn.Close()
	remote := p.Resolve(user.WSP)
	p.Tap.Hear(link.Event{
		Protocol: wsptrace.Protocol, Local: conn.Local(), Remote: remote, Data: push, Envelope: trace.Envelope{To: []string{user.MSISDN}},
	})
	return conn.Send(push, remote.AddrPort)
}
