package dissect

import (
	"bytes"
	"encoding/binary"
	"regexp"
	"slices"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/smpp"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// What detect returns besides protocols.
const (
	undecided trace.Protocol = "?"
	tls       trace.Protocol = "tls"
)

// maxLine is the longest first line. A sendsms request has its whole message in it.
const maxLine = 16 << 10

func firstLine(data []byte) []byte {
	line, _, _ := bytes.Cut(bytes.TrimLeft(data[:min(len(data), maxLine)], "\r\n"), []byte("\n"))
	return bytes.TrimSpace(line)
}

// hasVersion reports whether the line starts or ends with a version such as SIP/2.0.
func hasVersion(line []byte, name string) bool {
	is := func(word []byte) bool {
		return len(word) > len(name) && bytes.EqualFold(word[:len(name)], []byte(name)) && word[len(name)] >= '0' && word[len(name)] <= '9'
	}
	space := bytes.LastIndexAny(line, " \t")
	return space > 0 && (is(line) || is(line[space+1:]))
}

func isSIP(line []byte) bool { return hasVersion(line, "SIP/") }

var (
	// In the middle of a stream, a line may be the end of another.
	knownStart = regexp.MustCompile(`^(?:SIP/2\.0 \d{3}|HTTP/1\.[01] \d{3}|MSRP |` +
		`(?:REGISTER|MESSAGE|OPTIONS|INVITE|ACK|BYE|CANCEL|SUBSCRIBE|NOTIFY|PUBLISH|REFER|UPDATE|PRACK|INFO|GET|POST|PUT|HEAD|DELETE) )`)
	smtpCommand = regexp.MustCompile(`^(?i:[EL]HLO |HELO |MAIL FROM ?:)`)
	smtpReply   = regexp.MustCompile(`^[2-5]\d\d(?:[ -]|$)`)
)

// detect names the protocol that a stream's bytes start with, or returns "". Unless it is aligned, they may start anywhere.
// The other is the protocol of the connection so far.
func detect(data []byte, aligned bool, other trace.Protocol) trace.Protocol {
	if len(data) > 0 && data[0] < ' ' && data[0] != '\r' && data[0] != '\n' && data[0] != '\t' {
		return detectBinary(data)
	}
	if bytes.IndexByte(bytes.TrimLeft(data[:min(len(data), maxLine)], "\r\n"), '\n') < 0 {
		if len(data) < maxLine {
			return undecided
		}
		return ""
	}
	switch line := firstLine(data); {
	case smtpCommand.Match(line), smtpReply.Match(line) && (other == mailtrace.Protocol || aligned && bytes.HasPrefix(line, []byte("220"))):
		return mailtrace.Protocol
	case !aligned && !knownStart.Match(line):
	case isSIP(line):
		return siptrace.Protocol
	case hasVersion(line, "HTTP/"):
		if !bytes.HasPrefix(line, []byte("PRI ")) { // the preface of HTTP/2
			return httptrace.Protocol
		}
	case msrp.Is(data):
		return msrptrace.Protocol
	}
	return ""
}

func detectBinary(data []byte) trace.Protocol {
	const smppHeader = 16
	switch first := data[0]; {
	case first >= recordChangeCipher && first <= recordData && len(data) >= 3:
		if data[1] == 3 && data[2] <= 4 {
			return tls
		}
	case len(data) < smppHeader:
		return undecided
	case first == 0:
		size, command := binary.BigEndian.Uint32(data), smpp.Command(binary.BigEndian.Uint32(data[4:]))
		if size >= smppHeader && size <= smpp.MaxSize && command.IsKnown() {
			return SMPP
		}
	case first == 1:
		const reserved, firstCommand, lastCommand = 0x0f, 256, 1 << 10
		size, command := diameter.Length(data), binary.BigEndian.Uint32(data[4:])&0xffffff
		if size >= diameter.HeaderSize && size%4 == 0 && data[4]&reserved == 0 && (command >= firstCommand && command < lastCommand || command >= 1<<23) {
			return diametertrace.Protocol
		}
	}
	return ""
}

// isPush knows a connectionless push of WSP by its content type, as one byte alone would be chance.
func isPush(data []byte) bool {
	const pushType = 0x06
	if len(data) < 4 || data[1] != pushType {
		return false
	}
	push, err := wsp.DecodePush(data)
	return err == nil && slices.ContainsFunc([]string{"application/vnd.wap.", "text/vnd.wap."}, func(prefix string) bool {
		return bytes.HasPrefix(bytes.ToLower([]byte(push.ContentType.Media)), []byte(prefix))
	})
}
