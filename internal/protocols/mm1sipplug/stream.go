package mm1sipplug

import (
	"regexp"

	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

func codecs() []dissect.Codec {
	return []dissect.Codec{{
		Protocol: siptrace.Protocol, IsLasting: true, StartsText: startsSIP, Follow: dissect.Frames(sip.ReadFrame).Follow,
		IsKeepAlive: sip.IsKeepAlive,
		IsDatagram:  func(data []byte) bool { return dissect.HasVersion(dissect.FirstLine(data), "SIP/") },
	}}
}

var knownStart = regexp.MustCompile(`^(?:SIP/2\.0 \d{3}|(?:REGISTER|MESSAGE|OPTIONS|INVITE|ACK|BYE|CANCEL|SUBSCRIBE|NOTIFY|PUBLISH|REFER|UPDATE|PRACK|INFO) )`)

func startsSIP(s dissect.Start) bool {
	return (s.Aligned || knownStart.Match(s.Line)) && dissect.HasVersion(s.Line, "SIP/")
}
