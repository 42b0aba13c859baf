package aka

import (
	"crypto/subtle"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
)

// ErrMAC means that a challenge or an AUTS was not made with the subscriber's keys.
var ErrMAC = errors.New("its MAC does not match the subscriber's keys")

// A Challenge is the content of a Digest-AKA nonce.
type Challenge struct {
	RAND [16]byte
	AUTN [16]byte
}

// Challenge builds the challenge with the given RAND and 48-bit sequence number.
func (k Keys) Challenge(rand [16]byte, sqn uint64) Challenge {
	amf := [2]byte{0x80, 0x00}
	_, ak := k.f2f5(rand)
	mac, _ := k.f1(rand, sqnBytes(sqn), amf)
	hidden := hide(sqnBytes(sqn), ak)
	c := Challenge{RAND: rand}
	copy(c.AUTN[0:], hidden[:])
	copy(c.AUTN[6:], amf[:])
	copy(c.AUTN[8:], mac[:])
	return c
}

// ParseNonce reads RAND and AUTN from a nonce. Server data after them is ignored.
func ParseNonce(nonce string) (Challenge, error) {
	raw, err := base64.StdEncoding.DecodeString(nonce)
	if err != nil {
		return Challenge{}, errors.New("the nonce is not base64")
	}
	if len(raw) < 32 {
		return Challenge{}, fmt.Errorf("the nonce holds %d bytes, fewer than RAND and AUTN take", len(raw))
	}
	return Challenge{RAND: [16]byte(raw[:16]), AUTN: [16]byte(raw[16:32])}, nil
}

// Nonce writes the challenge as a nonce.
func (c Challenge) Nonce() string {
	return base64.StdEncoding.EncodeToString(append(c.RAND[:], c.AUTN[:]...))
}

// RES returns the Digest password for a challenge.
func (k Keys) RES(c Challenge) []byte {
	res, _ := k.f2f5(c.RAND)
	return res[:]
}

// Verify checks that the network made the challenge, and returns its sequence number.
func (k Keys) Verify(c Challenge) (uint64, error) {
	_, ak := k.f2f5(c.RAND)
	sqn := hide([6]byte(c.AUTN[:6]), ak)
	if mac, _ := k.f1(c.RAND, sqn, [2]byte(c.AUTN[6:8])); mac != [8]byte(c.AUTN[8:]) {
		return 0, ErrMAC
	}
	return sqnNumber(sqn), nil
}

// AUTS returns the auts directive with which a card reports its own sequence number (TS 33.102 6.3.3).
func (k Keys) AUTS(c Challenge, sqn uint64) string {
	hidden := hide(sqnBytes(sqn), k.f5Star(c.RAND))
	_, mac := k.f1(c.RAND, sqnBytes(sqn), [2]byte{})
	return base64.StdEncoding.EncodeToString(append(hidden[:], mac[:]...))
}

// Resynchronise checks an auts directive and returns the card's sequence number.
func (k Keys) Resynchronise(c Challenge, auts string) (uint64, error) {
	raw, err := base64.StdEncoding.DecodeString(auts)
	if err != nil || len(raw) != 14 {
		return 0, errors.New("auts is not 14 bytes in base64")
	}
	sqn := sqnNumber(hide([6]byte(raw[:6]), k.f5Star(c.RAND)))
	if k.AUTS(c, sqn) != auts {
		return 0, ErrMAC
	}
	return sqn, nil
}

func hide(sqn, ak [6]byte) (out [6]byte) {
	subtle.XORBytes(out[:], sqn[:], ak[:])
	return out
}

func sqnBytes(sqn uint64) [6]byte { return [6]byte(binary.BigEndian.AppendUint64(nil, sqn)[2:]) }

func sqnNumber(sqn [6]byte) uint64 { return binary.BigEndian.Uint64(append([]byte{0, 0}, sqn[:]...)) }
