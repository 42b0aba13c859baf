// Package pki makes throw-away certificates, and checks those that a peer presents.
package pki

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"errors"
	"fmt"
	"net"
	"slices"
	"strings"
	"time"
)

// SelfSigned returns a certificate for the given names and IP addresses that is its own authority.
// Its validity spans both the virtual clock, which starts in 2000, and the real one.
func SelfSigned(names ...string) (*tls.Certificate, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, err
	}
	template := &x509.Certificate{
		Subject:               pkix.Name{CommonName: "mmspec " + rand.Text()},
		NotBefore:             time.Date(1999, 1, 1, 0, 0, 0, 0, time.UTC),
		NotAfter:              time.Date(2199, 1, 1, 0, 0, 0, 0, time.UTC),
		KeyUsage:              x509.KeyUsageDigitalSignature | x509.KeyUsageCertSign,
		BasicConstraintsValid: true,
		IsCA:                  true,
	}
	for _, name := range names {
		if ip := net.ParseIP(name); ip != nil {
			template.IPAddresses = append(template.IPAddresses, ip)
		} else if name != "" {
			template.DNSNames = append(template.DNSNames, name)
		}
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return nil, err
	}
	leaf, err := x509.ParseCertificate(der)
	return &tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key, Leaf: leaf}, err
}

// Verify checks that a chain comes from one of the roots (the system's if nil).
// If names are given, the certificate must be for one of them.
func Verify(chain []*x509.Certificate, roots *x509.CertPool, names []string) error {
	if len(chain) == 0 {
		return errors.New("no certificate was presented")
	}
	options := x509.VerifyOptions{
		Roots:         roots,
		Intermediates: x509.NewCertPool(),
		KeyUsages:     []x509.ExtKeyUsage{x509.ExtKeyUsageAny},
	}
	for _, intermediate := range chain[1:] {
		options.Intermediates.AddCert(intermediate)
	}
	if _, err := chain[0].Verify(options); err != nil {
		return err
	}
	if len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return isFor(chain[0], name) }) {
		return fmt.Errorf("the certificate is for none of %s", strings.Join(names, ", "))
	}
	return nil
}

// isFor also takes the two forms that SIP allows and the web does not: a sip: URI and the common name (RFC 5922 7.1).
func isFor(certificate *x509.Certificate, name string) bool {
	for _, uri := range certificate.URIs {
		if strings.EqualFold(uri.String(), "sip:"+name) {
			return true
		}
	}
	return certificate.VerifyHostname(name) == nil || strings.EqualFold(certificate.Subject.CommonName, name)
}
