package push

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

// registerRules are those on the receiver's registration: 8.2, and what 7.1.1 has it disclose there.
func registerRules() []rule {
	return slices.Concat(
		rules.When(sends(catalog.PushReceiver, sip.REGISTER),
			rules.New("PUSH-8.2-1", "its REGISTER is well-formed, with a CSeq that rises within its Call-ID", wellFormedRegister)),
		rules.When((*Event).RegistersForPush,
			rules.New("PUSH-7.1.1-3", "its Contact lists MESSAGE among its methods", listsMethod(sip.MESSAGE)),
			rules.New("PUSH-7.3.1-3", "its Contact lists INVITE among its methods", listsMethod(sip.INVITE)),
			rules.New("PUSH-8.2-3", "its Contact lists each of its applications", listsApplications),
			rules.New("PUSH-8.2-4", "its REGISTER has pref in Require", requiresPref),
			rules.New("PUSH-8.2-5", "its Contact has a +sip.instance", asksForGRUU)),
		rules.When(func(e *Event) bool { return e.Answers(sip.OPTIONS) || e.Accepts(sip.INVITE) },
			rules.New("PUSH-8.2-7", "its Contact outside REGISTER is a GRUU that it was given", usesGRUU)),
		rules.When(func(e *Event) bool {
			return e.Accepts(sip.REGISTER) && e.Request != nil && e.Request.SIP.Lists("Supported", "gruu")
		},
			rules.New("PUSH-8.2-6", "its 200 gives the contact a public and a temporary GRUU", grantsGRUUs)),
	)
}

// Binds reports whether the event is a REGISTER that asks for some time, or leaves that to the registrar.
func (e *Event) Binds() bool {
	if !e.Is(sip.REGISTER) || !e.SIP.Has("Contact") {
		return false
	}
	seconds, stated := e.SIP.Expiry()
	return e.SIP.Get("Contact") != "*" && (seconds > 0 || !stated)
}

// RegistersForPush reports whether the event is a receiver's REGISTER, unless it has been told to leave SIP Push.
func (e *Event) RegistersForPush() bool {
	if e.From.Role != catalog.PushReceiver || !e.Binds() {
		return false
	}
	told := e.Before(func(c *Event) bool {
		return c.Kind == trace.HookCalled && (c.Hook().Action == hook.Register || c.Hook().Action == hook.LeavePush)
	})
	return told == nil || told.Hook().Action == hook.Register
}

// Bound returns the parameters of the contacts that a REGISTER does not remove, as one list.
func (e *Event) Bound() (params sip.Params) {
	for _, contact := range e.SIP.Addresses("Contact") {
		if seconds, stated := e.SIP.ExpiryOf(contact); seconds > 0 || !stated {
			params = append(params, contact.Params...)
		}
	}
	return params
}

// isRefresh reports whether a registration has been granted since the receiver was switched on.
func (e *Event) isRefresh() bool {
	last := e.Before(func(b *Event) bool {
		return b.Accepts(sip.REGISTER) || b.Kind == trace.HookCalled && b.Hook().Action == hook.Register
	})
	return last != nil && last.Request != nil && last.Request.Binds()
}

func wellFormedRegister(e *Event) result {
	last := e.Before(func(b *Event) bool { return b.FromSUT() && b.Is(sip.REGISTER) })
	if last != nil && last.SIP.Get("Call-ID") == e.SIP.Get("Call-ID") {
		before, _ := last.SIP.CSeq()
		if now, method := e.SIP.CSeq(); method != "" && now <= before {
			return rules.Wrong(e.SIP.Field("CSeq")).Breach("CSeq %d after CSeq %d on the same Call-ID", now, before)
		}
	}
	if uri := e.SIP.RequestURI(); uri.User != "" {
		return rules.Wrong(e.SIP.URIField()).Breach("the Request-URI %s has a user part", e.SIP.URI)
	}
	return wellFormedAlone(e)
}

// listsMethod lets a refresh go without any tag, since 8.2 step 5b can be read to ask for that.
func listsMethod(method string) func(*Event) result {
	return func(e *Event) result {
		switch methods, tag := sippush.Methods(e.Bound()); {
		case tag == "" && e.isRefresh() && len(sippush.AppTags(e.Bound())) == 0:
			return rules.Note("a refresh has no feature tags")
		case !slices.Contains(methods, method):
			return rules.Wrong(e.SIP.Field("Contact")).Breach("Contact: %s", strings.Join(e.SIP.List("Contact"), ", "))
		case tag != sippush.MethodsTag:
			return rules.Note("the tag is written %s, where RFC 3840 has methods", tag)
		}
		return rules.OK()
	}
}

func listsApplications(e *Event) result {
	listed := sippush.Applications(e.Bound())
	if len(listed) == 0 {
		return rules.NotUsed("its Contact lists no application")
	}
	for _, name := range e.Profile.Push.Applications {
		if _, found := sippush.Find(listed, name); !found {
			return rules.Wrong(e.SIP.Field("Contact")).Breach("it lists %q, and not %s", listed, name)
		}
	}
	return rules.OK()
}

func requiresPref(e *Event) result {
	return rules.Wrong(e.SIP.Field("Require")).Due("pref").Unless(e.SIP.Lists("Require", "pref"), "a REGISTER that requires %q", e.SIP.List("Require"))
}

func asksForGRUU(e *Event) result {
	switch {
	case strings.Trim(e.Bound().Get(sippush.InstanceTag), "<>") == "":
		return rules.Wrong(e.SIP.Field("Contact")).Breach("Contact: %s", strings.Join(e.SIP.List("Contact"), ", "))
	case !e.SIP.Lists("Supported", "gruu") && !e.SIP.Lists("Require", "gruu"):
		return rules.Note("the REGISTER does not list gruu in Supported, so a registrar of RFC 5627 gives it none")
	}
	return rules.OK()
}

func usesGRUU(e *Event) result {
	own := e.SIP.AddressURI("Contact")
	granted := e.Before(func(g *Event) bool {
		return g.Accepts(sip.REGISTER) && slices.ContainsFunc(g.SIP.Addresses("Contact"), func(contact sip.Address) bool {
			return sameGRUU(contact.Params.Get("pub-gruu"), own) || sameGRUU(contact.Params.Get("temp-gruu"), own)
		})
	})
	if !own.Params.Has("gr") {
		return rules.NotUsed("its response has no GRUU in Contact")
	}
	if granted == nil && e.Lacks(trace.Beginning) {
		return rules.Lacks("the registration")
	}
	return rules.Wrong(e.SIP.Field("Contact")).Unless(granted != nil, "Contact: %s, which no registrar has handed out", e.SIP.Get("Contact"))
}

func sameGRUU(text string, uri sip.URI) bool {
	gruu, err := sip.ParseURI(text)
	return err == nil && gruu.Same(uri) && uri.Params.Has("gr") && strings.EqualFold(gruu.Params.Get("gr"), uri.Params.Get("gr"))
}

func grantsGRUUs(e *Event) result {
	asked, _ := e.Request.SIP.Address("Contact")
	if !e.Request.Binds() || !asked.Params.Has(sippush.InstanceTag) {
		return result{}
	}
	contacts := e.SIP.Addresses("Contact")
	at := slices.IndexFunc(contacts, func(contact sip.Address) bool { return contact.URI.Same(asked.URI) })
	if at < 0 {
		return rules.Wrong(e.SIP.Field("Contact")).Breach("the 200 does not list the contact")
	}
	for _, name := range []string{"pub-gruu", "temp-gruu"} {
		if uri, err := sip.ParseURI(contacts[at].Params.Get(name)); err != nil || !uri.Params.Has("gr") {
			return rules.Wrong(e.SIP.Field("Contact")).Breach("no %s that is a URI with gr, in Contact: %s", name, contacts[at])
		}
	}
	return rules.OK()
}
