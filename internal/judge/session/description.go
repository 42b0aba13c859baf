package session

import (
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sdp"
)

func weigh(problems []fault.Problem) result {
	results := make([]result, len(problems))
	for i, p := range problems {
		found := fmt.Sprintf("at offset %d of the SDP: %s", p.Offset, p.Found)
		results[i] = rules.Like(p).Breach("%s", found)
		if p.Advisory {
			results[i] = rules.Note("%s", found)
		}
	}
	return rules.Worst(append(results, rules.OK())...)
}

// sdpField returns the description, which may be absent.
func (e *Event) sdpField() fault.Field {
	if e.SDP == nil {
		return fault.Absent("SDP")
	}
	return e.SDP.Field()
}

func validSDP(e *Event) result {
	switch {
	case e.SDP == nil:
		return rules.Missing("SDP").Breach("no %s body, but %d bytes of %q", sdp.MediaType, len(e.SIP.Body), e.SIP.Get("Content-Type"))
	case len(e.SDP.Streams) == 0:
		return rules.Missing("m=").Breach("the SDP has no m= line")
	}
	return weigh(e.SDP.Lint())
}

// transfers returns the open streams of MSRP. Audio and video beside them are no push.
func (e *Event) transfers() []sdp.Stream {
	if e.SDP == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(e.SDP.Streams), func(s sdp.Stream) bool { return !s.IsOpen() || !s.IsMSRP() })
}

// eachStream applies a check to each open stream, if there is one.
func eachStream(check func(sdp.Stream) result) func(*Event) result {
	return func(e *Event) result {
		var results []result
		for _, s := range e.transfers() {
			results = append(results, check(s))
		}
		return rules.Worst(results...)
	}
}

func validStream(s sdp.Stream) result { return weigh(s.LintMSRP()) }

func flows(direction string) func(*Event) result {
	return eachStream(func(s sdp.Stream) result {
		return rules.Wrong(s.DirectionField()).Due(direction).Unless(s.Direction() == direction, "the stream %q is %s", s.Lines[0].Value, s.Direction())
	})
}

func hasRelay(s sdp.Stream) result {
	if len(s.Path()) < 2 {
		return rules.NotUsed("a=path has no relay in it")
	}
	return rules.OK()
}

func secured(s sdp.Stream) result {
	plain := slices.ContainsFunc(s.Path(), func(hop msrp.URI) bool { return !hop.Secure })
	field := s.FieldOf("m=")
	if s.IsSecure() {
		field = s.FieldOf("a=path")
	}
	return rules.Wrong(field).Unless(s.IsSecure() && !plain, "the stream is %s, and its path %s", s.Protocol, s.Path())
}
