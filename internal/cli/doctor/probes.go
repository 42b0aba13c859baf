package doctor

import (
	"fmt"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

// A probe is the least scenario that shows one link to work. It asks nothing that is a matter of conformance alone.
type probe struct {
	role  catalog.Role
	what  string
	steps []string // the last is the Then
	mend  string
}

const firewall = " Check any firewall too; behind NAT or in a container, set advertise."

func probes(p *profile.Profile) []probe {
	var all []probe
	add := func(role catalog.Role, needs []catalog.Capability, what, mend string, steps ...string) {
		if role == p.Role && catalog.Unmet(needs, p.Capabilities) == "" {
			all = append(all, probe{role, what, steps, mend})
		}
	}
	with := func(needs ...catalog.Capability) []catalog.Capability { return needs }
	user := p.User(0).Public.String()

	add(catalog.HSP, with(catalog.MM1SIP), "The HSP takes a user's credentials",
		"Give the HSP the users of the profile, such as "+user+", or mend users and domain.",
		"Alice registers", "the HSP answers 200")
	add(catalog.HSP, with(catalog.MM1SIP), "The HSP reaches the simulated relay",
		"Have the HSP send third-party REGISTERs to "+p.AddressOf(catalog.Relay).String()+", or mend peers.relay.sip."+firewall,
		"Alice is registered", "the relay receives a third-party REGISTER")
	add(catalog.HSP, with(catalog.MM1SIP), "The HSP reaches a simulated UA",
		"The HSP must reach the Contact that a UA registers, which is at peers.ua or else beside peers.relay."+firewall,
		"Alice is registered", "a MESSAGE from the relay reaches Alice")

	add(catalog.UA, with(catalog.MM1SIP), "The UA registers at the simulated HSP",
		"Make "+p.AddressOf(catalog.HSP).String()+" the UA's registrar, and give the UA the credentials under users."+firewall,
		"Alice's UA is registered", "the UA sends a REGISTER")
	add(catalog.UA, nil, "The UA submits to the simulated relay",
		"The hook \"submit\" must make the UA send to the relay that the request names, or to peers.relay.http.",
		"Alice is online", "Alice submits an MM to Erin", "the UA sends a submission")
	add(catalog.UA, nil, "A notification reaches the UA",
		"The UA must listen at its Contact or, with MM1 over HTTP, at the user's wsp address."+firewall,
		"Alice is online", "the relay notifies Alice of an MM from Erin", "the UA fetches or defers the MM")

	add(catalog.Relay, with(catalog.MM1SIP), "The relay reaches the simulated HSP",
		"Have the relay send by way of "+p.AddressOf(catalog.HSP).String()+", and give it the users, such as "+user+"."+firewall,
		"Alice registers", "the relay sends a registered MESSAGE")
	add(catalog.Relay, nil, "The relay takes a user's MM",
		"Give the relay the users of the profile, such as "+user+". With MM1 over HTTP, check sut.http and mm1.sender-header.",
		"Alice and Bob are online", "Alice submits an MM to Bob", "the relay accepts it")
	add(catalog.Relay, nil, "The relay notifies the recipient",
		"Have the relay send its notifications to peers.hsp, peers.smsc (with its system-id and password) or each user's wsp."+firewall,
		"Alice and Bob are online", "Alice submits an MM to Bob", "the relay accepts it", "Bob receives a notification")
	add(catalog.Relay, nil, "The recipient can retrieve",
		"The URL in a notification must lead to the relay. Put its host under names, or see mm1.append-transaction-id.",
		"Alice and Bob are online", "Alice has sent an MM to Bob", "Bob retrieves it", "Bob receives a retrieve response")
	add(catalog.Relay, with(catalog.MM4), "The relay reaches the foreign relay on MM4",
		"Have the relay route "+p.Peers.Foreign.MSISDN+" to "+p.Peers.Foreign.SMTP.String()+", with the login under mm4 if there is one."+firewall,
		"Alice is online", "Alice submits an MM to Erin", "the relay accepts it", "the foreign relay receives an MM4_forward.REQ")
	add(catalog.Relay, with(catalog.MM4), "The relay takes mail on MM4",
		"Check sut.smtp or sut.sendmail, the keys under mm4, and that the relay takes mail from "+p.Peers.Foreign.Domain+".",
		"Bob is online", "the foreign relay sends an MM from Erin to Bob", "the relay accepts it")
	add(catalog.Relay, with(catalog.MM7), "The relay takes the VASP's MM on MM7",
		"Check sut.mm7 and mm7.schema, and give the relay the VASP of mm7.vasp-id, mm7.username and mm7.password.",
		"Bob is online", "the VASP submits an MM to Bob", "the relay accepts the request")
	add(catalog.Relay, with(catalog.MM7), "The relay reaches the simulated VASP",
		"Have the relay send this VASP's reports to "+p.Peers.VASP.MM7.String()+"."+firewall,
		"Bob is online", `the VASP has submitted an MM to Bob with "DeliveryReport: true"`, "Bob retrieves it at once", "the VASP receives a DeliveryReportReq")

	add(catalog.Relay, with(catalog.MM3), "The relay reaches the simulated mail server",
		"Have the relay send mail for "+p.Peers.Internet.Domain+" to "+p.Peers.Internet.SMTP.String()+"."+firewall,
		"Alice is online", "Alice submits an MM to Grace", "the relay accepts it", "the relay passes the MM on to Grace")
	add(catalog.Relay, with(catalog.MM3), "The relay takes Internet mail",
		"Check sut.mm3 and mm3.mailbox.",
		"Bob is online", "Grace mails an MM to Bob", "Bob receives a notification")
	add(catalog.Relay, with(catalog.MM10), "The relay reaches the simulated MSCF",
		"Point the relay at peers.mscf.diameter, and check mm10.carrier and mm10.triggers."+firewall,
		"Alice and Bob are online", "a trigger on MM1 submission by profile is set for Alice", "Alice submits an MM to Bob", "the MSCF receives an MPR")

	add(catalog.MSCF, nil, "The MSCF takes the simulated relay as a peer",
		"Have the MSCF take the Origin-Host of mm10.origin-host, by default mmsc."+p.Domain+", with the application of MM10.",
		"the relay connects", "the MSCF gives the result 2001", "the relay asks about an MM from Alice to Bob", "the MSCF gives an answer")
	for _, outcome := range [][2]string{{"accept", "2001"}, {"modify", "2002"}, {"reject", "5003"}} {
		add(catalog.MSCF, nil, "The MSCF knows the service key for "+outcome[1],
			"Have the MSCF answer parameters.service-keys."+outcome[0]+" with "+outcome[1]+", or leave that key out.",
			`the relay asks about an MM from Alice to Bob with "Service-Key: {`+outcome[0]+`}"`, "the MSCF gives the result "+outcome[1])
	}

	add(catalog.VASP, nil, "The VASP takes a delivery",
		"Check sut.mm7, mm7.schema, mm7.short-code and the login under mm7.relay.",
		"the relay delivers an MM from Alice to the VASP", "the VASP accepts the request")
	add(catalog.VASP, nil, "The VASP reaches the simulated relay",
		"Make "+p.Peers.Relay.MM7.String()+" the VASP's MMSC URL."+firewall,
		"the VASP is told to submit an MM to Bob", "the relay receives a SubmitReq")

	add(catalog.HSP, with(catalog.SIPPush), "A push passes through the HSP",
		"Give the HSP the users of the profile, and the sender of peers.push-sender with its credentials under push."+firewall,
		"Alice is registered for push", "a short text is pushed to Alice", "Alice's terminal receives the content unchanged")
	add(catalog.PushSender, with(catalog.MSRP), "A session reaches a terminal",
		"The sender must reach any port on the host of peers.hsp.sip. Put the host of its a=path under sut.aliases."+firewall,
		"Alice has a terminal that takes sessions", "the push sender is asked to push Alice a file", "the content is delivered", "the push sender sends BYE")
	add(catalog.PushReceiver, with(catalog.MSRP), "The receiver takes a session",
		"Put the host of its a=path, or of its relay, under sut.aliases."+firewall,
		"Alice is registered for push", "Alice has accepted a session", "a file of 100 bytes is sent in chunks of 100", "Alice's application receives each file whole")
	add(catalog.PushSender, with(catalog.PageMode), "A push reaches a terminal",
		"Make "+p.AddressOf(catalog.HSP).String()+" the sender's outbound proxy, and check the keys under push."+firewall,
		"Alice is registered for push", "the push sender is asked to push a short text to Alice", "Alice's terminal receives the content unchanged")
	add(catalog.PushReceiver, with(catalog.PageMode), "The receiver registers, and a push reaches its application",
		"Make "+p.AddressOf(catalog.HSP).String()+" its registrar, and check users and the keys under push."+firewall,
		"Alice is registered for push", "a short text is pushed to Alice", "Alice's application receives the content unchanged")
	return all
}

func probeID(i int) string { return fmt.Sprint("doctor-", i+1) }

// feature writes the probes as Gherkin. Each runs alone, so that all traffic is its own.
func feature(probes []probe) []byte {
	var b strings.Builder
	b.WriteString("@exclusive\nFeature: Doctor\n")
	for i, p := range probes {
		last := len(p.steps) - 1
		fmt.Fprintf(&b, "@sut:%s @id:%s\nScenario: %s\n", p.role, probeID(i), p.what)
		for _, step := range p.steps[:last] {
			fmt.Fprintf(&b, "When %s\n", step)
		}
		fmt.Fprintf(&b, "Then %s\n", p.steps[last])
	}
	return []byte(b.String())
}
