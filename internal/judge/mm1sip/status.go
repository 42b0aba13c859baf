package mm1sip

import (
	"net/url"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mmsstatus"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// announcement is the state of a user's registration, as seen between HSP and relay.
type announcement struct {
	request *Event // the latest third-party REGISTER that registers the user
	answer  int    // the relay's status for it, if seen
	owed    bool   // no status MESSAGE has followed it yet
}

func (a *announcement) sent(e *Event) {
	if e.Is(ThirdPartyRegister) {
		*a = announcement{request: e, owed: true}
	}
}

func (a *announcement) told(e *Event) { a.owed = a.owed && !e.Is(StatusRegistered, StatusDenied) }

// statusRules are those on the relay's status MESSAGEs: Tables 3, 4 and 7, and Annex B.
func statusRules() []rule {
	const (
		target       = "its Request-URI is the user's public identity"
		from         = "its From is the relay's SIP URI"
		to           = "its To is the user's public identity"
		contentType  = "its Content-Type is " + mmsstatus.ContentType
		version      = `its body has the line "Version=0"`
		registration = `its body has the line "Msg=Registration"`
		route        = "its Route is the HSP's URI from the third-party REGISTER"
	)
	return slices.Concat(
		rules.When(is(StatusRegistered),
			rules.New("MM1SIP-3.2.1.1.5-2", target, inField(requestURI, publicIdentity)),
			rules.New("MM1SIP-3.2.1.1.5-3", from, inField("From", ownURI)),
			rules.New("MM1SIP-3.2.1.1.5-4", to, inField("To", publicIdentity)),
			rules.New("MM1SIP-3.2.1.1.5-5", contentType, statusType),
			rules.New("MM1SIP-3.2.1.1.5-6", version, hasLine("Version", "0")),
			rules.New("MM1SIP-3.2.1.1.5-7", registration, hasLine("Msg", mmsstatus.Registration)),
			rules.New("MM1SIP-3.2.1.1.5-8", `its body has the line "Status=registered"`, hasLine("Status", mmsstatus.Registered)),
			rules.New("MM1SIP-3.2.1.1.5-9", route, routesByHSP),
			rules.New("MM1SIP-3.2.1.1.5-10", "its Call-Info holds an HTTP URI", uploadURI),
			rules.New("MM1SIP-3.2.1.1.5-11", "its Call-Info has purpose=ci-uri", uploadPurpose),
			rules.New("MM1SIP-3.2.1.1.5-12", "its Call-Info has the registration's time as expiration", uploadExpiration)),
		rules.When(is(StatusDenied),
			rules.New("MM1SIP-3.2.1.1.5-14", target, inField(requestURI, publicIdentity)),
			rules.New("MM1SIP-3.2.1.1.5-15", from, inField("From", ownURI)),
			rules.New("MM1SIP-3.2.1.1.5-16", to, inField("To", publicIdentity)),
			rules.New("MM1SIP-3.2.1.1.5-17", contentType, statusType),
			rules.New("MM1SIP-3.2.1.1.5-18", version, hasLine("Version", "0")),
			rules.New("MM1SIP-3.2.1.1.5-19", registration, hasLine("Msg", mmsstatus.Registration)),
			rules.New("MM1SIP-3.2.1.1.5-20", `its body has the line "Status=denied"`, hasLine("Status", mmsstatus.Denied)),
			rules.New("MM1SIP-3.2.1.1.5-22", route, routesByHSP)),
		rules.When(is(StatusTerminated),
			rules.New("MM1SIP-3.2.2.1-2", target, inField(requestURI, publicIdentity)),
			rules.New("MM1SIP-3.2.2.1-3", from, inField("From", ownURI)),
			rules.New("MM1SIP-3.2.2.1-4", to, inField("To", publicIdentity)),
			rules.New("MM1SIP-3.2.2.1-5", contentType, statusType),
			rules.New("MM1SIP-3.2.2.1-6", version, hasLine("Version", "0")),
			rules.New("MM1SIP-3.2.2.1-7", `its body has the line "Msg=Termination"`, hasLine("Msg", mmsstatus.Termination)),
			rules.New("MM1SIP-3.2.2.1-8", `its body has the line "Status=terminated"`, hasLine("Status", mmsstatus.Terminated)),
			rules.New("MM1SIP-3.2.2.1-10", route, routesByHSP)),
		annexRules(),
	)
}

// statusEntity returns a MESSAGE's body, or the part that an S/MIME signature covers.
func (e *Event) statusEntity() mime.Entity {
	entity := mime.New(e.SIP.Get("Content-Type"), e.SIP.Body)
	if t := entity.Type(); t.Media == "multipart/signed" {
		if parts, _ := mime.Split(t.Param("boundary"), entity.Body); len(parts) > 0 {
			return parts[0]
		}
	}
	return entity
}

func (e *Event) statusHeader(name string) fault.Field {
	return e.SIP.InBody(e.statusEntity().Field(name))
}

func (e *Event) statusLines() fault.Field { return e.SIP.InBody(e.statusEntity().ContentField()) }

// StatusLine returns the first line of a status body that has the name.
func (e *Event) StatusLine(name string) fault.Field {
	content, _ := e.statusEntity().Content() // what cannot be decoded has none of the lines
	return mmsstatus.Field(content, name).In(e.statusLines())
}

func (e *Event) isSealed() bool {
	return slices.Contains([]string{"application/pkcs7-mime", "multipart/encrypted"}, e.statusEntity().Type().Media)
}

// readStatus reports whether a MESSAGE is a status MESSAGE, and if so sets its kind and body.
func (e *Event) readStatus() bool {
	if e.From.Role == catalog.UA || e.To.Role == catalog.Relay {
		return false
	}
	entity, a := e.statusEntity(), e.state.announcement
	content, _ := entity.Content() // what cannot be decoded has none of the lines
	body := mmsstatus.Parse(content)
	looksRight := len(body) < 10 && body.Get("Msg") != "" && body.Get("Status") != ""
	if !looksRight && !strings.HasPrefix(entity.Type().Media, mmsstatus.ContentType) && !e.isSealed() {
		return false
	}
	if !e.isSealed() {
		e.Status = body
	}
	saysTermination, saysTerminated := body.Says("Msg", mmsstatus.Termination), body.Says("Status", mmsstatus.Terminated)
	switch {
	case saysTermination && saysTerminated, !a.owed && (saysTermination || saysTerminated || e.isSealed()):
		e.Kind = StatusTerminated
	case body.Says("Status", mmsstatus.Registered):
		e.Kind = StatusRegistered
	case body.Says("Status", mmsstatus.Denied), a.answer >= 300, a.answer == 0 && !e.SIP.Has("Call-Info"):
		e.Kind = StatusDenied
	default:
		e.Kind = StatusRegistered
	}
	return true
}

func sealed() result { return rules.Skip("the body is encrypted, and mmspec holds no key for it") }

func statusType(e *Event) result {
	if e.isSealed() {
		return sealed()
	}
	entity := e.statusEntity()
	return rules.Wrong(e.statusHeader("Content-Type")).Due(mmsstatus.ContentType).Unless(entity.Type().Media == mmsstatus.ContentType, "Content-Type: %s", entity.Get("Content-Type"))
}

// hasLine reads the value leniently: spaces and line ends are the business of Annex B.
func hasLine(name, value string) func(*Event) result {
	return func(e *Event) result {
		line, found := e.Status.Find(name)
		switch {
		case e.isSealed():
			return sealed()
		case !found:
			return rules.Missing(name).Breach("there is no %s line", name)
		}
		return rules.Wrong(e.StatusLine(name)).Due(value).Unless(e.Status.Says(name, value), "%s=%s", line.Name, line.Value)
	}
}

func routesByHSP(e *Event) result {
	request := e.state.announcement.request
	if request == nil {
		return result{}
	}
	learned := []sip.URI{request.SIP.AddressURI("Contact"), request.SIP.AddressURI("From")}
	routes := e.SIP.Addresses("Route")
	if len(routes) == 0 {
		return rules.Missing("Route").Breach("there is no Route header")
	}
	found := slices.ContainsFunc(routes, func(route sip.Address) bool { return slices.ContainsFunc(learned, route.URI.Same) })
	return rules.Wrong(e.SIP.Field("Route")).Due(learned[0].String()).Unless(found, "Route: %s, but the REGISTER gave %s", strings.Join(e.SIP.List("Route"), ", "), learned[0])
}

// uploadInfo returns the Call-Info value that is about uploads: a MESSAGE may have others, for an icon say.
func (e *Event) uploadInfo() (sip.Address, bool) {
	values := e.SIP.Addresses("Call-Info")
	if len(values) == 0 {
		return sip.Address{}, false
	}
	at := slices.IndexFunc(values, func(v sip.Address) bool { return strings.EqualFold(v.Params.Get("purpose"), "ci-uri") })
	return values[max(at, 0)], true
}

func uploadURI(e *Event) result {
	info, present := e.uploadInfo()
	if !present {
		return rules.Missing("Call-Info").Breach("there is no Call-Info header")
	}
	u, err := url.Parse(info.URI.String())
	return rules.Wrong(e.SIP.Field("Call-Info")).Unless(err == nil && (u.Scheme == "http" || u.Scheme == "https") && u.Host != "", "Call-Info: %s", info)
}

func uploadPurpose(e *Event) result {
	info, present := e.uploadInfo()
	if !present {
		return noCallInfo()
	}
	return rules.Wrong(e.SIP.Field("Call-Info")).Unless(strings.EqualFold(info.Params.Get("purpose"), "ci-uri"), "Call-Info: %s", info)
}

func noCallInfo() result {
	return rules.Unclear("there is no Call-Info header").Because("MM1SIP-3.2.1.1.5-10")
}

func uploadExpiration(e *Event) result {
	info, present := e.uploadInfo()
	request := e.state.announcement.request
	if !present {
		return noCallInfo()
	}
	if request == nil {
		return result{}
	}
	name, met := "expiration", rules.OK()
	if !info.Params.Has(name) && info.Params.Has("expires") {
		name, met = "expires", rules.Note("Call-Info gives the time as expires, not expiration")
	}
	want, _ := request.SIP.Expiry()
	if seconds, ok := sip.ParseNumber(info.Params.Get(name)); !ok || seconds != want {
		return rules.Wrong(e.SIP.Field("Call-Info")).Breach("Call-Info: %s, but the REGISTER gave %d seconds", info, want)
	}
	return met
}
