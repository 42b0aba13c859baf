package mm1sipsteps

import (
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

func (c call) withParameter(key string, value profile.Duration, use func(time.Duration) result) result {
	if value == 0 {
		return rules.Skip("the profile lacks parameters.%s", key)
	}
	return use(time.Duration(value))
}

// passParameter waits out one of the SUT's timers, and a margin for its clock.
func (c call) passParameter(key string, value profile.Duration) result {
	return c.withParameter(key, value, func(d time.Duration) result {
		c.Pass(d + 2*c.QuietTime())
		return result{}
	})
}
