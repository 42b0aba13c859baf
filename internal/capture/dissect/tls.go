package dissect

import (
	"bytes"
	"crypto/x509"
	"encoding/binary"
	"errors"

	"golang.org/x/crypto/cryptobyte"

	"github.com/mmspec/mmspec/internal/capture"
)

// The types of TLS record, and of handshake message.
const (
	recordChangeCipher = 20
	recordHandshake    = 22
	recordData         = 23

	clientHello = 1
	serverHello = 2
	certificate = 11
	finished    = 20
	keyUpdate   = 24
)

const maxHandshake = 1 << 20

// A session reads TLS 1.2 or 1.3 with the secrets of a key log, and hands the plain text to its connection.
type session struct {
	Handshake
	conn   *connection
	sealed bool

	clientRandom, serverRandom []byte
	suite                      uint16
	modern                     bool // TLS 1.3
	sides                      [2]struct {
		records, handshake []byte
		opener             *opener
	}
}

func newSession(c *connection) *session {
	c.restart(true)
	return &session{conn: c}
}

func (s *session) giveUp(reason string) {
	if stats := &s.conn.stats; !s.sealed && len(stats.Sealed) < maxSealed {
		stats.Sealed = append(stats.Sealed, Sealed{s.conn.link.Flow, s.conn.piece.Number, reason})
	}
	s.sealed = true
	s.conn.restart(false)
}

func (s *session) take(side capture.Side, data []byte) {
	if s.sealed {
		return
	}
	own := &s.sides[side]
	rest := append(own.records, data...) //nolint:gocritic // what is left goes back below
	for len(rest) >= 5 {
		size := 5 + int(binary.BigEndian.Uint16(rest[3:]))
		if size > len(rest) {
			break
		}
		if err := s.record(side, rest[:5], rest[5:size]); err != nil {
			s.giveUp(err.Error())
			return
		}
		rest = rest[size:]
	}
	own.records = append(own.records[:0], rest...)
}

var errNoStart = errors.New("the capture lacks its handshake")

func (s *session) record(side capture.Side, header, body []byte) (err error) {
	own, kind := &s.sides[side], header[0]
	switch {
	case kind == recordChangeCipher && !s.modern:
		if s.serverRandom == nil {
			return errNoStart
		}
		return s.rekey(side, "")
	case own.opener != nil && (kind == recordData || !s.modern):
		if kind, body, err = own.opener.open(header, body); err != nil {
			return err
		}
	case kind == recordData && s.clientRandom == nil:
		return errNoStart
	case kind == recordData && s.modern:
		if err := s.rekey(side, "HANDSHAKE_TRAFFIC_SECRET"); err != nil {
			return err
		}
		return s.record(side, header, body)
	}
	if kind == recordData && own.opener != nil {
		s.conn.halves[side].take(body)
	} else if kind == recordHandshake {
		return s.handshake(side, body)
	}
	return nil
}

func (s *session) isClient(side capture.Side) bool { return s.conn.flow(side).From == s.Client }

// rekey takes up a secret: in TLS 1.3, the side's own of the given name.
func (s *session) rekey(side capture.Side, name string) error {
	label, index := "SERVER_"+name, 1
	if s.isClient(side) {
		label, index = "CLIENT_"+name, 0
	}
	if !s.modern {
		label = "CLIENT_RANDOM"
	}
	secret := s.conn.Keys[keyName{label, [32]byte(s.clientRandom)}]
	suite, err := suiteOf(s.suite)
	switch {
	case s.conn.Keys == nil:
		return errors.New("give its key log with --keylog")
	case secret == nil:
		return errors.New("the key log lacks its secret")
	case err != nil:
	case s.modern:
		s.sides[side].opener, err = suite.opener13(secret)
	default:
		s.sides[side].opener, err = suite.opener12(secret, s.clientRandom, s.serverRandom, index)
	}
	return err
}

func (s *session) handshake(side capture.Side, data []byte) (err error) {
	own := &s.sides[side]
	if own.handshake = append(own.handshake, data...); len(own.handshake) > maxHandshake {
		return errors.New("its handshake is too large")
	}
	for err == nil {
		var kind uint8
		var body cryptobyte.String
		in := cryptobyte.String(own.handshake)
		if !in.ReadUint8(&kind) || !in.ReadUint24LengthPrefixed(&body) {
			return nil
		}
		switch own.handshake = in; {
		case kind == clientHello && len(body) >= 34:
			s.Client, s.clientRandom = s.conn.flow(side).From, bytes.Clone(body[2:34])
		case s.clientRandom == nil:
			return errNoStart
		case kind == serverHello:
			s.readServerHello(body)
		case kind == certificate && s.isClient(side):
			s.ClientChain = s.readChain(body)
		case kind == certificate:
			s.ServerChain = s.readChain(body)
		case kind == finished && s.modern:
			err = s.rekey(side, "TRAFFIC_SECRET_0")
		case kind == keyUpdate && s.modern && own.opener != nil:
			var suite suite
			if suite, err = suiteOf(s.suite); err == nil {
				own.opener, err = suite.opener13(suite.expand(own.opener.secret, "traffic upd", suite.hash().Size()))
			}
		}
	}
	return err
}

// readServerHello goes by the cipher suite, as TLS 1.3 shares none with the versions before it.
func (s *session) readServerHello(in cryptobyte.String) {
	var random []byte
	var id cryptobyte.String
	if in.Skip(2) && in.ReadBytes(&random, 32) && in.ReadUint8LengthPrefixed(&id) && in.ReadUint16(&s.suite) {
		s.serverRandom, s.modern = bytes.Clone(random), s.suite>>8 == 0x13
	}
}

func (s *session) readChain(in cryptobyte.String) (chain []*x509.Certificate) {
	var list, der, skipped cryptobyte.String
	if s.modern && !in.ReadUint8LengthPrefixed(&skipped) || !in.ReadUint24LengthPrefixed(&list) {
		return nil
	}
	for list.ReadUint24LengthPrefixed(&der) && (!s.modern || list.ReadUint16LengthPrefixed(&skipped)) {
		if c, err := x509.ParseCertificate(bytes.Clone(der)); err == nil {
			chain = append(chain, c)
		}
	}
	return chain
}
