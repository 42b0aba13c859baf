package smpp

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

// frame puts a true command_length before the rest of a PDU.
func frame(command, status, body string) string {
	return "\x00\x00" + string([]byte{byte((16 + len(body)) >> 8), byte(16 + len(body))}) +
		command + "\x00\x00\x00" + status + "\x00\x00\x00\x07" + body
}

const (
	submit     = "\x00\x00\x00\x04"
	route      = "WAP\x00\x05\x00mmsc\x00\x01\x011555\x00"
	submitHead = route + "\x40\x7F\x02\x00000001000000000R\x00\x01\x03\xF5\x04"
)

type vector struct {
	pdu  PDU
	wire string
}

func vectors() []vector {
	short := Message{ServiceType: "WAP", Source: Address{5, 0, "mmsc"}, Destination: Address{1, 1, "1555"}, RegisteredDelivery: 1, DataCoding: 0xF5}
	full := short
	full.ESMClass, full.ProtocolID, full.Priority, full.ReplaceIfPresent, full.DefaultID = UDHI, 0x7F, 2, 3, 4
	full.Validity, full.Short = "000001000000000R", []byte{0, 1}
	bind := Bind{"id", "secret", "MMS", Version34, Address{1, 2, "^1"}}
	return []vector{
		{PDU{Command: BindTransceiver, Bind: bind}, frame("\x00\x00\x00\x09", "\x00", "id\x00secret\x00MMS\x00\x34\x01\x02^1\x00")},
		{PDU{Command: BindTransmitterResp, ID: "smsc", TLVs: []TLV{InterfaceVersion.Of(Version34)}}, frame("\x80\x00\x00\x02", "\x00", "smsc\x00\x02\x10\x00\x01\x34")},
		{PDU{Command: BindReceiverResp, Status: InvalidPassword}, frame("\x80\x00\x00\x01", "\x0E", "")},
		{PDU{Command: SubmitSM, Message: full}, frame(submit, "\x00", submitHead+"\x02\x00\x01")},
		{PDU{Command: SubmitSMResp, ID: "m1"}, frame("\x80\x00\x00\x04", "\x00", "m1\x00")},
		{PDU{Command: DataSM, Message: short, TLVs: []TLV{DestinationPort.Of(PushPort)}}, frame("\x00\x00\x01\x03", "\x00", route+"\x00\x01\xF5\x02\x0B\x00\x02\x0B\x84")},
		{PDU{Command: EnquireLink}, frame("\x00\x00\x00\x15", "\x00", "")},
		{PDU{Command: UnbindResp}, frame("\x80\x00\x00\x06", "\x00", "")},
		{PDU{Command: GenericNack, Status: InvalidCommand}, frame("\x80\x00\x00\x00", "\x03", "")},
		{PDU{Command: 3, Raw: []byte("m1\x00")}, frame("\x00\x00\x00\x03", "\x00", "m1\x00")},
	}
}

func TestVectors(t *testing.T) {
	for _, v := range vectors() {
		t.Run(v.pdu.Command.String(), func(t *testing.T) {
			v.pdu.Sequence = 7
			if got, err := v.pdu.Bytes(); err != nil || string(got) != v.wire {
				t.Errorf("want %q, got %q, %v", v.wire, got, err)
			}
			got, err := Parse([]byte(v.wire))
			if err != nil {
				t.Fatal(err)
			}
			if slices.ContainsFunc(got.Fields, func(f Field) bool { return f.Value == "secret" }) {
				t.Errorf("the password shows in %v", got.Fields)
			}
			if got.Fields = nil; !reflect.DeepEqual(*got, v.pdu) {
				t.Errorf("want %+v, got %+v", v.pdu, *got)
			}
		})
	}
}

func TestProblems(t *testing.T) {
	type problem struct {
		offset int
		found  string
	}
	for wire, want := range map[string]problem{
		"\x00\x00\x00\x10" + submit:                                   {8, "the PDU ends inside its header"},
		frame("\x00\x00\x00\x15", "\x00", "") + "x":                   {0, "command_length is 16, but there are 17 bytes"},
		frame("\x00\x00\x00\x77", "\x00", ""):                         {4, "the command 0x00000077 is not one of SMPP 3.4"},
		frame(submit, "\x00", "WAP"):                                  {16, "no NUL ends service_type"},
		frame(submit, "\x00", "WAP\x00"):                              {20, "the PDU ends before source_addr_ton"},
		frame(submit, "\x00", "ABC"+submitHead+"\x00"):                {16, "service_type takes 7 bytes; at most 6 are allowed"},
		frame(submit, "\x00", submitHead+"\x09ab"):                    {60, "short_message needs 9 bytes, but 2 are left"},
		frame(submit, "\x00", submitHead+"\x00\x04\x24\xFF\xFFa"):     {64, "message_payload needs 65535 bytes, but 1 are left"},
		frame(submit, "\x00", submitHead+"\x00\x02\x0B\x00\x01a"):     {60, "destination_port has 1 bytes, not 2"},
		frame(submit, "\x00", submitHead+"\x01a\x04\x24\x00\x01\x62"): {16, "short_message and message_payload are both used"},
	} {
		if p, err := Parse([]byte(wire)); err != nil || len(p.Problems) != 1 || (problem{p.Problems[0].Offset, p.Problems[0].Found}) != want {
			t.Errorf("%q: want %v, got %+v, %v", wire, want, p, err)
		}
	}
}

func TestResponse(t *testing.T) {
	for request, want := range map[Command]Command{DataSM: 0x80000103, Outbind: GenericNack, 0x77: GenericNack} {
		if got := (&PDU{Command: request, Sequence: 9}).Response(OK); got.Command != want || got.Sequence != 9 {
			t.Errorf("%v: want %v, got %+v", request, want, got)
		}
	}
}

func TestBytesRefusesWhatDoesNotFit(t *testing.T) {
	for _, p := range []*PDU{Message{}.WithUDH(Segment{Data: make([]byte, 254)}), Message{}.WithTLVs(Segment{Data: make([]byte, 1<<16)})} {
		if _, err := p.Bytes(); err == nil {
			t.Error("want an error, got none")
		}
	}
}

func TestReadFrame(t *testing.T) {
	first := vectors()[0].wire
	for rest, want := range map[string]error{
		"": io.EOF, first[:3]: io.ErrUnexpectedEOF, first[:20]: io.ErrUnexpectedEOF,
		"\x00\x00\x00\x0F" + first[4:16]: ErrLength, "GET / HTTP/1.1\r\n": ErrLength,
	} {
		r := iotest.OneByteReader(strings.NewReader(first + rest))
		if got, err := ReadFrame(r); err != nil || string(got) != first {
			t.Fatalf("want %q, got %q, %v", first, got, err)
		}
		if got, err := ReadFrame(r); !errors.Is(err, want) || string(got) != rest {
			t.Errorf("want %q and %v, got %q and %v", rest, want, got, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, v := range vectors() {
		f.Add([]byte(v.wire))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Parse(data)
		if err != nil {
			return
		}
		if s, _ := p.Segment(); !bytes.Contains(data, s.Data) {
			t.Fatalf("the user data %q is not in the PDU", s.Data)
		}
		if p.Problems != nil || p.Status != OK {
			return
		}
		if again, err := p.Bytes(); err != nil || !bytes.Equal(again, data) {
			t.Fatalf("written again as %q, %v", again, err)
		}
	})
}
