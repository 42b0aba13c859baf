package mmsstatus

import "testing"

func TestNewWritesTheGrammarsOwnSpelling(t *testing.T) {
	got := string(New(Registration, Denied, Congestion).Bytes())
	if want := "Version=0\r\nMsg=Registration\r\nStatus=denied\r\nReason =congestion"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestParseIsLenientAndKeepsTheFaults(t *testing.T) {
	body := Parse([]byte("STATUS = Denied \nreason=admin\r\n"))
	if line, _ := body.Find("Status"); !body.Says("Status", Denied) || !body.Says("Reason", Admin) || line != (Line{"STATUS ", " Denied ", "\n"}) {
		t.Errorf("Parse = %q", body)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte("Version=0\r\nMsg\n\rReason =x"))
	f.Fuzz(func(t *testing.T, data []byte) {
		body := Parse(data)
		if again := Parse(body.Bytes()); len(again) != len(body) {
			t.Fatalf("%d lines become %d", len(body), len(again))
		}
	})
}
