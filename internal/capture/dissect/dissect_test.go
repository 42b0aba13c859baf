package dissect_test

import (
	"bytes"
	"context"
	cryptotls "crypto/tls"
	"io"
	"net/netip"
	"strings"
	"testing"
	"testing/synctest"

	"go.uber.org/goleak"

	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/capture/wiretap"
	"github.com/mmspec/mmspec/internal/protocols"
	"github.com/mmspec/mmspec/internal/support/pki"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/network"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func request() string {
	return "MESSAGE sip:a SIP/2.0\r\nContent-Length: 40000\r\n\r\n" + strings.Repeat("x", 40000)
}

// echoed returns the capture and the key log of a connection on which a text goes to and fro. Without a config it has no TLS.
func echoed(tb testing.TB, text string, config *cryptotls.Config) (file, keyLog []byte) {
	tb.Helper()
	var tap *wiretap.Tap
	synctest.Test(new(testing.T), func(*testing.T) {
		v := network.NewVirtual()
		defer v.Close()
		at := netip.MustParseAddrPort("10.0.0.1:7000")
		listener, err := v.Listen(at)
		must(tb, err)
		defer listener.Close()
		tap = wiretap.New(v)
		client, err := tap.Dial(context.Background(), netip.MustParseAddr("10.0.0.2"), at)
		must(tb, err)
		server, err := listener.Accept()
		must(tb, err)
		if config != nil {
			config.KeyLogWriter = tap.KeyLog()
			client, server = cryptotls.Client(client, config), cryptotls.Server(server, config)
		}
		defer server.Close()
		defer client.Close()
		go func() { _, _ = io.Copy(server, server) }()
		_, err = io.WriteString(client, text)
		must(tb, err)
		_, err = io.ReadFull(client, make([]byte, len(text)))
		must(tb, err)
	})
	var out bytes.Buffer
	must(tb, wiretap.Write(&out, "test", []*wiretap.Play{{Name: "echo", Recording: tap.Recording, Findings: map[int][]string{}}}))
	return out.Bytes(), tap.Keys()
}

func read(tb testing.TB, file []byte, keys dissect.Keys) (messages []*dissect.Message, stats dissect.Stats) {
	tb.Helper()
	stats, err := dissect.Reader{Codecs: protocols.All().Codecs(), Keys: keys, Message: func(m *dissect.Message) {
		if m.Kind == trace.Message {
			messages = append(messages, m)
		}
	}}.Read(bytes.NewReader(file))
	must(tb, err)
	return messages, stats
}

func TestTLSIsReadWithItsKeyLog(t *testing.T) {
	own, err := pki.SelfSigned("mms.example")
	must(t, err)
	for suite, unreadable := range map[uint16]string{
		0: "", // TLS 1.3
		cryptotls.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256:       "",
		cryptotls.TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384:       "",
		cryptotls.TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256: "",
		cryptotls.TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA:          "only AES-GCM and ChaCha20",
	} {
		config := &cryptotls.Config{Certificates: []cryptotls.Certificate{*own}, InsecureSkipVerify: true, ClientAuth: cryptotls.RequestClientCert}
		if suite != 0 {
			config.MaxVersion, config.CipherSuites = cryptotls.VersionTLS12, []uint16{suite}
		}
		file, keyLog := echoed(t, request(), config)
		keys, err := dissect.ParseKeys(bytes.NewReader(keyLog))
		must(t, err)
		expectSealed := func(keys dissect.Keys, reason string) {
			if messages, stats := read(t, file, keys); len(messages) > 0 || len(stats.Sealed) != 1 || !strings.Contains(stats.Sealed[0].Reason, reason) {
				t.Errorf("suite %#x: %d messages and %v; want %q", suite, len(messages), stats.Sealed, reason)
			}
		}
		if expectSealed(nil, "--keylog"); unreadable != "" {
			expectSealed(keys, unreadable)
			continue
		}
		messages, stats := read(t, file, keys)
		if len(messages) != 2 || string(messages[0].Data) != request() || string(messages[1].Data) != request() {
			t.Fatalf("suite %#x: %d messages, and %v", suite, len(messages), stats.Sealed)
		}
		if m := messages[0]; m.Transport != "tls" || len(m.TLS.ClientChain) != 1 || !m.TLS.ServerChain[0].Equal(own.Leaf) {
			t.Errorf("suite %#x: %s with %+v", suite, m.Transport, m.TLS)
		}
		for _, secret := range keys {
			secret[0]++
		}
		expectSealed(keys, "does not fit")
	}
}

func TestEachCutOfAPcapngIsAnErrorOrAWholeBlock(t *testing.T) {
	file, _ := echoed(t, "OPTIONS sip:a SIP/2.0\r\n\r\n", nil)
	sound := 0
	for size := range len(file) {
		if _, err := (dissect.Reader{Codecs: protocols.All().Codecs(), Message: func(*dissect.Message) {}}).Read(bytes.NewReader(file[:size])); err == nil {
			sound++
		} else if !strings.Contains(err.Error(), "cut short") {
			t.Errorf("%d bytes: %v", size, err)
		}
	}
	const headerBlocks = 3
	if _, stats := read(t, file, nil); sound != headerBlocks+stats.Frames-1 {
		t.Errorf("%d cuts of %d frames pass for sound", sound, stats.Frames)
	}
}

func FuzzRead(f *testing.F) {
	own, err := pki.SelfSigned("mms.example")
	must(f, err)
	file, keyLog := echoed(f, "GET / HTTP/1.1\r\n\r\n", &cryptotls.Config{Certificates: []cryptotls.Certificate{*own}, InsecureSkipVerify: true})
	f.Add(file)
	for _, text := range []string{
		"OPTIONS sip:a SIP/2.0\r\n\r\n", "MSRP abcd SEND\r\nTo-Path: a\r\n\r\nhi\r\n-------abcd$\r\n", "MAIL FROM:<a>\r\nBDAT 1 LAST\r\nxDATA\r\n.\r\n",
		"\x01\x00\x00\x14\x80\x00\x01\x18" + strings.Repeat("\x00", 12), "\x00\x00\x00\x10\x00\x00\x00\x15" + strings.Repeat("\x00", 8),
	} {
		file, _ := echoed(f, text, nil)
		f.Add(file)
	}
	keys, err := dissect.ParseKeys(bytes.NewReader(keyLog))
	must(f, err)
	f.Fuzz(func(t *testing.T, file []byte) {
		stats, _ := dissect.Reader{Codecs: protocols.All().Codecs(), Keys: keys, Message: func(m *dissect.Message) {
			if m.Frame < 1 || m.Protocol == "" {
				t.Errorf("a message of %q in frame %d", m.Protocol, m.Frame)
			}
		}}.Read(bytes.NewReader(file))
		if stats.Clipped+stats.Foreign > stats.Frames {
			t.Errorf("%+v", stats)
		}
	})
}
