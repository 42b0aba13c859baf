package push

import (
	"bytes"
	"cmp"
	"net/mail"
	"net/url"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

// pageRules are those of 7.1.
func pageRules() []rule {
	return slices.Concat(
		rules.When(func(e *Event) bool { return e.Accepts(sip.MESSAGE) },
			rules.New("PUSH-7.1.1-9", "its 2xx to the MESSAGE is well-formed, with neither a body nor a Contact", bareSuccess)),
		rules.When(sends(catalog.PushSender, sip.MESSAGE),
			rules.New("PUSH-7.1.2-1", "its MESSAGE is well-formed, with a Content-Type and no Contact", wellFormedMessage),
			rules.New("PUSH-7.1.2-2", "it has no other MESSAGE to that URI pending", waitsItsTurn),
			rules.New("PUSH-7.1.2-3", "each value of its Accept-Contact is a star with parameters", wellFormedPreferences),
			rules.New("PUSH-7.1.2-4", "its MESSAGE has at most 1300 bytes", fits),
			rules.New("PUSH-7.1.2-5", "the Accept-Contact of its MESSAGE names the application", namesApplication),
			rules.New("PUSH-7.1.2-6", "the Request-URI of its MESSAGE is the user's public identity or GRUU", addressesUser),
			rules.New("PUSH-7.1.2-9", "its MESSAGE refers to the content with an access-type, a URL and an expiration", wellFormedReference),
			rules.New("PUSH-7.1.2-10", "its MESSAGE has a P-Asserted-Identity", assertsInitiator),
			rules.New("PUSH-10.1-6", "its MESSAGE refers to the content by an https URL", refersSecurely)),
	)
}

func bareSuccess(e *Event) result {
	switch {
	case len(e.SIP.Body) > 0:
		return rules.Forbidden(e.SIP.BodyField()).Breach("a body of %d bytes", len(e.SIP.Body))
	case e.SIP.Has("Contact"):
		return rules.Forbidden(e.SIP.Field("Contact")).Breach("Contact: %s", e.SIP.Get("Contact"))
	}
	return wellFormedAlone(e)
}

func wellFormedMessage(e *Event) result {
	if e.SIP.Has("Contact") {
		return rules.Forbidden(e.SIP.Field("Contact")).Breach("Contact: %s", e.SIP.Get("Contact"))
	}
	return wellFormedAlone(e)
}

// waitsItsTurn lets a transaction that was never answered end with Timer F.
func waitsItsTurn(e *Event) result {
	earlier := e.Before(func(m *Event) bool {
		return m.FromSUT() && m.Is(sip.MESSAGE) && m.SIP.RequestURI().Same(e.SIP.RequestURI()) && m.SIP.RequestURI().Params.Get("gr") == e.SIP.RequestURI().Params.Get("gr")
	})
	if earlier == nil {
		return result{}
	}
	return rules.OutOfOrder().Unless(earlier.Final != nil || e.At.Sub(earlier.At).Seconds() >= 31, "the MESSAGE in record %d has had no final response", earlier.Seq)
}

func wellFormedPreferences(e *Event) result {
	if !e.SIP.Has("Accept-Contact") {
		return rules.NotUsed("the MESSAGE has no Accept-Contact")
	}
	values := e.SIP.List("Accept-Contact")
	for _, value := range values {
		if _, err := sip.ParsePreference(value); err != nil {
			return rules.Malformed(e.SIP.FieldWith(value, "Accept-Contact")).Breach("Accept-Contact: %v", err)
		}
	}
	return rules.Malformed(e.SIP.Field("Accept-Contact")).Unless(len(values) > 0, "an empty Accept-Contact")
}

func fits(e *Event) result {
	return rules.Forbidden(e.SIP.BodyField().Or(e.Whole())).Unless(len(e.Data) <= sippush.Limit, "a MESSAGE of %d bytes", len(e.Data))
}

func namesApplication(e *Event) result {
	named, order := sippush.Targets(e.SIP), e.Order(hook.Push)
	if len(named) == 0 {
		return rules.NotUsed("the MESSAGE names no application")
	}
	return rules.Wrong(e.SIP.Field("Accept-Contact")).Unless(order == nil || len(order.Applications) == 0 || slices.ContainsFunc(named, func(name string) bool {
		_, found := sippush.Find(order.Applications, name)
		return found
	}), "it names %q", named)
}

func addressesUser(e *Event) result {
	switch uri, order := e.SIP.RequestURI(), e.Order(hook.Push); {
	case order == nil && !e.User.Is(uri):
		return rules.Lacks("the push that was asked for")
	case order != nil && order.Terminal != "" && e.SIP.URI == order.Terminal:
		return rules.OK()
	}
	return rules.Wrong(e.SIP.URIField()).Due(e.User.Public.String()).Unless(e.User.Is(e.SIP.RequestURI()), "%s, for a push to %s", e.SIP.URI, e.User.Public)
}

// Reference returns the part of a request that refers to content, and its URL. A wrong media type is seen through.
func Reference(m *sip.Message) (part mime.Entity, url string, found bool) {
	whole := mime.New(m.Get("Content-Type"), m.Body)
	parts := []mime.Entity{whole}
	if t := whole.Type(); t.IsMultipart() {
		parts, _ = mime.Split(t.Param("boundary"), m.Body)
	}
	for _, part := range parts {
		if t := part.Type(); t.Media == payload.ExternalType || t.Param("access-type") != "" {
			return part, cmp.Or(t.Param("url"), t.Param("uri")), true
		}
	}
	return mime.Entity{}, "", false
}

func wellFormedReference(e *Event) result {
	part, target, found := Reference(e.SIP)
	if order := e.Order(hook.Push); !found && order != nil && order.Mode == hook.Indirect {
		return rules.Wrong(e.SIP.Field("Content-Type")).Due(payload.ExternalType).Breach("Content-Type: %s", e.SIP.Get("Content-Type"))
	} else if !found {
		return result{}
	}
	t := part.Type()
	label := e.SIP.InBody(part.Field("Content-Type"))
	inner, _ := mime.Parse(part.Body)
	expiration := t.Param("expiration")
	_, dateErr := mail.ParseDate(expiration)
	switch u, err := url.Parse(target); {
	case t.Media != payload.ExternalType:
		return rules.Wrong(label).Due(payload.ExternalType).Breach("the media type %s", t.Media)
	case !strings.EqualFold(t.Param("access-type"), "URL"):
		return rules.Wrong(label).Breach("the access-type %q", t.Param("access-type"))
	case err != nil || !u.IsAbs():
		return rules.Malformed(label).Breach("the URL %q", target)
	case dateErr != nil:
		return rules.Malformed(label).Breach("the expiration %q", expiration)
	case !strings.HasSuffix(strings.ToUpper(expiration), "GMT"):
		return rules.Note("the expiration is not in GMT")
	case inner.Get("Content-Disposition") == "" && !e.SIP.Has("Content-Disposition"):
		return rules.Note("the reference has no Content-Disposition")
	}
	return rules.OK()
}

func assertsInitiator(e *Event) result {
	if order := e.Order(hook.Push); order == nil || order.Initiator == "" {
		return result{}
	}
	values := e.SIP.List("P-Asserted-Identity")
	for _, value := range values {
		if a, err := sip.ParseAddress(value); err != nil || !a.URI.IsSIP() && a.URI.Scheme != "tel" {
			return rules.Wrong(e.SIP.FieldWith(value, "P-Asserted-Identity")).Breach("P-Asserted-Identity: %s, which is no SIP or tel URI", value)
		}
	}
	return rules.Malformed(e.SIP.Field("P-Asserted-Identity")).Unless(len(values) > 0, "there is none, though the initiator is trusted")
}

func refersSecurely(e *Event) result {
	part, target, _ := Reference(e.SIP)
	if target == "" {
		return result{}
	}
	return rules.Wrong(e.SIP.InBody(part.Field("Content-Type"))).Unless(strings.HasPrefix(strings.ToLower(target), "https://"), "the URL %s", target)
}

// Encloses reports whether the content is a part of a request's multipart body, or ends a body of type message.
func Encloses(m *sip.Message, content []byte) bool {
	t := mime.ParseType(m.Get("Content-Type"))
	if !t.IsMultipart() {
		return strings.HasPrefix(t.Media, "message/") && bytes.HasSuffix(m.Body, content)
	}
	parts, _ := mime.Split(t.Param("boundary"), m.Body)
	return slices.ContainsFunc(parts, func(part mime.Entity) bool {
		data, err := part.Content()
		return err == nil && bytes.Equal(data, content)
	})
}
