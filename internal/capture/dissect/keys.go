package dissect

import (
	"bufio"
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/hmac"
	"crypto/sha256"
	"crypto/sha512"
	cryptotls "crypto/tls"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"slices"
	"strings"

	"golang.org/x/crypto/chacha20poly1305"
)

// maxKeyLog is the size of the largest key log.
const maxKeyLog = 256 << 20

// Keys are the secrets of TLS connections.
type Keys map[keyName][]byte

type keyName struct {
	label  string
	random [32]byte // the client's
}

// ParseKeys reads a key log in the format of NSS, as SSLKEYLOGFILE and "mmspec run --keylog" give.
func ParseKeys(in io.Reader) (Keys, error) {
	keys, lines := Keys{}, bufio.NewScanner(io.LimitReader(in, maxKeyLog))
	for n := 1; lines.Scan(); n++ {
		words := strings.Fields(lines.Text())
		if len(words) == 0 || words[0][0] == '#' || words[0] == "RSA" {
			continue
		}
		words = append(words, "", "")
		random, randomErr := hex.DecodeString(words[1])
		secret, secretErr := hex.DecodeString(words[2])
		if randomErr != nil || secretErr != nil || len(random) != 32 || len(secret) == 0 {
			return nil, fmt.Errorf("line %d is not a label, a client random and a secret", n)
		}
		keys[keyName{words[0], [32]byte(random)}] = secret
	}
	return keys, lines.Err()
}

type suite struct {
	hash    func() hash.Hash
	keySize int
	chacha  bool
}

func suiteOf(id uint16) (suite, error) {
	const dheAES128, dheAES256 = 0x009e, 0x009f
	switch name := cryptotls.CipherSuiteName(id); {
	case strings.HasSuffix(name, "AES_128_GCM_SHA256"), id == dheAES128:
		return suite{sha256.New, 16, false}, nil
	case strings.HasSuffix(name, "AES_256_GCM_SHA384"), id == dheAES256:
		return suite{sha512.New384, 32, false}, nil
	case strings.Contains(name, "CHACHA20_POLY1305"):
		return suite{sha256.New, 32, true}, nil
	default:
		return suite{}, fmt.Errorf("it uses %s, and only AES-GCM and ChaCha20 are read", name)
	}
}

// An opener decrypts the records of one side.
type opener struct {
	aead     cipher.AEAD
	iv       []byte // of 4 bytes if each record brings the rest of its nonce
	sequence uint64
	secret   []byte // in TLS 1.3
}

func (s suite) opener(key, iv []byte) (o *opener, err error) {
	if o = (&opener{iv: iv}); s.chacha {
		o.aead, err = chacha20poly1305.New(key)
		return o, err
	}
	block, err := aes.NewCipher(key)
	if err == nil {
		o.aead, err = cipher.NewGCM(block)
	}
	return o, err
}

// expand is HKDF-Expand-Label of RFC 8446 7.1.
func (s suite) expand(secret []byte, label string, size int) []byte {
	info := string([]byte{0, byte(size), byte(len("tls13 " + label))}) + "tls13 " + label + "\x00"
	key, _ := hkdf.Expand(s.hash, secret, info, size) // the sizes are small, and a wrong key fails at the first record
	return key
}

func (s suite) opener13(secret []byte) (*opener, error) {
	o, err := s.opener(s.expand(secret, "key", s.keySize), s.expand(secret, "iv", 12))
	o.secret = secret
	return o, err
}

// opener12 follows RFC 5246 5 and 6.3. The side is 0 for the client.
func (s suite) opener12(master, clientRandom, serverRandom []byte, side int) (*opener, error) {
	ivSize := 4
	if s.chacha {
		ivSize = 12
	}
	sum := func(data []byte) []byte {
		h := hmac.New(s.hash, master)
		h.Write(data)
		return h.Sum(nil)
	}
	seed := slices.Concat([]byte("key expansion"), serverRandom, clientRandom)
	var block []byte
	for a := sum(seed); len(block) < 2*(s.keySize+ivSize); a = sum(a) {
		block = append(block, sum(slices.Concat(a, seed))...)
	}
	return s.opener(block[side*s.keySize:][:s.keySize], block[2*s.keySize+side*ivSize:][:ivSize])
}

var errWrongKey = errors.New("its secret in the key log does not fit")

// open returns the type and the content of a record.
func (o *opener) open(header, body []byte) (byte, []byte, error) {
	sequence := binary.BigEndian.AppendUint64(nil, o.sequence)
	o.sequence++
	nonce := slices.Clone(o.iv)
	if len(nonce) == 4 && len(body) >= 8 {
		nonce, body = append(nonce, body[:8]...), body[8:]
	} else if len(nonce) == 12 {
		for i, b := range sequence {
			nonce[4+i] ^= b
		}
	}
	if len(nonce) != 12 || len(body) < o.aead.Overhead() {
		return 0, nil, errWrongKey
	}
	additional := header
	if o.secret == nil {
		additional = binary.BigEndian.AppendUint16(append(sequence, header[:3]...), uint16(len(body)-o.aead.Overhead()))
	}
	plain, err := o.aead.Open(nil, nonce, body, additional)
	if err == nil && o.secret == nil {
		return header[0], plain, nil
	}
	for len(plain) > 0 && plain[len(plain)-1] == 0 {
		plain = plain[:len(plain)-1]
	}
	if len(plain) == 0 {
		return 0, nil, errWrongKey
	}
	return plain[len(plain)-1], plain[:len(plain)-1], nil
}
