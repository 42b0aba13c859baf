package enc

import (
	"cmp"
	"errors"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

const (
	pushType = "ENC-push-1"
	pushHead = "ENC-push-2"
)

// pushRules are those on the WSP push around a notification or report.
func pushRules() []rules.Rule[*Event] {
	return rules.When(mayBeMMSPush,
		rules.New(pushType, "what goes to the push port is a connectionless push, of the PDU type 0x06", isPush),
		rules.New(pushHead, "the content type and headers of the push are well-formed and fill their stated length", hasSoundHead),
		rules.New("ENC-push-3", "the content type of the push is "+mms.MediaType, onHead(hasMMSType)),
		rules.New("ENC-push-4", "the X-Wap-Application-Id of the push is 4, or "+wsp.MMSUserAgent, onHead(isForMMSClient)))
}

// mayBeMMSPush leaves out a push that is plainly of another service.
func mayBeMMSPush(e *Event) bool {
	if e.Kind != trace.Message || e.Protocol != wsptrace.Protocol {
		return false
	}
	push, _ := wsp.DecodePush(e.Data) // the rules judge its form
	return e.PDU != nil || push.ContentType.Media == "" || push.ContentType.Is(mms.MediaType)
}

func isPush(e *Event) rules.Result {
	if len(e.Data) < 2 {
		return rules.Missing("PDU type").Breach("at offset %d of the push: it ends before its type", len(e.Data))
	}
	_, err := wsp.DecodePush(e.Data)
	return rules.Wrong(fault.At("PDU type", 1, 2)).Unless(!errors.Is(err, wsp.ErrNotPush), "at offset 1 of the push: the PDU type 0x%02X", e.Data[1])
}

func hasSoundHead(e *Event) rules.Result {
	push, err := wsp.DecodePush(e.Data)
	if broken := new(wsp.SyntaxError); errors.As(err, &broken) {
		head := fault.At("push headers", 2, cmp.Or(push.DataOffset, len(e.Data)))
		return rules.Malformed(head).Breach("at offset %d of the push: %s", broken.Offset, broken.Message)
	}
	return onHead(func(wsp.Push, int) rules.Result { return rules.OK() })(e)
}

// onHead applies a check to a push that could be read, whose content type and headers begin at offset.
func onHead(check func(push wsp.Push, offset int) rules.Result) func(*Event) rules.Result {
	return func(e *Event) rules.Result {
		push, err := wsp.DecodePush(e.Data)
		switch {
		case errors.Is(err, wsp.ErrNotPush):
			return rules.Unclear("it is not a push").Because(pushType)
		case err != nil:
			return rules.Unclear("the headers of the push could not be read").Because(pushHead)
		}
		r := wsp.NewReader(e.Data, 2)
		r.Uintvar()
		return check(push, r.Offset())
	}
}

func hasMMSType(push wsp.Push, offset int) rules.Result {
	return rules.Wrong(push.TypeField()).Due(mms.MediaType).Unless(push.ContentType.Is(mms.MediaType), "at offset %d of the push: %s", offset, push.ContentType)
}

// isForMMSClient only doubts a missing id: the text at hand assigns the number, but does not say that it must be sent.
func isForMMSClient(push wsp.Push, offset int) rules.Result {
	id, stated := push.Headers.Get(wsp.ApplicationID)
	if !stated {
		return rules.Missing(wsp.ApplicationID).Doubt("the headers at offset %d of the push have no %s", offset, wsp.ApplicationID)
	}
	// As text, an id may also be its number, or a URI with the number in app-encoding.
	uri, _, _ := strings.Cut(id, ";")
	return rules.Wrong(push.HeadersField().Named(wsp.ApplicationID)).Due(wsp.MMSUserAgent).Unless(id == "4" || strings.EqualFold(strings.TrimSpace(uri), wsp.MMSUserAgent),
		"the headers at offset %d of the push have %s: %s", offset, wsp.ApplicationID, id)
}
