//go:build interop

package interop

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/smpp"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// smppCase is a PDU and what tshark must show for it, as pairs of field and value.
type smppCase struct {
	pdu  *smpp.PDU
	want [][2]string
}

func smppCases() []smppCase {
	bind := smpp.Bind{SystemID: "mmsc", Password: "pw", SystemType: "MMS", Version: smpp.Version34, Range: smpp.Address{TON: 2, NPI: 8, Value: "^1"}}
	bound := [][2]string{
		{"smpp.system_id", "mmsc"}, {"smpp.password", "pw"}, {"smpp.system_type", "MMS"}, {"smpp.interface_version", "52"},
		{"smpp.addr_ton", "0x02"}, {"smpp.addr_npi", "0x08"}, {"smpp.address_range", "^1"},
	}
	message := smpp.Message{
		ServiceType: "WAP", Source: smpp.Address{TON: 5, Value: "mmsc"}, DataCoding: smpp.CodingBinary, RegisteredDelivery: 1,
		Destination: smpp.Address{TON: smpp.International, NPI: smpp.ISDN, Value: "15555550101"},
		ProtocolID:  0x7F, Priority: 2, DefaultID: 9, Validity: "000000000100000R",
	}
	routed := func(more ...[2]string) [][2]string {
		return append(more, [][2]string{
			{"smpp.service_type", "WAP"}, {"smpp.source_addr_ton", "0x05"}, {"smpp.source_addr", "mmsc"}, {"smpp.dest_addr_ton", "0x01"},
			{"smpp.dest_addr_npi", "0x01"}, {"smpp.destination_addr", "15555550101"}, {"smpp.regdel.receipt", "0x01"}, {"smpp.data_coding", "0x04"},
		}...)
	}
	ports := smpp.Ports{Destination: smpp.PushPort, Source: smpp.WSPPort}
	push := smpp.Segment{Ports: ports, Data: wsp.MMSPush(1, mms.New(mms.NotificationInd, "T1", mms.V12).Encode()).Encode()}
	piece := func(reference uint16) smpp.Segment {
		return smpp.Segment{Ports: ports, Reference: reference, Total: 3, Number: 2, Data: []byte("ab")}
	}
	placed := func(reference string) [][2]string {
		return routed([][2]string{{"gsm_sms.udh.mm.msg_id", reference}, {"gsm_sms.udh.mm.msg_parts", "3"}, {"gsm_sms.udh.mm.msg_part", "2"}}...)
	}
	data := message.WithTLVs(piece(300))
	data.Command = smpp.DataSM
	cases := []smppCase{
		{message.WithUDH(push), routed([][2]string{
			{"smpp.protocol_id", "0x7f"}, {"smpp.priority_flag", "0x02"}, {"smpp.sm_default_msg_id", "9"}, {"smpp.validity_period_r", "60.000000000"},
			{"gsm_sms.destination_port", "2948"}, {"gsm_sms.originator_port", "9200"}, {"mmse.transaction_id", "T1"},
		}...)},
		{message.WithUDH(piece(7)), placed("7")},
		{message.WithUDH(piece(300)), placed("300")},
		{data, routed([][2]string{
			{"smpp.destination_port", "0x0b84"}, {"smpp.source_port", "0x23f0"}, {"smpp.sar_msg_ref_num", "300"},
			{"smpp.sar_total_segments", "3"}, {"smpp.sar_segment_seqnum", "2"}, {"smpp.message_payload", "61:62"},
		}...)},
		{&smpp.PDU{Command: smpp.SubmitSMResp, ID: "m1"}, [][2]string{{"smpp.message_id", "m1"}}},
		{&smpp.PDU{Command: smpp.DataSMResp, ID: "m2"}, [][2]string{{"smpp.message_id", "m2"}}},
		{&smpp.PDU{Command: smpp.BindReceiverResp, Status: smpp.InvalidPassword}, [][2]string{{"smpp.command_status", "Invalid password"}}},
		{&smpp.PDU{Command: smpp.GenericNack, Status: smpp.InvalidCommand}, [][2]string{{"smpp.command_status", "Invalid command ID"}}},
	}
	for _, command := range []smpp.Command{smpp.BindTransmitter, smpp.BindReceiver, smpp.BindTransceiver} {
		request := &smpp.PDU{Command: command, Bind: bind}
		response := request.Response(smpp.OK)
		response.ID, response.TLVs = "smsc", []smpp.TLV{smpp.InterfaceVersion.Of(smpp.Version34)}
		cases = append(cases, smppCase{request, bound}, smppCase{response, [][2]string{{"smpp.system_id", "smsc"}, {"smpp.SC_interface_version", "52"}}})
	}
	for _, command := range []smpp.Command{smpp.EnquireLink, smpp.EnquireLinkResp, smpp.Unbind, smpp.UnbindResp} {
		cases = append(cases, smppCase{pdu: &smpp.PDU{Command: command}})
	}
	return cases
}

func TestTsharkReadsOurSMPP(t *testing.T) {
	cases := smppCases()
	var pdus [][]byte
	for i, c := range cases {
		c.pdu.Sequence = uint32(i + 1)
		wire, err := c.pdu.Bytes()
		if err != nil {
			t.Fatal(err)
		}
		pdus = append(pdus, wire)
	}
	for i, packet := range smppDissect(t, pdus) {
		t.Run(cases[i].pdu.Command.String(), func(t *testing.T) {
			fields := packet.flatten()
			if shown := tsharkShown(fields, "_ws.malformed"); shown != nil {
				t.Errorf("tshark says: %q", shown)
			}
			command := cases[i].pdu.Command.String()
			command = strings.ToUpper(command[:1]) + strings.Replace(command[1:], "_resp", " - resp", 1)
			for _, want := range append(cases[i].want, [2]string{"smpp.command_id", command}, [2]string{"smpp.sequence_number", strconv.Itoa(i + 1)}) {
				if !slices.ContainsFunc(fields, func(f tsharkField) bool { return f.shows(want[0], want[1]) }) {
					t.Errorf("%s: want %q, got %q", want[0], want[1], tsharkShown(fields, want[0]))
				}
			}
		})
	}
}

// smppDissect has tshark read each PDU as a TCP segment from a file.
func smppDissect(t *testing.T, pdus [][]byte) []tsharkField {
	t.Helper()
	return dissect(t, smppPcap(pdus), len(pdus), "-d", "tcp.port==2775,smpp", "-o", "gsm_sms_ud.port_number_udh_means_wsp:TRUE")
}

// smppPcap frames the PDUs as one TCP stream over raw IPv4.
func smppPcap(pdus [][]byte) []byte {
	const headers, fromPort, toPort, pushAck = 40, 40000, 2775, 0x5018
	file, sequence := tsharkPcap(nil), uint32(1)
	for i, pdu := range pdus {
		size := uint32(headers + len(pdu))
		for _, word := range []uint32{
			uint32(i), 0, size, size,
			0x4500<<16 | size, 0, 64<<24 | 6<<16, 0xC0000201, 0xC0000202,
			fromPort<<16 | toPort, sequence, 1, pushAck<<16 | 0xFFFF, 0,
		} {
			file = binary.BigEndian.AppendUint32(file, word)
		}
		file, sequence = append(file, pdu...), sequence+uint32(len(pdu))
	}
	return file
}
