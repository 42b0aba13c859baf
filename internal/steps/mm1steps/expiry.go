package mm1steps

import (
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// longestExpiry is the most that a scenario waits for an MM to expire.
const longestExpiry = 2 * time.Minute

// expires goes by the time that the relay has granted, which may be more than the sender asked for.
func (c Call) expires() result {
	notice := c.MMs().Latest(flow.Sent(mms.NotificationInd))
	if notice == nil {
		return rules.Unclear("there has been no notification").Because(mmflow.NotifiesRecipient)
	}
	expiry, stated := notice.Delivery.Expiry()
	switch {
	case !stated:
		return rules.Unclear("the notification gives no expiry").Because("MMS-8.1.4.4-4")
	case time.Until(expiry) > longestExpiry:
		return rules.Skip("the relay keeps the MM for %s, which is longer than a scenario waits", expiry.Sub(notice.At).Round(time.Second))
	}
	c.Pass(time.Until(expiry) + time.Second + max(c.QuietTime()/2, time.Duration(c.Profile.Parameters.TimerLag)))
	return result{}
}
