package mm1sip

import (
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mmsstatus"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

var (
	versionLine = regexp.MustCompile(`(?i)^Version=\d+\r\n$`)
	msgLine     = regexp.MustCompile(`(?i)^Msg=(Registration|Termination)\r\n$`)
	statusLine  = regexp.MustCompile(`(?i)^Status=(registered|accepted|denied|terminated)\r\n$`)
	reasonLine  = regexp.MustCompile(`(?i)^Reason ?=(congestion|accounting|identity_not_known|admin)(\r\n)?$`)
)

// annexRules are those on the media type and grammar of the status body: Annex B.1.
func annexRules() []rule {
	carriesStatus := func(e *Event) bool {
		return e.SIP != nil && (e.statusEntity().Type().Media == mmsstatus.ContentType || e.Is(StatusRegistered, StatusDenied, StatusTerminated))
	}
	return slices.Concat(
		rules.When(carriesStatus,
			rules.New("MM1SIP-B.1.1-1", "the media type has no parameters", noTypeParameters),
			rules.New("MM1SIP-B.1.1-2", "the status body travels only in MESSAGE requests", onlyInMessage)),
		rules.When(is(StatusRegistered, StatusDenied, StatusTerminated),
			rules.New("MM1SIP-B.1.2-1", "the body is the lines Version, Msg and Status in that order, and at most a Reason", lineOrder),
			rules.New("MM1SIP-B.1.2-2", "the Version line is digits and CRLF", lineMatches("Version", versionLine)),
			rules.New("MM1SIP-B.1.2-3", "the Msg line is Registration or Termination, and CRLF", lineMatches("Msg", msgLine)),
			rules.New("MM1SIP-B.1.2-4", "the Status line is registered, accepted, denied or terminated, and CRLF", lineMatches("Status", statusLine)),
			rules.New("MM1SIP-B.1.2-5", "any Reason is congestion, accounting, identity_not_known or admin", lineMatches("Reason", reasonLine)),
			rules.New("MM1SIP-B.1.3-1", "the body is encrypted end to end", encrypted),
			rules.New("MM1SIP-B.1.3-2", "the body is integrity-protected end to end", signed)),
	)
}

func noTypeParameters(e *Event) result {
	if e.isSealed() {
		return sealed()
	}
	entity := e.statusEntity()
	return rules.Wrong(e.statusHeader("Content-Type")).Unless(len(entity.Type().Params) == 0, "Content-Type: %s", entity.Get("Content-Type"))
}

func onlyInMessage(e *Event) result {
	return rules.Forbidden(e.SIP.BodyField()).Unless(e.SIP.IsRequest(sip.MESSAGE) || len(e.SIP.Body) == 0, "a status body in %q", e.SIP.StartLine())
}

func lineOrder(e *Event) result {
	if e.isSealed() {
		return sealed()
	}
	want := []string{"Version", "Msg", "Status", "Reason"}
	inOrder := len(e.Status) == 3 || len(e.Status) == 4
	var names []string
	for i, line := range e.Status[:min(len(e.Status), 10)] {
		names = append(names, line.Name)
		inOrder = inOrder && line.Is(want[i])
	}
	return rules.Malformed(e.statusLines()).Unless(inOrder, "the lines %q", names)
}

// lineMatches leaves a missing line to lineOrder.
func lineMatches(name string, grammar *regexp.Regexp) func(*Event) result {
	return func(e *Event) result {
		line, found := e.Status.Find(name)
		switch {
		case e.isSealed():
			return sealed()
		case !found && name == "Reason":
			return rules.NotUsed("the body has no Reason")
		case !found:
			return rules.Unclear("there is no %s line", name).Because("MM1SIP-B.1.2-1")
		}
		text := line.Name + "=" + line.Value + line.End
		return rules.Malformed(e.StatusLine(name)).Unless(grammar.MatchString(text), "%q", text)
	}
}

func (e *Event) smimeType() string {
	return strings.ToLower(e.statusEntity().Type().Param("smime-type"))
}

func encrypted(e *Event) result {
	return rules.Wrong(e.SIP.BodyField()).Unless(e.isSealed() && e.smimeType() != "signed-data", "the body is readable by every hop")
}

func signed(e *Event) result {
	switch {
	case mime.ParseType(e.SIP.Get("Content-Type")).Media == "multipart/signed", e.smimeType() == "signed-data":
		return rules.Note("the body carries a signature, which mmspec does not verify")
	case e.isSealed():
		return sealed()
	}
	return rules.Wrong(e.SIP.BodyField()).Breach("the body is not signed")
}
