package mm7

import (
	"bytes"
	"encoding/xml"
	"io"
	stdmime "mime"
	"mime/multipart"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mmspec/mmspec/internal/wire/mime"
)

func drawRequest(t *rapid.T) *Message {
	text := rapid.StringMatching(`[!-~é한😀]([ -~\t\r\né한😀]{0,20}[!-~])?`)
	schema := rapid.SampledFrom([]Schema{"REL-5-MM7-1-0", "REL-5-MM7-1-5", "REL-6-MM7-1-4"}).Draw(t, "schema")
	m := New(rapid.SampledFrom(Requests()).Draw(t, "type"), Edition{schema, "6.8.0"}, text.Draw(t, "transaction"))
	names := []string{"VASPID", "MessageID", "CancelID", "Subject", "MMStatus", "ApplicID", "TimeStamp", "Date", "Sender", "Recipient", "To", "Bcc", "Content"}
	for _, name := range rapid.Permutation(names).Draw(t, "order") {
		switch {
		case !m.Type().Has(name):
		case holdsAddresses(name):
			m.AddAddress(name, Address{Kind: "RFC2822Address", Value: text.Draw(t, name), DisplayOnly: rapid.Bool().Draw(t, "displayOnly")})
		case name == "TimeStamp" || name == "Date":
			m.Set(name, "2002-01-02T09:30:47-05:00")
		case name != "Content":
			m.Set(name, text.Draw(t, name))
		case rapid.Bool().Draw(t, "attached"):
			m.Attach(mime.New("application/octet-stream", rapid.SliceOf(rapid.Byte()).Draw(t, name)))
		}
	}
	return m
}

func TestWhatIsWrittenReadsTheSameAndHasNoProblem(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawRequest(t)
		switch edition := m.Edition(Edition{}); rapid.IntRange(0, 3).Draw(t, "kind") {
		case 0:
			m = m.Refuse(VASPErrorRsp, Code(rapid.IntRange(2000, 4999).Draw(t, "code")), edition)
		case 1:
			m = m.Respond(Success, edition)
			m.Set("MessageID", "M1")
		}
		body := m.Wrap(m.Envelope(rapid.SampledFrom([]Style{DefaultNamespace, Prefixed}).Draw(t, "style")))
		got := Read(body.Get("Content-Type"), body.Body)
		if again := got.Encode(); !Is(body.Get("Content-Type"), body.Body) || problems(got) != "" || !bytes.Equal(again.Bytes(), m.Encode().Bytes()) {
			t.Fatalf("%v in\n%s\nwhich is written again as\n%s", got.Checks, body.Body, again.Body)
		}
	})
}

// The standard library stands in for another party's reader.
func TestTheStandardLibraryReadsWhatIsWritten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawRequest(t)
		body := m.Encode()
		parts := [][]byte{body.Body}
		if media, params, _ := stdmime.ParseMediaType(body.Get("Content-Type")); media != MediaType {
			reader := multipart.NewReader(bytes.NewReader(body.Body), params["boundary"])
			parts = nil
			for part, err := reader.NextPart(); err == nil; part, err = reader.NextPart() {
				data, _ := io.ReadAll(part)
				parts = append(parts, data)
			}
		}
		var theirs struct {
			XMLName     xml.Name `xml:"http://schemas.xmlsoap.org/soap/envelope/ Envelope"`
			Transaction string   `xml:"Header>TransactionID"`
			Body        struct {
				Operation struct {
					XMLName xml.Name
					Subject string
				} `xml:",any"`
			}
		}
		err, operation := xml.Unmarshal(parts[0], &theirs), &theirs.Body.Operation
		if err != nil || theirs.Transaction != m.Transaction || operation.Subject != m.Get("Subject") ||
			operation.XMLName != (xml.Name{Space: m.Namespace, Local: string(m.Type())}) ||
			!slices.EqualFunc(parts[1:], m.Attachments, func(data []byte, a mime.Entity) bool { return bytes.Equal(data, a.Body) }) {
			t.Fatalf("%v: %+v from\n%s", err, theirs, strings.ToValidUTF8(string(body.Body), "?"))
		}
	})
}
