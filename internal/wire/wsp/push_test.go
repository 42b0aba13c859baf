package wsp

import (
	"bytes"
	"errors"
	"reflect"
	"testing"
)

func TestMMSPush(t *testing.T) {
	ours := octets(t, "07 06 03 be af 84 8c 82")
	if got := MMSPush(7, []byte{0x8C, 0x82}).Encode(); !bytes.Equal(got, ours) {
		t.Errorf("got % x", got)
	}
	spelled := octets(t, "07 06 3c 'application/vnd.wap.mms-message' 00 af 'x-wap-application:mms.ua' 00 b4 86 8c 82")
	for _, wire := range [][]byte{ours, spelled} {
		p, err := DecodePush(wire)
		id, _ := p.Headers.Get(ApplicationID)
		if err != nil || p.TransactionID != 7 || !p.ContentType.Is(MediaMMS) || id != MMSUserAgent ||
			string(p.Data) != "\x8c\x82" || p.DataOffset != len(wire)-2 || !bytes.Equal(p.Encode(), wire) {
			t.Errorf("% x: got %+v, %v", wire, p, err)
		}
	}
}

func TestOtherPushIsNamedByItsContentType(t *testing.T) {
	p, err := DecodePush(octets(t, "01 06 03 c4 af 87 00 01"))
	if err != nil || p.ContentType.Media != "application/vnd.syncml.notification" {
		t.Errorf("got %v, %v", p.ContentType, err)
	}
}

func TestBrokenPush(t *testing.T) {
	if _, err := DecodePush(octets(t, "01 40 00")); !errors.Is(err, ErrNotPush) {
		t.Errorf("a Get: got %v", err)
	}
	var syntax *SyntaxError
	if _, err := DecodePush(octets(t, "01 06 09 be")); !errors.As(err, &syntax) || !syntax.Truncated {
		t.Errorf("a cut push: got %v", err)
	}
	p, err := DecodePush(octets(t, "01 06 02 be af 8c"))
	if !errors.As(err, &syntax) || syntax.Offset != 5 || !p.ContentType.Is(MediaMMS) || len(p.Data) != 1 {
		t.Errorf("a cut header: got %+v, %v", p, err)
	}
}

func FuzzDecodePush(f *testing.F) {
	f.Add(MMSPush(1, []byte{0x8C, 0x82}).Encode())
	f.Add(octets(f, "01 06 0b 06 b6 91 81 92 'a' 00 8d 02 01 00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := DecodePush(data)
		if err != nil {
			return
		}
		again, err := DecodePush(p.Encode())
		again.DataOffset = p.DataOffset // a padded length is written shorter
		if err != nil || !reflect.DeepEqual(again, p) {
			t.Errorf("got %+v, %v, want %+v", again, err, p)
		}
	})
}
