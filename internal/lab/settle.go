package lab

import (
	"context"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/trace"
)

// Settle waits until the session's trace has been still for the quiet time, so that it holds what the last step set off.
func (s *Session) Settle(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, s.Profile.Timeouts.Answer()+s.Profile.Timeouts.Quiet())
	defer cancel()
	for {
		seen := len(s.Trace.Records())
		if !s.AwaitRecord(ctx, s.Profile.Timeouts.Quiet(), func(r trace.Record) bool { return r.Seq > seen }) || ctx.Err() != nil {
			return
		}
	}
}

// AwaitRecord reports whether the trace has a matching record, or gets one in time.
func (s *Session) AwaitRecord(ctx context.Context, limit time.Duration, match func(trace.Record) bool) bool {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	for read := 0; ; {
		records, grown := s.Trace.After(read)
		if read += len(records); slices.ContainsFunc(records, match) {
			return true
		}
		select {
		case <-grown:
		case <-ctx.Done():
			return false
		}
	}
}
