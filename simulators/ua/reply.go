package ua

import (
	"errors"

	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// Reply answers the latest MM, at its sender's cost if she has offered that.
func (a *Agent) Reply(content payload.Content) error {
	original := &mms.PDU{}
	a.mu.Lock()
	if all := a.session.mms; len(all) > 0 && all[len(all)-1].retrieved != nil {
		original = all[len(all)-1].retrieved
	}
	a.mu.Unlock()
	sender, named := mms.From.Get(original)
	if !named {
		return errors.New("there is no retrieved MM that names its sender")
	}
	headers := append(backToApplication(original), mms.To.Of(sender.String()))
	offer, _ := mms.ReplyCharging.Get(original)
	if id, given := mms.MessageID.Get(original); given && (offer == mms.ChargingAccepted || offer == mms.ChargingAcceptedTextOnly) {
		headers = append(headers, mms.ReplyChargingID.Of(id))
	}
	return a.Compose(headers, content)
}

// backToApplication addresses a reply or a read report to the application that an MM names for them.
func backToApplication(original *mms.PDU) []mms.Header {
	source, named := mms.ReplyApplicID.Get(original)
	if !named {
		return nil
	}
	headers := []mms.Header{mms.ApplicID.Of(source)}
	if target, _ := mms.ApplicID.Get(original); target != "" && target != source {
		headers = append(headers, mms.ReplyApplicID.Of(target))
	}
	return headers
}
