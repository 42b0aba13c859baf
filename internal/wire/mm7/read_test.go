package mm7

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/mmspec/mmspec/internal/wire/mms"
)

const (
	space    = `"` + schemaBase + `REL-6-MM7-1-4"`
	response = `<e:Envelope xmlns:e="` + EnvelopeNamespace + `"><e:Header><TransactionID xmlns=` + space + ` e:mustUnderstand="1"> T1 </TransactionID></e:Header>` +
		`<e:Body><SubmitRsp xmlns=` + space + `><MM7Version>6.8.0</MM7Version><Status><StatusCode>1000</StatusCode><StatusText>Café</StatusText></Status>` +
		`<MessageID>M1</MessageID></SubmitRsp></e:Body></e:Envelope>`
)

// problems lists the kinds that were not met, with a ? after those that are only doubted.
func problems(m *Message) string {
	var kinds []string
	for _, c := range m.Checks {
		if c.Problem != nil {
			kinds = append(kinds, string(c.Kind)+map[bool]string{true: "?"}[c.Problem.Advisory])
		}
	}
	return strings.Join(kinds, " ")
}

func TestEachFaultGivesOneProblem(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"T1", "T2", ""},
		{"</e:Envelope>", "", "xml"},
		{"</e:Envelope>", "</e:Envelope><more/>", "xml"},
		{"</Status>", "</status>", "xml"},
		{"xmlns:e=", "xmlns:f=", "xml"},
		{"<e:Envelope", "\n<?xml version='1.0'?><e:Envelope", "xml"},
		{"é", "\xe9", "xml"},
		{"<e:Body>", "<?php ?><e:Body>", "dtd"},
		{"soap/envelope/", "soap/soap-envelope", "envelope"},
		{"e:Body", "e:Corps", "envelope"},
		{"REL-6-MM7-1-4", "REL-7-MM7-1-0", "operation?"},
		{"SubmitRsp", "SubmitResponse", "operation"},
		{" T1 ", "", "transaction"},
		{`e:mustUnderstand="1"`, `mustUnderstand="1"`, "must-understand"},
		{`e:mustUnderstand="1"`, `e:mustUnderstand="true"`, "must-understand?"},
		{"<e:Body>", `<e:Body e:encodingStyle="">`, ""},
		{"<Status>", `<Status xmlns="">`, "qualified?"},
		{">1000<", ">OK<", "status-code"},
		{"<MessageID>M1</MessageID>", "", "has-MessageID"},
		{"6.8.0", "6", "version"},
		{"</Status>", "</Status><Priority>high</Priority>", "value?"},
		{"</Status>", "</Status><Sender>a@b</Sender>", "value?"},
		{"</Status>", "</Status><ReadReply>Yes</ReadReply>", "value"},
	} {
		m := Read("text/xml", []byte(strings.ReplaceAll(response, c.old, c.new)))
		if got := problems(m); got != c.want {
			t.Errorf("%q for %q: got %q, want %q: %v", c.new, c.old, got, c.want, m.Checks)
		}
	}
}

func TestAProblemHasItsOffset(t *testing.T) {
	body := "--b\r\nContent-ID: <e>\r\n\r\n" + strings.Replace(response, "6.8.0", "six", 1) + "\r\n--b--\r\n"
	if c, _ := ReadBare([]byte(body)).Breach(KindVersion); c.Problem.Offset != strings.Index(body, "<MM7Version>") {
		t.Errorf("got %v", c)
	}
}

func TestAFaultWithQualifiedChildrenIsFlaggedAndStillRead(t *testing.T) {
	fault := strings.NewReplacer("<SubmitRsp", "<e:Fault><e:faultcode>e:Client</e:faultcode><e:faultstring>No</e:faultstring><e:detail><RSErrorRsp",
		"</SubmitRsp>", "</RSErrorRsp></e:detail></e:Fault>", "1000", "2002").Replace(response)
	if m := Read("text/xml", []byte(fault)); problems(m) != "fault" || m.Status() != AddressError || m.Fault.Code != "Client" || m.Succeeds() {
		t.Errorf("got the status %d, and %v", m.Status(), m.Checks)
	}
}

func TestNoEntityIsFetchedOrExpanded(t *testing.T) {
	file := filepath.Join(t.TempDir(), "secret")
	if err := os.WriteFile(file, []byte("leaked"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, entity := range []string{`"leaked"`, `SYSTEM "file://` + file + `"`} {
		m := Read("text/xml", []byte(`<!DOCTYPE e:Envelope [<!ENTITY x `+entity+`>]>`+strings.Replace(response, "M1", "&x;", 1)))
		if problems(m) != "dtd" || m.Get("MessageID") != "" || !m.Unreadable {
			t.Errorf("%s: got %q and %v", entity, m.Get("MessageID"), m.Checks)
		}
	}
}

func TestAbsurdDocumentsAreNotRead(t *testing.T) {
	for _, inner := range []string{strings.Repeat("<a>", 1_000_000), strings.Repeat("<a/>", MaxElements)} {
		if m := Read("text/xml", []byte(strings.Replace(response, "M1", inner, 1))); problems(m) != "xml?" || !m.Unreadable {
			t.Errorf("got %v", m.Checks)
		}
	}
}

func TestOtherEncodingsReadTheSame(t *testing.T) {
	latin, _ := charmap.ISO8859_1.NewEncoder().String(response)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(response)
	for _, c := range [][2]string{
		{"text/xml; charset=ISO-8859-1", latin}, {"text/xml", `<?xml version="1.0" encoding="iso-8859-1"?>` + latin},
		{"text/xml", wide}, {"TEXT/XML", "\uFEFF" + response},
	} {
		if m := Read(c[0], []byte(c[1])); !Is(c[0], []byte(c[1])) || problems(m) != "" || m.Get("StatusText") != "Café" || m.Transaction != "T1" {
			t.Errorf("%.60q: got %q and %v", c, m.Get("StatusText"), m.Checks)
		}
	}
}

func TestParseTime(t *testing.T) {
	for text, want := range map[string]mms.Time{
		"P90D": {Seconds: 90 * 86400}, "PT1M30.5S": {Seconds: 90}, "P1MT1M": {Seconds: 30*86400 + 60}, "-P1D": {},
		"1970-01-01T00:00:00-05:00": {Absolute: true, Seconds: 5 * 3600}, "1970-01-01T00:01:00": {Absolute: true, Seconds: 60},
	} {
		if got, ok := ParseTime(text); !ok || got != want {
			t.Errorf("%s: got %v, %t", text, got, ok)
		}
	}
	for _, text := range []string{"", "P", "P1DT", "PT1D", "3600", "2002-01-02"} {
		if got, ok := ParseTime(text); ok {
			t.Errorf("%q is read as %v", text, got)
		}
	}
}

func TestAnUnknownCodeCountsAsItsClass(t *testing.T) {
	if got := fmt.Sprint(Code(1555).Class(), Code(4999).Class(), Code(999).Class(), Code(5000).Class()); got != "1000 4000 3000 3000" {
		t.Errorf("got %s", got)
	}
}

func FuzzRead(f *testing.F) {
	f.Add("text/xml", []byte(response))
	f.Add("", []byte(`<!DOCTYPE a [<!ENTITY x "y">]><Envelope><Body><Fault><detail><Status/></detail></Fault></Body></Envelope>`))
	f.Add(`multipart/related; boundary=b; start="<e>"`, []byte("--b\r\nContent-ID: <e>\r\n\r\n"+
		strings.Replace(response, "</Status>", `</Status><Content href="cid:c"/>`, 1)+"\r\n--b\r\nContent-ID: <c>\r\n\r\nHello\r\n--b--"))
	f.Fuzz(func(t *testing.T, contentType string, body []byte) {
		Is(contentType, body)
		m := Read(contentType, body)
		m.Recipients()
		if m.Body == nil && m.Fault == nil && problems(m) == "" {
			t.Errorf("no message, and no problem: %v", m.Checks)
		}
		if slices.ContainsFunc(m.Checks, func(c Check) bool { return c.Problem != nil && (c.Problem.Offset < 0 || c.Problem.Field.Name == "") }) {
			t.Errorf("got %v", m.Checks)
		}
		refusal := m.Refuse(RSErrorRsp, ValidationError, Edition{"REL-6-MM7-1-4", "6.8.0"}).Encode()
		if again := Read(refusal.Get("Content-Type"), refusal.Body); problems(again) != "" {
			t.Errorf("its refusal has %v", again.Checks)
		}
	})
}
