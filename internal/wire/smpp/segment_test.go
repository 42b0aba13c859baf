package smpp

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"pgregory.net/rapid"
)

func TestCutUDH(t *testing.T) {
	push, data := Ports{PushPort, WSPPort}, []byte("x")
	for _, c := range []struct {
		udh            string
		want           Segment
		ours, isBroken bool
	}{
		{"\x06\x05\x04\x0B\x84\x23\xF0", Segment{push, 0, 0, 0, data}, true, false},
		{"\x0B\x05\x04\x0B\x84\x23\xF0\x00\x03\xA5\x02\x01", Segment{push, 0xA5, 2, 1, data}, true, false},
		{"\x06\x08\x04\x12\x34\x03\x02", Segment{Ports{}, 0x1234, 3, 2, data}, true, false},
		{"\x07\x70\x01\x00\x04\x02\xF5\xF6", Segment{Ports{0xF5, 0xF6}, 0, 0, 0, data}, false, false},
		{"\x05\x00\x03\x01\x02\x03", Segment{Ports{}, 1, 2, 3, data}, false, true},
		{"\x03\x05\x01\x00", Segment{Data: data}, false, true},
		{"\x02\x05\x04", Segment{Data: data}, false, true},
		{"\x02", Segment{}, false, true},
	} {
		if got, err := CutUDH([]byte(c.udh + "x")); !reflect.DeepEqual(got, c.want) || (err != nil) != c.isBroken {
			t.Errorf("%q: want %v, got %v, %v", c.udh, c.want, got, err)
		}
		if got := c.want.UDH(); c.ours && string(got) != c.udh {
			t.Errorf("want %q, got %q", c.udh, got)
		}
	}
}

func TestSplitSizes(t *testing.T) {
	for size, want := range map[int]int{0: 1, 133: 1, 134: 2, 256: 2, 257: 3, 255 * 128: 255, 255*128 + 1: 0} {
		if got, err := Split(make([]byte, size), Ports{PushPort, WSPPort}, 1); len(got) != want || (err != nil) != (want == 0) {
			t.Errorf("%d bytes: want %d segments, got %d, %v", size, want, len(got), err)
		}
	}
}

func TestSplitAndJoinInAnyOrder(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		data := rapid.SliceOfN(rapid.Byte(), rapid.IntRange(0, 900).Draw(t, "least"), 900).Draw(t, "data")
		ports := Ports{rapid.Uint16().Draw(t, "to"), rapid.Uint16().Draw(t, "from")}
		segments, _ := Split(data, ports, rapid.Uint16().Draw(t, "reference"))
		var pdus [][]byte
		for _, s := range rapid.Permutation(segments).Draw(t, "order") {
			p := Message{}.WithUDH(s)
			if len(p.Message.Short) > 140 {
				t.Fatalf("a segment has %d bytes", len(p.Message.Short))
			}
			if rapid.Bool().Draw(t, "in TLVs") {
				p = Message{}.WithTLVs(s)
			}
			wire, _ := p.Bytes()
			pdus = append(pdus, wire)
		}
		if whole := join(t, pdus); whole.Ports != ports || !bytes.Equal(whole.Data, data) {
			t.Fatalf("got %v", whole)
		}
	})
}

// join fails unless the last PDU, and no other, completes the message.
func join(t rapid.TB, pdus [][]byte) (whole Segment) {
	var j Joiner
	for i, wire := range pdus {
		p, err := Parse(wire)
		if err != nil || p.Problems != nil {
			t.Fatalf("got %+v, %v", p, err)
		}
		s, err := p.Segment()
		if err != nil {
			t.Fatal(err)
		}
		var done bool
		if whole, done, err = j.Add("a", "b", s); err != nil || done != (i == len(pdus)-1) {
			t.Fatalf("segment %d: done is %v, %v", i, done, err)
		}
	}
	return whole
}

func TestJoinerKeepsMessagesApart(t *testing.T) {
	var j Joiner
	for i, step := range []struct {
		to         string
		number     byte
		data, want string
	}{
		{"bob", 1, "stale", ""}, {"bob", 1, "a", ""}, {"carol", 2, "y", ""}, {"bob", 1, "a", ""},
		{"bob", 2, "b", "ab"}, {"carol", 1, "x", "xy"}, {"bob", 2, "b", ""},
	} {
		whole, _, err := j.Add("mmsc", step.to, Segment{Total: 2, Number: step.number, Data: []byte(step.data)})
		if err != nil || string(whole.Data) != step.want {
			t.Errorf("step %d: want %q, got %q, %v", i, step.want, whole.Data, err)
		}
	}
}

func TestJoinerLimits(t *testing.T) {
	var j Joiner
	for reference := range uint16(MaxPending + 1) {
		if _, _, err := j.Add("", "", Segment{Reference: reference, Total: 2, Number: 1}); err != nil {
			t.Fatal(err)
		}
	}
	for _, reference := range []uint16{1, 0} {
		if _, done, _ := j.Add("", "", Segment{Reference: reference, Total: 2, Number: 2}); done != (reference == 1) {
			t.Errorf("only the oldest message is dropped, but for %d done is %v", reference, done)
		}
	}
	for _, s := range []Segment{{Total: 2, Number: 3}, {Total: 3, Number: 1, Data: make([]byte, MaxJoinedSize+1)}} {
		if _, _, err := j.Add("", "", s); err == nil {
			t.Errorf("segment %d of %d: want an error", s.Number, s.Total)
		}
	}
}

func TestCorpusSegmentsJoinToThePush(t *testing.T) {
	dir := os.Getenv("MMSPEC_CORPUS")
	if dir == "" {
		t.Skip("MMSPEC_CORPUS does not name the folder of real PDUs")
	}
	var files [][]byte
	for _, name := range []string{"notification-2of2.smpp", "notification-1of2.smpp", "m-notification-ind.wsp"} {
		data, err := os.ReadFile(filepath.Join(dir, "svinson1121-vectorcore-mmsc", name))
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, data)
	}
	if whole := join(t, files[:2]); whole.Ports != (Ports{2948, 9200}) || !bytes.Equal(whole.Data, files[2]) {
		t.Errorf("want %q, got %v", files[2], whole)
	}
}

func FuzzCutUDH(f *testing.F) {
	f.Add([]byte("\x0B\x05\x04\x0B\x84\x23\xF0\x00\x03\xA5\x02\x01x"))
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := CutUDH(data)
		if err != nil {
			return
		}
		if again, err := CutUDH(append(s.UDH(), s.Data...)); err != nil || !reflect.DeepEqual(again, s) {
			t.Fatalf("want %v, got %v, %v", s, again, err)
		}
	})
}

// checkSeeded makes a run repeatable unless -rapid.seed asks for another.
func checkSeeded(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}
