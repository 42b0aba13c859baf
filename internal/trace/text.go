package trace

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// How many bytes of one body, and of one SOAP envelope, are shown.
const (
	maxShown    = 1024
	maxEnvelope = 16 << 10
)

// Text writes records as evidence: all of them, in the order seen, with times and addresses.
func Text(records []Record) string {
	var b strings.Builder
	for _, r := range records {
		fmt.Fprintf(&b, "#%d  %.4fs  ", r.Seq, r.At.Sub(records[0].At).Seconds())
		if r.Frame > 0 {
			fmt.Fprintf(&b, "frame %d  ", r.Frame)
		}
		if r.Kind != HookCalled && r.Kind != HookAnswered {
			fmt.Fprintf(&b, "%s %s -> %s %s  %s", r.From.Role, r.From.Addr, r.To.Role, r.To.Addr, r.Transport)
		}
		b.WriteString(r.describe() + "\n")
	}
	return b.String()
}

// describe returns the rest of a record's heading, and the lines below it.
func (r *Record) describe() string {
	switch r.Kind {
	case HookCalled:
		request, _ := json.Marshal(r.Hook()) // plain data always marshals
		return "hook " + Printable(string(request[:min(len(request), 1000)])) + "\n"
	case HookAnswered:
		answer, _ := json.Marshal(r.HookAnswer())
		return strings.TrimSpace("hook answers "+Printable(string(answer[:min(len(answer), 1000)])+" "+r.Note)) + "\n"
	case Opened:
		return "  connects" + r.Certificate.describe() + "\n"
	case Closed:
		return strings.TrimRight("  closes "+Printable(r.Note), " ") + "\n"
	case HandshakeFailed:
		return "  handshake fails: " + Printable(r.Note) + "\n"
	}
	switch {
	case r.Repeat:
		return "  repeats " + firstLine(r.Data) + "\n"
	case r.SIP != nil:
		return "\n" + indent(head(r.Data)+body(mime.New(r.SIP.Get("Content-Type"), r.SIP.Body), 0))
	case r.HTTP != nil:
		return "\n" + indent(head(r.Data)+body(mime.New(r.HTTP.Get("Content-Type"), r.HTTP.Body), 0))
	case r.MSRP != nil:
		return "\n" + indent(r.frame())
	case r.Diameter != nil:
		return "\n" + indent(r.avps())
	case r.Mail != nil:
		content, _ := r.Mail.Content() // the rules judge its form
		envelope := "MAIL FROM:<" + r.Envelope.From + ">\nRCPT TO:<" + strings.Join(r.Envelope.To, ">\nRCPT TO:<") + ">"
		if r.OnMM3() {
			envelope = strings.TrimSuffix(r.Envelope.Commands("\n"), "\n")
		}
		return "\n" + indent(lines(envelope)+"\n"+head(r.Data)+body(content.Entity, 0))
	case r.Protocol == SMTP && r.Data == nil:
		return fmt.Sprintf("  replies %d %s\n", r.Code, Printable(r.Note))
	}
	if push, err := wsp.DecodePush(r.Data); r.Protocol == Push && err == nil {
		text := lines("WSP push to " + strings.Join(r.Envelope.To, ", ") + "\nContent-Type: " + push.ContentType.String())
		for _, h := range push.Headers {
			text += lines(h.Name + ": " + h.Value)
		}
		return "\n" + indent(text+body(mime.New(push.ContentType.Media, push.Data), 0))
	}
	return "  not " + strings.ToUpper(string(r.Protocol)) + "\n" + indent(dump(r.Data))
}

// head shows a text protocol's start line and headers as they were written.
func head(data []byte) string {
	data = data[:min(len(data), 1<<16)]
	if end := bytes.Index(data, []byte("\r\n\r\n")); end >= 0 {
		data = data[:end+4]
	}
	text, _, _ := strings.Cut(strings.ReplaceAll(string(data), "\r\n", "\n"), "\n\n")
	return lines(Mask(text))
}

func (c Certificate) describe() string {
	switch {
	case c.Verified():
		return "; the SUT's certificate verifies"
	case c.Presented:
		return "; the SUT's certificate does not verify: " + Printable(c.Problem)
	}
	return ""
}

// body shows an entity's content, with multiparts and MMS PDUs taken apart.
func body(e mime.Entity, depth int) string {
	content, err := e.Content()
	switch t := e.Type(); {
	case len(e.Body) == 0:
		return ""
	case err != nil || depth > wsp.MaxDepth:
		return "\n" + dump(e.Body)
	case t.IsMultipart():
		if parts, _ := mime.Split(t.Param("boundary"), content); len(parts) > 0 {
			return multipart(parts, depth)
		}
	case t.Media == mms.MediaType && len(content) > 0 && mms.Field(content[0]) == mms.MessageType.Field():
		return "\n" + pdu(content, depth)
	case len(content) <= maxEnvelope && mm7.Is("", content):
		return "\n" + lines(strings.TrimSpace(Mask(strings.ReplaceAll(string(content), "\r\n", "\n"))))
	}
	return "\n" + dump(content)
}

func multipart(parts []mime.Entity, depth int) string {
	var b strings.Builder
	for i, part := range parts {
		var fields strings.Builder
		for _, h := range part.Headers {
			fields.WriteString(lines(h.Name + ": " + h.Value))
		}
		fmt.Fprintf(&b, "\npart %d\n%s", i+1, indent(fields.String()+body(part, depth+1)))
	}
	return b.String()
}

func pdu(data []byte, depth int) string {
	p, checks := mms.Options{DetachedBody: true}.Decode(data)
	var b strings.Builder
	for _, h := range p.Headers {
		b.WriteString(Printable(h.Name()+": "+h.Text()) + "\n")
	}
	if len(p.Body) > 0 {
		b.WriteString(wspParts(p.Parts(), depth))
	}
	if len(checks.Problems()) > 0 {
		b.WriteString("\nthe PDU's bytes\n" + indent(hexDump(data)))
	}
	return b.String()
}

func wspParts(parts []wsp.Part, depth int) string {
	var b strings.Builder
	for i, part := range parts {
		text := Printable("Content-Type: "+part.ContentType.String()) + "\n"
		for _, h := range part.Headers {
			text += Printable(h.Name+": "+h.Value) + "\n"
		}
		switch {
		case len(part.Parts) > 0:
			text += wspParts(part.Parts, depth)
		case part.ContentType.Is(mms.MediaType) && depth < wsp.MaxDepth && bytes.HasPrefix(part.Data, []byte{byte(mms.MessageType)}):
			text += "\n" + pdu(part.Data, depth+1)
		default:
			text += "\n" + dump(part.Data)
		}
		fmt.Fprintf(&b, "\npart %d\n%s", i+1, indent(text))
	}
	return b.String()
}

// dump shows text as text, with its line ends, and anything else in hexadecimal.
func dump(data []byte) string {
	isBinary := func(r rune) bool { return r == utf8.RuneError || unicode.IsControl(r) && !unicode.IsSpace(r) }
	if len(data) > maxShown || strings.ContainsFunc(string(data), isBinary) {
		return hexDump(data)
	}
	var b strings.Builder
	for line := range strings.Lines(string(data)) {
		b.WriteString(Printable(Mask(line)) + "\n")
	}
	return b.String()
}

func hexDump(data []byte) string {
	shown, _ := starSecrets(data[:min(len(data), maxShown)])
	if len(data) > maxShown {
		return hex.Dump(shown[:64]) + fmt.Sprintf("... %d bytes in all, CRC-32 %08x\n", len(data), crc32.ChecksumIEEE(data))
	}
	return hex.Dump(shown)
}

func firstLine(data []byte) string {
	line, _, _ := strings.Cut(string(data[:min(len(data), 200)]), "\r\n")
	return Printable(Mask(line))
}

func lines(text string) string {
	var b strings.Builder
	b.Grow(len(text) + 1)
	for line := range strings.SplitSeq(text, "\n") {
		b.WriteString(Printable(line))
		b.WriteByte('\n')
	}
	return b.String()
}

func indent(text string) string {
	var b strings.Builder
	b.Grow(len(text) + 4*(strings.Count(text, "\n")+1))
	for line := range strings.Lines(text) {
		if line != "\n" {
			b.WriteString("    ")
		}
		b.WriteString(line)
	}
	return b.String()
}

// Printable escapes control characters and invalid UTF-8, so that a SUT's bytes stay text wherever they are shown.
func Printable(text string) string {
	if isPlain(text) {
		return text
	}
	var b strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 || !unicode.IsGraphic(r) {
			b.WriteString(strings.Trim(strconv.Quote(text[:size]), `"`))
		} else {
			b.WriteString(text[:size])
		}
		text = text[size:]
	}
	return b.String()
}

func isPlain(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

// secrets are HTTP Basic, a URI's password, AKA keys, and the passwords of a sendsms URL and of MM7.
var secrets = regexp.MustCompile(`(?i)(authorization[ \t]*:\s*basic\s+)[^\s"]+|(sips?:[^\s:@<>"]+:)[^\s@<>";]+(@)|(\b[ci]k=")[0-9a-f]+(")` +
	`|((?:^|[?&])pass(?:word)?=)[^&\s"]+|(<(?:\w+:)?Password(?:\s[^>]*)?>(?:\s*<!\[CDATA\[)?)[^<]+`)

// Mask hides the passwords and keys that a message can carry in the clear.
func Mask(text string) string {
	if !mayHoldSecret(text) {
		return text
	}
	return secrets.ReplaceAllString(text, "$1$2$4$6$7***$3$5")
}

// mayHoldSecret is true of all that secrets matches. It spares most text that expression, which is slow.
func mayHoldSecret(text string) bool {
	text = strings.ToUpper(text)
	for rest := text; strings.Contains(rest, "@"); {
		var before string
		before, rest, _ = strings.Cut(rest, "@")
		if uri := before[strings.LastIndexAny(before, " \n<>\"")+1:]; strings.Contains(uri, "SIP") && strings.Count(uri, ":") > 1 {
			return true
		}
	}
	return strings.Contains(text, "BASIC") || strings.Contains(text, `K="`) || strings.Contains(text, "\u212A") || strings.Contains(text, "PASS")
}
