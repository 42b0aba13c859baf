package hook

import (
	"fmt"
	"strings"
)

// The actions of a UA with an MMBox, with delete on the relay, or with reply charging.
const (
	BoxStore  Action = "mmbox-store"
	BoxView   Action = "mmbox-view"
	BoxList   Action = "mmbox-list"
	BoxUpload Action = "mmbox-upload"
	BoxDelete Action = "mmbox-delete"
	Delete    Action = "delete"
	Reply     Action = "reply"
)

// manageInstruction is instruction for those actions, and for a relay's cancel.
func manageInstruction(r Request, then string) string {
	switch r.Action {
	case BoxStore:
		return "As " + r.User + ", store the latest MM in the MMBox without retrieving it" + choices(r) + "." + then
	case BoxView:
		return "As " + r.User + ", list what the MMBox holds" + choices(r) + "." + then
	case BoxList:
		return "Type the subjects that the handset of " + r.User + " lists for the MMBox, with commas between, or press Enter if there are none."
	case BoxUpload:
		return fmt.Sprintf("As %s, write an MM to %s with %s%s, and upload it to the MMBox.", r.User, strings.Join(r.To, " and "), content(r), choices(r)) + then
	case BoxDelete:
		return "As " + r.User + ", delete from the MMBox the MM that was put there last." + then
	case Delete:
		return "As " + r.User + ", delete the latest MM on the relay without retrieving it." + then
	case Reply:
		return "As " + r.User + ", reply to the latest MM with " + content(r) + ", free of charge if that is offered." + then
	case Cancel:
		return fmt.Sprintf("On the relay, cancel the MM with the Message ID %q that %s has retrieved.", r.MessageID, r.User) + then
	}
	return "Do " + string(r.Action) + " for " + r.User + "." + then
}
