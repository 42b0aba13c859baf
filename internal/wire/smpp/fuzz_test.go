package smpp

import (
	"bytes"
	"testing"
)

func FuzzReadFrame(f *testing.F) {
	for _, v := range vectors() {
		f.Add([]byte(v.wire + v.wire))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if frame, err := ReadFrame(bytes.NewReader(data)); !bytes.HasPrefix(data, frame) || err == nil && len(frame) < headSize {
			t.Errorf("got %q, %v", frame, err)
		}
	})
}

func FuzzReadSendSMS(f *testing.F) {
	f.Add("/sendsms?from=1&to=+2&udh=%0B%05%04%0B%84%23%F0%00%03%07%02%01&text=%01%06")
	f.Fuzz(func(t *testing.T, target string) {
		from, to, segment, err := ReadSendSMS(target)
		if err != nil {
			return
		}
		var joiner Joiner
		if whole, done, _ := joiner.Add(from, to, segment); to == "" || done && !bytes.Equal(whole.Data, segment.Data) {
			t.Errorf("%q for %q is joined to %q", segment.Data, to, whole.Data)
		}
	})
}
