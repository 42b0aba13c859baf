package sctp

import (
	"bytes"
	"reflect"
	"testing"
)

func TestCRC32cOfZeros(t *testing.T) {
	p := make(Packet, 32)
	p.Seal(CRC32c)
	if want := []byte{0xaa, 0x36, 0x91, 0x8a}; !bytes.Equal(p[8:12], want) { // RFC 3720 B.4
		t.Errorf("got % x; want % x", p[8:12], want)
	}
}

func TestRoundTrip(t *testing.T) {
	sent := Fragment{TSN: 1, Stream: 2, Sequence: 3, PPID: 46, Last: true, Data: []byte("odd")}
	p := New(1, 2, 3, Chunk{Type: CookieAck}, sent.Chunk(), sent.Chunk())
	var got []Fragment
	for c := range p.Chunks() {
		if f, ok := c.Fragment(); ok {
			got = append(got, f)
		}
	}
	if !reflect.DeepEqual(got, []Fragment{sent, sent}) {
		t.Errorf("got %+v", got)
	}
	for _, kind := range []Checksum{CRC32c, Adler32, Zero, Wrong} {
		if p.Seal(kind); p.Checksum() != kind {
			t.Errorf("%s is taken for %s", kind, p.Checksum())
		}
	}
}

func FuzzPacket(f *testing.F) {
	f.Add([]byte(New(1, 2, 0, Chunk{Type: Init, Value: append(make([]byte, setupSize), 0, 12, 0, 6, 0, 5)})))
	f.Fuzz(func(t *testing.T, data []byte) {
		p, ok := Parse(data)
		if !ok {
			return
		}
		p.Checksum()
		for c := range p.Chunks() {
			c.Fragment()
			if s, ok := c.Setup(); ok && len(s.Keep(func(uint16) bool { return true })) > len(s) {
				t.Error("the parameters have grown")
			}
		}
	})
}
