package network

import (
	"crypto/tls"
	"io"
	"net"
	"testing"
)

func TestOnlyWhatIsNoTLSCountsAsCleartext(t *testing.T) {
	for sent, want := range map[string]bool{
		"PUT /upload HTTP/1.1\r\n\r\n": true,
		"\x16\x03\x01\xff\xff":         false, // a record that is too long
		"\x15\x03\x01\x00\x02\x02\x2a": false, // the alert bad_certificate
	} {
		near, far := net.Pipe()
		go func() {
			_, _ = io.WriteString(far, sent) // the server's error is what counts
			_, _ = io.Copy(io.Discard, far)
		}()
		_, _, err := Security{Certificate: &tls.Certificate{}}.Server(t.Context(), near)
		if err == nil || IsCleartext(err) != want {
			t.Errorf("%q: got %v, want an error for which IsCleartext is %t", sent, err, want)
		}
	}
}
