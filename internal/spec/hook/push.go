package hook

import (
	"fmt"
	"strings"
)

// The actions of a push sender, and then those of a push receiver, which also has Register, Deregister and Reset.
const (
	Push         Action = "push"
	Status       Action = "status"
	Capabilities Action = "capabilities"
	Watch        Action = "watch"

	Received  Action = "received"
	LeavePush Action = "leave-push"
	Refuse    Action = "refuse"
	UAProf    Action = "uaprof"
)

func pushActions() []Action {
	return []Action{Push, Status, Capabilities, Watch, Withdraw, Received, LeavePush, Refuse, UAProf}
}

// A Mode is the way in which a push travels. The empty one leaves the choice to the sender.
type Mode string

// The modes.
const (
	Inline   Mode = "page"     // in the body of a MESSAGE
	Indirect Mode = "indirect" // by a reference in a MESSAGE
	Session  Mode = "session"  // over MSRP
)

// An Outcome is what has become of a push, as Appendix D of SIP Push tells them apart.
type Outcome string

// The outcomes. A sender reports NoResources as Retry, since the wire does not tell them apart.
const (
	Pending         Outcome = "pending"
	Accepted        Outcome = "accepted"
	Retry           Outcome = "retry"
	Refused         Outcome = "refused"
	Undeliverable   Outcome = "undeliverable"
	NoResources     Outcome = "no-resources"
	UnsupportedType Outcome = "unsupported-type"
)

// PushFields are the fields of a request that only SIP Push uses. The content is in Parts, one for each file.
type PushFields struct {
	Mode         Mode     `json:"mode,omitempty"`
	Applications []string `json:"applications,omitempty"`
	Terminal     string   `json:"terminal,omitempty"`  // the GRUU of the one terminal that is meant
	Initiator    string   `json:"initiator,omitempty"` // the SIP URI of a push initiator that the sender is to trust
	SessionFields

	Methods []string `json:"methods,omitempty"` // what the user's receiver can take
	Types   []string `json:"types,omitempty"`

	Outcome Outcome `json:"outcome,omitempty"` // why a receiver is to refuse the next push
}

// A Delivery is one push as an application got it.
type Delivery struct {
	Application string `json:"application"`
	Origin      string `json:"origin,omitempty"` // the URI of whom the receiver takes it to be from
	Parts       []Part `json:"parts"`
}

// pushInstruction returns "" for an action that is not of SIP Push.
func pushInstruction(r Request, then string) string {
	switch r.Action {
	case Push:
		var details strings.Builder
		for _, detail := range append([][2]string{{"application", strings.Join(r.Applications, ",")}, {"mode", string(r.Mode)}, {"terminal", r.Terminal}, {"trusted initiator", r.Initiator}}, r.details()...) {
			if detail[1] != "" {
				details.WriteString(", " + detail[0] + ": " + detail[1])
			}
		}
		if len(r.Parts) == 1 && r.Parts[0].ContentType == "text/plain" && len(r.Parts[0].Data) < 100 {
			return fmt.Sprintf("Push the text %q to %s%s.", r.Parts[0].Data, r.User, &details) + then
		}
		return fmt.Sprintf("Push %s to %s%s.", content(r), r.User, &details) + then
	case Status:
		return "Type what the sender reports of its latest push to " + r.User + ": accepted, retry, refused, undeliverable, unsupported-type or pending."
	case Capabilities:
		return fmt.Sprintf("Tell the sender that the receiver of %s takes the methods %v and the types %v.", r.User, r.Methods, r.Types) + then
	case Watch:
		return "Have the sender subscribe to the registration of " + r.User + "." + then
	case Withdraw:
		return "Have the sender withdraw the push to " + r.User + " that is ringing." + then
	case LeavePush:
		return "Switch push off on the handset of " + r.User + ", but leave it registered." + then
	case Refuse:
		return fmt.Sprintf("Have the handset of %s refuse the next push, with the outcome %s.", r.User, r.Outcome) + then
	case Received, UAProf:
		return "Only an adapter can answer " + string(r.Action) + ": press Enter."
	}
	return ""
}
