package mm1plug

import (
	"net/netip"

	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/wire/smpp"
)

// pushes joins the short messages of a capture into the pushes that a trace has.
type pushes struct {
	profile *profile.Profile // optional
	joiner  smpp.Joiner
}

// take turns the last segment of a push into the push. It reports false for any other short message or SMPP PDU.
func (p *pushes) take(m *dissect.Message) bool {
	var from, to string
	var segment smpp.Segment
	var err error
	switch request := httptrace.Of(&m.Record); {
	case m.Protocol == wsptrace.Protocol && p.profile != nil:
		addressPush(&m.Record, usersAt(p.profile, m.To.Addr))
		return true
	case m.Protocol == shortMessages:
		pdu, parseErr := smpp.Parse(m.Data)
		if parseErr != nil || pdu.Command != smpp.SubmitSM && pdu.Command != smpp.DataSM {
			return false
		}
		from, to, m.Transport = pdu.Message.Source.Value, pdu.Message.Destination.Value, "smpp"
		segment, err = pdu.Segment()
	case request != nil && request.Method != "":
		if from, to, segment, err = smpp.ReadSendSMS(request.Target); err != nil || len(segment.Data) == 0 {
			return true
		}
		m.Transport = "sendsms"
	default:
		return true
	}
	if err != nil {
		return false
	}
	const pushType = 0x06
	whole, done, _ := p.joiner.Add(from, to, segment) // a segment that does not fit is dropped, as by an SMSC
	m.Protocol, m.Data, m.Envelope = wsptrace.Protocol, whole.Data, trace.Envelope{From: from, To: []string{to}}
	m.Reading = wsptrace.Format().Read(&m.Record)
	return done && (whole.Destination == smpp.PushPort || len(whole.Data) > 1 && whole.Data[1] == pushType)
}

// usersAt returns the users whose pushes may go to an address. In a pattern, the counter is in its port or in its host.
func usersAt(p *profile.Profile, at netip.AddrPort) (users []profile.User) {
	for i := range p.Users.List {
		users = append(users, p.User(i))
	}
	if len(users) > 0 || p.Users.WSP == "" {
		return users
	}
	first := 1
	if p.Users.First != nil {
		first = *p.Users.First
	}
	port, host := int(at.Port()), int(at.Addr().As16()[15])
	for _, n := range []int{port, port % 10000, port % 1000, port % 100, port % 10, host} {
		if n >= first {
			users = append(users, p.User(n-first))
		}
	}
	return users
}

// addressPush says whom a push on UDP is for, which only its destination shows.
func addressPush(r *trace.Record, users []profile.User) {
	for _, user := range users {
		host, err := netip.ParseAddr(user.WSP.Host)
		if r.Protocol == wsptrace.Protocol && !r.IsStream() && user.WSP.Port == int(r.To.Addr.Port()) && (err != nil || host == r.To.Addr.Addr()) {
			r.Envelope.To = []string{user.MSISDN}
			return
		}
	}
}
