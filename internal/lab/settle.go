package lab

import (
	"context"

	"github.com/mmspec/mmspec/internal/trace"
)

// Settle waits until the session's trace has been still for the quiet time, so that it holds what the last step set off.
func (s *Session) Settle(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, s.Profile.Timeouts.Answer()+s.Profile.Timeouts.Quiet())
	defer cancel()
	for {
		seen := len(s.Trace.Records())
		if !s.awaitRecord(ctx, s.Profile.Timeouts.Quiet(), func(r trace.Record) bool { return r.Seq > seen }) || ctx.Err() != nil {
			return
		}
	}
}
