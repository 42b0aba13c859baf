package mms

import (
	"reflect"
	"testing"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

func TestFailuresTieLocationsToTheirStatusByTheCount(t *testing.T) {
	sent := New(MboxDeleteConf, "T1", V12,
		ContentLocation.Of("a").Counted(0), ContentLocation.Of("b").Counted(7), ContentLocation.Of("c").Counted(7),
		ResponseStatus.Of(ResponsePermanentMessageNotFound).Counted(7), ResponseStatus.Of(ResponseOK).Counted(0),
		ResponseStatus.Of(ResponseTransientFailure).Counted(2))
	got, _ := Decode(sent.Encode())
	want := []Failure{{ResponsePermanentMessageNotFound, []string{"b", "c"}}, {ResponseTransientFailure, nil}}
	if !reflect.DeepEqual(got.Failures(), want) {
		t.Errorf("got %v, want %v", got.Failures(), want)
	}
}

func TestEnclosedPDUsAreFoundBareAndInAMultipart(t *testing.T) {
	inner := New(MboxDescr, "", V12, Subject.Of("One"))
	bare, wrapped, text := New(MboxUploadReq, "T1", V12), New(MboxViewConf, "T1", V12), New(MboxViewConf, "T1", V12)
	bare.SetBody(wsp.Type(MediaType), inner.Encode())
	wrapped.Enclose(inner, inner)
	text.SetBody(wsp.Type("text/plain"), inner.Encode())
	for want, outer := range []*PDU{text, bare, wrapped} {
		read, _ := Decode(outer.Encode())
		if len(read.Enclosed()) != want {
			t.Errorf("%d PDUs, want %d", len(read.Enclosed()), want)
		}
		for _, got := range read.Enclosed() {
			if subject, _ := Subject.Get(got); subject != "One" {
				t.Errorf("got %v", got.Headers)
			}
		}
	}
}

func TestRaiseVersionGoesByTheTypeAndTheHeaders(t *testing.T) {
	for pdu, want := range map[*PDU]Version{
		New(SendReq, "T1", V11, ReplyChargingID.Of("M1")): V11,
		New(SendReq, "T1", V11, Store.Of(true)):           V12,
		New(SendReq, "T1", V11, ApplicID.Of("chess")):     V13,
		New(MboxViewReq, "T1", V11):                       V12,
		New(DeleteReq, "T1", V12):                         V13,
		New(SendReq, "T1", V13, Store.Of(true)):           V13,
	} {
		if got, _ := MMSVersion.Get(pdu.RaiseVersion()); got != want {
			t.Errorf("%v: want %s", pdu.Headers, want)
		}
	}
}
