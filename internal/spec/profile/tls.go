package profile

import (
	"crypto/tls"
	"crypto/x509"
	"os"
	"path/filepath"
)

// TLS names the certificates of the simulated peers, and the authority that the SUT's must come from.
type TLS struct {
	CA          string `yaml:"ca"`
	Certificate string `yaml:"certificate"`
	Key         string `yaml:"key"`
	Mutual      bool   `yaml:"mutual"`

	Roots *x509.CertPool   // nil without a ca
	Own   *tls.Certificate // nil without a certificate
}

func (c *checker) tls() {
	t := &c.TLS
	if t.CA != "" {
		t.Roots = x509.NewCertPool()
		if pem := c.file("tls.ca", t.CA); pem != nil && !t.Roots.AppendCertsFromPEM(pem) {
			c.fail("tls.ca", "%s holds no PEM certificate", t.CA)
		}
	}
	listens := c.Peers.HSP.SIP.Transport == "tls" || c.Peers.Relay.SIP.Transport == "tls" || c.Peers.Relay.HTTP.Scheme == "https" || c.MM4.StartTLS ||
		c.MM7URL(c.MM7Peer()).Scheme == "https"
	switch {
	case t.Certificate == "" && (t.Key != "" || t.Mutual || listens):
		c.fail("tls.certificate", "missing; a peer that listens with TLS, and tls.mutual, need a PEM certificate and its key")
	case t.Certificate != "" && t.Key == "":
		c.fail("tls.key", "missing; give the PEM file with the certificate's private key")
	case t.Certificate != "":
		certificate, key := c.file("tls.certificate", t.Certificate), c.file("tls.key", t.Key)
		own, err := tls.X509KeyPair(certificate, key)
		if err != nil && certificate != nil && key != nil {
			c.fail("tls.certificate", "%v", err)
		}
		t.Own = &own
	}
}

func (c *checker) file(key, path string) []byte {
	if !filepath.IsAbs(path) {
		path = filepath.Join(c.Dir(), path)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		c.fail(key, "%v", err)
	}
	return data
}
