//go:build interop

package interop

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// tsharkPair is a header and what tshark must show for it in the named field.
type tsharkPair struct {
	header       mms.Header
	field, shown string
}

type tsharkCase struct {
	typ   mms.Type
	pairs []tsharkPair
	body  bool
}

// tsharkField is an element of tshark's PDML output.
type tsharkField struct {
	Name     string        `xml:"name,attr"`
	Show     string        `xml:"show,attr"`
	ShowName string        `xml:"showname,attr"`
	Children []tsharkField `xml:",any"`
}

func tsharkCases() []tsharkCase {
	const alice, bob, url = "+15555550100/TYPE=PLMN", "+15555550101/TYPE=PLMN", "http://mmsc.test/1"
	const shownDate = "Sep  9, 2001 01:46:40.000000000 UTC"
	when := time.Unix(1e9, 0)
	var (
		from     = tsharkPair{mms.From.Of(mms.SenderAddress(alice)), "from", alice}
		insert   = tsharkPair{mms.From.Of(mms.InsertAddress()), "from", "<insert address>"}
		to       = tsharkPair{mms.To.Of(bob), "to", bob}
		id       = tsharkPair{mms.MessageID.Of("M1"), "message_id", "M1"}
		date     = tsharkPair{mms.Date.Of(when), "date", shownDate}
		location = tsharkPair{mms.ContentLocation.Of(url), "content_location", url}
		ok       = tsharkPair{mms.ResponseStatus.Of(mms.ResponseOK), "response_status", "Ok"}
		subject  = tsharkPair{mms.Subject.Of("Hello"), "subject", "Hello"}
	)
	cases := []tsharkCase{
		{mms.SendReq, []tsharkPair{
			insert, to, date, subject,
			{mms.Cc.Of("Carol <carol@example.com>"), "cc", "Carol <carol@example.com>"},
			{mms.Bcc.Of("192.0.2.1/TYPE=IPv4"), "bcc", "192.0.2.1/TYPE=IPv4"},
			{mms.MessageClass.Of(mms.ClassAdvertisement), "message_class.id", "Advertisement"},
			{mms.Expiry.Of(mms.At(when)), "expiry.abs", shownDate},
			{mms.DeliveryTime.Of(mms.After(time.Minute)), "delivery_time.rel", "60.000000000"},
			{mms.Priority.Of(mms.PriorityHigh), "priority", "High"},
			{mms.SenderVisibility.Of(mms.Hide), "sender_visibility", "Hide"},
			{mms.DeliveryReport.Of(true), "delivery_report", "Yes"},
			{mms.ReadReport.Of(false), "read_report", "No"},
			{mms.ReplyCharging.Of(mms.ChargingRequestedTextOnly), "reply_charging", "Requested text only"},
			{mms.ReplyChargingDeadline.Of(mms.After(time.Hour)), "reply_charging_deadline.rel", "3600.000000000"},
			{mms.ReplyChargingSize.Of(100), "reply_charging_size", "100"},
			{mms.ReplyChargingID.Of("R1"), "reply_charging_id", "R1"},
		}, true},
		{mms.SendConf, []tsharkPair{ok, id, {mms.ResponseText.Of("Taken"), "response_text", "Taken"}}, false},
		{mms.NotificationInd, []tsharkPair{
			from, subject, location,
			{mms.MessageClass.Of("Novel"), "message_class.str", "Novel"},
			{mms.MessageSize.Of(70000), "message_size", "70000"},
			{mms.Expiry.Of(mms.After(24 * time.Hour)), "expiry.rel", "86400.000000000"},
		}, false},
		{mms.NotifyRespInd, []tsharkPair{
			{mms.Status.Of(mms.StatusDeferred), "status", "Deferred"},
			{mms.ReportAllowed.Of(false), "report_allowed", "No"},
		}, false},
		{mms.RetrieveConf, []tsharkPair{
			id, date, from, to,
			{mms.Priority.Of(mms.PriorityLow), "priority", "Low"},
			{mms.DeliveryReport.Of(false), "delivery_report", "No"},
			{mms.ReadReport.Of(true), "read_report", "Yes"},
			{mms.RetrieveStatus.Of(mms.RetrieveOK), "retrieve_status", "Ok"},
			{mms.RetrieveText.Of("Here"), "retrieve_text", "Here"},
			{mms.PreviouslySentBy.Of(mms.SentBy{Count: 1, Address: mms.Encoded(bob)}), "previously_sent_by.address", bob},
			{mms.PreviouslySentDate.Of(mms.SentDate{Count: 1, Date: 1e9}), "previously_sent_date.forward_count", "1"},
		}, true},
		{mms.AcknowledgeInd, []tsharkPair{{mms.ReportAllowed.Of(true), "report_allowed", "Yes"}}, false},
		{mms.DeliveryInd, []tsharkPair{id, to, date, {mms.Status.Of(mms.StatusRetrieved), "status", "Retrieved"}}, false},
		{mms.ReadRecInd, []tsharkPair{id, to, insert, {mms.ReadStatus.Of(mms.Read), "read_status", "Read"}}, false},
		{mms.ReadOrigInd, []tsharkPair{
			id, to, from, date, {mms.ReadStatus.Of(mms.DeletedUnread), "read_status", "Deleted without being read"},
		}, false},
		{mms.ForwardReq, []tsharkPair{
			from, to, location,
			{mms.DeliveryTime.Of(mms.At(when)), "delivery_time.abs", shownDate},
			{mms.SenderVisibility.Of(mms.Show), "sender_visibility", "Show"},
		}, false},
		{mms.ForwardConf, []tsharkPair{
			{mms.ResponseStatus.Of(mms.ResponsePermanentServiceDenied), "response_status", "Permanent: Service denied"},
		}, false},
	}
	// tshark names the MMBox headers without decoding their values.
	box := func(h mms.Header, shown string) tsharkPair { return tsharkPair{h, "", shown} }
	stored := box(mms.StoreStatus.Of(mms.StoreSuccess), "X-Mms-Store-Status")
	state := box(mms.MMState.Of(mms.StateDraft), "X-Mms-MM-State")
	return append(cases,
		tsharkCase{mms.MboxStoreReq, []tsharkPair{state, location}, false},
		tsharkCase{mms.MboxStoreConf, []tsharkPair{stored, location}, false},
		tsharkCase{mms.MboxViewReq, []tsharkPair{
			box(mms.Start.Of(1), "X-Mms-Start"), box(mms.Limit.Of(5), "X-Mms-Limit"), box(mms.Totals.Of(true), "X-Mms-Totals"), location,
		}, false},
		tsharkCase{mms.MboxViewConf, []tsharkPair{box(mms.MessageCount.Of(2), "X-Mms-Message-Count"), ok}, true},
		tsharkCase{mms.MboxUploadReq, []tsharkPair{state}, true},
		tsharkCase{mms.MboxUploadConf, []tsharkPair{stored, location}, false},
		tsharkCase{mms.MboxDeleteReq, []tsharkPair{location}, false},
		// tshark 4.0 misreads a counted Response-Status and only skips a counted
		// location. Reading the header after it shows that the length is right.
		tsharkCase{mms.MboxDeleteConf, []tsharkPair{
			{location.header.Counted(0), location.field, "<Undecoded value for m-mbox-delete-conf>"}, id,
		}, false},
		tsharkCase{mms.MboxDescr, []tsharkPair{location, id, subject}, true},
	)
}

func (c tsharkCase) transactionID() string {
	if slices.Contains([]mms.Type{mms.DeliveryInd, mms.ReadRecInd, mms.ReadOrigInd, mms.MboxDescr}, c.typ) {
		return ""
	}
	return "T1"
}

func (c tsharkCase) pdu() []byte {
	p := mms.New(c.typ, c.transactionID(), mms.V12)
	for _, pair := range c.pairs {
		p.Add(pair.header)
	}
	if c.body {
		smil := wsp.NewPart(wsp.Type("application/smil"), "s.smil", []byte("<smil/>"))
		p.SetParts(wsp.Related(smil), smil, wsp.TextPart("t.txt", strings.Repeat("hi ", 50)))
	}
	return p.Encode()
}

func (c tsharkCase) expected() [][2]string {
	want := [][2]string{
		{"wsp.header.x_wap_application_id", wsp.MMSUserAgent},
		{"mmse.message_type", c.typ.String()},
		{"mmse.mms_version", "1.2"},
	}
	if id := c.transactionID(); id != "" {
		want = append(want, [2]string{"mmse.transaction_id", id})
	}
	for _, pair := range c.pairs {
		want = append(want, [2]string{"mmse." + pair.field, pair.shown})
	}
	if c.body {
		want = append(want,
			[2]string{"wsp.header.content_type", wsp.MediaRelated},
			[2]string{"wsp.parameter.upart.type", "application/smil"},
			[2]string{"wsp.parameter.start", "<s.smil>"},
			[2]string{"wsp.multipart", "2"},
			[2]string{"wsp.header.content_type", "text/plain"},
			[2]string{"wsp.parameter.charset", "UTF-8"},
			[2]string{"wsp.header.content_id", `"<t.txt>"`},
			[2]string{"wsp.header.content_location", "t.txt"},
		)
	}
	return want
}

func TestTsharkReadsOurMMS(t *testing.T) {
	cases := tsharkCases()
	var pushes [][]byte
	for i, c := range cases {
		pushes = append(pushes, wsp.MMSPush(byte(i), c.pdu()).Encode())
	}
	for i, packet := range tsharkDissect(t, pushes) {
		t.Run(cases[i].typ.String(), func(t *testing.T) {
			fields := packet.flatten()
			for _, f := range fields {
				if f.Name == "_ws.malformed" {
					t.Errorf("tshark says: %s", f.ShowName)
				}
			}
			for _, want := range cases[i].expected() {
				if !slices.ContainsFunc(fields, func(f tsharkField) bool { return f.shows(want[0], want[1]) }) {
					t.Errorf("%s: want %q, got %q", want[0], want[1], tsharkShown(fields, want[0]))
				}
			}
		})
	}
}

func (f tsharkField) flatten() []tsharkField {
	fields := []tsharkField{f}
	for _, child := range f.Children {
		fields = append(fields, child.flatten()...)
	}
	return fields
}

// shows matches a value, tshark's own name for an octet, or the name of an undecoded header.
func (f tsharkField) shows(name, value string) bool {
	if name == "mmse." {
		return strings.HasPrefix(f.Name, "mmse.header.") && strings.HasPrefix(f.ShowName, value+":")
	}
	_, label, _ := strings.Cut(f.ShowName, ": ")
	label, _, _ = strings.Cut(label, " (0x")
	return f.Name == name && (f.Show == value || label == value)
}

func tsharkShown(fields []tsharkField, prefix string) []string {
	var shown []string
	for _, f := range fields {
		if strings.HasPrefix(f.Name, prefix) {
			shown = append(shown, f.ShowName)
		}
	}
	return shown
}

// tsharkDissect has tshark read each push as a UDP datagram from a file.
func tsharkDissect(t *testing.T, pushes [][]byte) []tsharkField {
	t.Helper()
	return dissect(t, tsharkPcap(pushes), len(pushes))
}

// dissect returns what tshark makes of a capture with the given number of packets.
func dissect(t *testing.T, capture []byte, packets int, options ...string) []tsharkField {
	t.Helper()
	path := testkit.File(t, "capture.pcap", string(capture))
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "tshark", append([]string{"-n", "-r", path, "-T", "pdml"}, options...)...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "TZ=UTC"), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("this test needs a working tshark: %v\n%s", err, &stderr)
	}
	var pdml struct {
		Packets []tsharkField `xml:"packet"`
	}
	if err := xml.Unmarshal(out, &pdml); err != nil || len(pdml.Packets) != packets {
		t.Fatalf("tshark read %d of %d packets: %v", len(pdml.Packets), packets, err)
	}
	return pdml.Packets
}

// tsharkPcap frames the pushes as raw IPv4, from the WSP port to the push port.
func tsharkPcap(pushes [][]byte) []byte {
	const magic, version, snapLength, rawIP = 0xA1B2C3D4, 2<<16 | 4, 65535, 101
	const ipHeader, udpHeader, wspPort, pushPort = 20, 8, 9200, 2948
	var file []byte
	words := func(words ...uint32) {
		for _, w := range words {
			file = binary.BigEndian.AppendUint32(file, w)
		}
	}
	words(magic, version, 0, 0, snapLength, rawIP)
	for i, push := range pushes {
		size := uint32(ipHeader + udpHeader + len(push))
		words(uint32(i), 0, size, size)
		words(0x4500<<16|size, 0, 64<<24|17<<16, 0xC0000201, 0xC0000202) // 192.0.2.1 to 192.0.2.2
		words(wspPort<<16|pushPort, (size-ipHeader)<<16)
		file = append(file, push...)
	}
	return file
}
