package bundle

import (
	"crypto/ed25519"
	"crypto/sha256"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"os"

	"github.com/mmspec/mmspec/internal/support/textfile"
)

// The PEM types of PKCS #8 and of a SubjectPublicKeyInfo, which OpenSSL uses too.
const (
	privateType = "PRIVATE KEY"
	publicType  = "PUBLIC KEY"
)

// NewKey writes a new private key to path, and its public key to path.pub. It replaces neither.
func NewKey(path string) (ed25519.PublicKey, error) {
	public, private, err := ed25519.GenerateKey(nil)
	if err != nil {
		return nil, err
	}
	privateDER, privateErr := x509.MarshalPKCS8PrivateKey(private)
	publicDER, publicErr := x509.MarshalPKIXPublicKey(public)
	if err := errors.Join(privateErr, publicErr); err != nil {
		return nil, err
	}
	if err := textfile.Create(path, pem.EncodeToMemory(&pem.Block{Type: privateType, Bytes: privateDER}), 0o600); err != nil {
		return nil, err
	}
	if err := textfile.Create(path+".pub", pem.EncodeToMemory(&pem.Block{Type: publicType, Bytes: publicDER}), 0o644); err != nil {
		return nil, errors.Join(err, os.Remove(path))
	}
	return public, nil
}

// ReadPrivateKey reads the key that a tester signs with.
func ReadPrivateKey(path string) (ed25519.PrivateKey, error) {
	der, err := readPEM(path, privateType)
	if err != nil {
		return nil, err
	}
	parsed, _ := x509.ParsePKCS8PrivateKey(der)
	if key, ok := parsed.(ed25519.PrivateKey); ok {
		return key, nil
	}
	return nil, notEd25519(path)
}

// ReadPublicKey reads the key that a tester has handed out.
func ReadPublicKey(path string) (ed25519.PublicKey, error) {
	der, err := readPEM(path, publicType)
	if err != nil {
		return nil, err
	}
	parsed, _ := x509.ParsePKIXPublicKey(der)
	if key, ok := parsed.(ed25519.PublicKey); ok {
		return key, nil
	}
	return nil, notEd25519(path)
}

func notEd25519(path string) error {
	return fmt.Errorf("%s: this is not an Ed25519 key; \"mmspec keygen\" makes one", path)
}

func readPEM(path, kind string) ([]byte, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	switch block, _ := pem.Decode(text); {
	case block == nil:
		return nil, fmt.Errorf("%s: expected a %s in PEM, as \"mmspec keygen\" writes it", path, kind)
	case block.Type != kind:
		return nil, fmt.Errorf("%s: expected a %s, found %q", path, kind, block.Type)
	default:
		return block.Bytes, nil
	}
}

// Fingerprint names a key, for comparing it by eye or over the phone.
func Fingerprint(key ed25519.PublicKey) string { return fmt.Sprintf("sha256:%x", sha256.Sum256(key)) }
