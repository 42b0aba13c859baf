package diameternet

import (
	"context"
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// UnknownCommand is one of the codes that RFC 3588 11.2.1 keeps for experiments.
const UnknownCommand = 16777214

// relayApplication is what an agent advertises, which passes on any application.
const relayApplication = 0xFFFFFFFF

// NewRequest starts a request of the base protocol or, for any other command, of MM10.
func (c *Conn) NewRequest(command uint32) *diameter.Message {
	n, d := c.node, c.node.Dictionary
	id := n.next()
	m := &diameter.Message{Version: 1, Flags: diameter.Request, Command: command, HopByHop: id, EndToEnd: id ^ n.salt}
	m.AVPs = diameter.AVPs{d.Text(diameter.OriginHost, n.Host), d.Text(diameter.OriginRealm, n.Realm)}
	switch command {
	case diameter.CapabilitiesExchange:
		m.AVPs = append(m.AVPs, c.capabilities()...)
	case diameter.DeviceWatchdog:
	case diameter.DisconnectPeer:
		m.AVPs = append(m.AVPs, d.Number(diameter.DisconnectCause, 0)) // REBOOTING, after which the peer may connect again
	default:
		host := n.PeerHost
		if host == "" {
			host = c.Peer()
		}
		m.Flags, m.Application = diameter.Request|diameter.Proxiable, d.Application
		m.AVPs = slices.Concat(
			diameter.AVPs{d.Text(diameter.SessionID, fmt.Sprintf("%s;%010d;%010d", n.Host, n.salt, id)), d.ApplicationID(), d.Number(diameter.AuthSessionState, 1)},
			m.AVPs, diameter.AVPs{d.Text(diameter.DestinationHost, host), d.Text(diameter.DestinationRealm, n.PeerRealm)})
	}
	return m
}

func (c *Conn) capabilities() diameter.AVPs {
	d := c.node.Dictionary
	return diameter.AVPs{
		d.Text(diameter.HostIPAddress, network.AddrPort(c.socket.LocalAddr()).Addr().WithZone("").String()), d.Number(diameter.VendorID, 0),
		d.Text(diameter.ProductName, "mmspec"), d.Number(diameter.SupportedVendorID, diameter.Vendor3GPP), d.ApplicationID(),
	}
}

// NewAnswer starts the answer to a request, as RFC 3588 6.2 says. A protocol error has the E bit.
func (c *Conn) NewAnswer(request *diameter.Message, result uint32) *diameter.Message {
	n, d := c.node, c.node.Dictionary
	m := &diameter.Message{
		Version: 1, Flags: request.Flags & diameter.Proxiable, Command: request.Command, Application: request.Application,
		HopByHop: request.HopByHop, EndToEnd: request.EndToEnd,
	}
	if request.Has(diameter.SessionID) {
		m.AVPs = append(m.AVPs, d.Text(diameter.SessionID, string(request.First(diameter.SessionID).Data)))
	}
	if result/1000 == 3 {
		m.Flags |= diameter.Error
	} else if request.Type == diameter.MPR {
		m.AVPs = append(m.AVPs, d.ApplicationID(), d.Number(diameter.AuthSessionState, 1))
	}
	m.AVPs = append(m.AVPs, d.Number(diameter.ResultCode, result), d.Text(diameter.OriginHost, n.Host), d.Text(diameter.OriginRealm, n.Realm))
	m.AVPs = append(m.AVPs, request.All(diameter.ProxyInfo).Clone()...)
	return m
}

// respond answers the base protocol, and hands an MPR to the node's handler.
func (c *Conn) respond(request *diameter.Message) {
	n, result := c.node, uint32(diameter.Success)
	switch base := request.Type != diameter.MPR && request.Type != diameter.OtherRequest; {
	case n.Strict && request.Version != 1:
		result = diameter.UnsupportedVersion
	case n.Strict && request.Fault() != nil:
		result = diameter.InvalidAVPLength
	case n.Strict && request.Type == diameter.CER && !n.shares(request):
		result = diameter.NoCommonApplication
	case base:
	case request.Application != n.Dictionary.Application && request.Application != 0 && (n.Strict || request.Type != diameter.MPR):
		result = diameter.ApplicationUnsupported
	case request.Type != diameter.MPR || n.Handle == nil || n.Strict && request.Command != n.Dictionary.Command:
		result = diameter.CommandUnsupported
	default:
		n.Handle(c, request)
		return
	}
	answer := c.NewAnswer(request, result)
	if request.Type == diameter.CER {
		answer.AVPs = append(answer.AVPs, c.capabilities()...)
	}
	if request.Type == diameter.DPR || request.Type == diameter.CER && result != diameter.Success {
		// The other side closes. Until then the connection serves for nothing new.
		c.leaving.Store(true)
		n.Tasks.After(n.Patience, func(context.Context) { c.Close() })
	}
	c.Answer(request, answer)
}

func (n *Node) shares(cer *diameter.Message) bool {
	return slices.ContainsFunc(cer.Deep().All(diameter.AuthApplicationID), func(a *diameter.AVP) bool {
		id, _ := a.Number()
		return id == n.Dictionary.Application || id == relayApplication
	})
}

// Disconnect sends a DPR, and ends the connection once that is answered or ctx ends.
func (c *Conn) Disconnect(ctx context.Context) {
	if c.IsOpen() {
		c.leaving.Store(true)
		_, _ = c.Call(ctx, c.NewRequest(diameter.DisconnectPeer)) // the connection ends either way
	}
	c.Close()
}
