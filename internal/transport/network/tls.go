package network

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"net"
	"time"

	"github.com/mmspec/mmspec/internal/support/pki"
)

const handshakeTimeout = 10 * time.Second

// Security is one party's side of TLS.
type Security struct {
	Certificate *tls.Certificate
	Roots       *x509.CertPool
	Names       []string // a server's certificate must be for one of these
	Mutual      bool     // present a certificate as a client, and ask for one as a server
	// Trusting goes on with a server whose certificate is not in order, so that the rest can still be judged.
	Trusting bool
	KeyLog   io.Writer // gets the secrets of each connection, if it is set
}

// A Proof is what the far end of a TLS connection showed of itself.
type Proof struct {
	Presented bool
	Problem   error // nil if its certificate verified
}

// Client runs the client's handshake on conn. On an error it closes conn.
func (s Security) Client(ctx context.Context, conn net.Conn) (net.Conn, Proof, error) {
	var proof Proof
	secured := tls.Client(conn, s.ClientConfig(&proof))
	err := handshake(ctx, secured)
	return secured, proof, err
}

// ClientConfig returns the configuration of a client that writes the server's proof into the given place.
func (s Security) ClientConfig(proof *Proof) *tls.Config {
	config := &tls.Config{
		// VerifyConnection does the checking, with SIP's forms of a name, and records the result.
		InsecureSkipVerify: true,
		KeyLogWriter:       s.KeyLog,
		MinVersion:         tls.VersionTLS10, // the version that X.S0016-312 cites
		VerifyConnection: func(state tls.ConnectionState) error {
			*proof = Proof{true, pki.Verify(state.PeerCertificates, s.Roots, s.Names)}
			if s.Trusting {
				return nil
			}
			return proof.Problem
		},
	}
	if len(s.Names) > 0 {
		config.ServerName = s.Names[0]
	}
	if s.Mutual && s.Certificate != nil {
		// Go would withhold a certificate whose issuer the server does not list.
		config.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return s.Certificate, nil }
	}
	return config
}

// Server runs the server's handshake on conn. It turns no client away: the caller acts on the proof.
// On an error it closes conn.
func (s Security) Server(ctx context.Context, conn net.Conn) (net.Conn, Proof, error) {
	if s.Certificate == nil {
		conn.Close()
		return nil, Proof{}, errors.New("the profile gives no tls.certificate")
	}
	config := &tls.Config{
		Certificates:           []tls.Certificate{*s.Certificate},
		MinVersion:             tls.VersionTLS10,
		KeyLogWriter:           s.KeyLog,
		SessionTicketsDisabled: true, // a resumed session would skip the certificate
	}
	if s.Mutual {
		config.ClientAuth = tls.RequestClientCert
	}
	secured := tls.Server(conn, config)
	if err := handshake(ctx, secured); err != nil {
		return nil, Proof{}, err
	}
	chain := secured.ConnectionState().PeerCertificates
	return secured, Proof{len(chain) > 0, pki.Verify(chain, s.Roots, nil)}, nil
}

func handshake(ctx context.Context, conn *tls.Conn) error {
	ctx, cancel := context.WithTimeout(ctx, handshakeTimeout)
	defer cancel()
	err := conn.HandshakeContext(ctx)
	if err != nil {
		conn.NetConn().Close()
	}
	return err
}

// IsCleartext reports whether a handshake has failed because the first bytes from the other side were no TLS.
func IsCleartext(err error) bool {
	header, isHeader := errors.AsType[tls.RecordHeaderError](err)
	return isHeader && header.Conn != nil // crypto/tls sets it in just that case
}
