package media

import (
	"bytes"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// BinaryType is the media type of content that may have any byte value.
const BinaryType = "application/octet-stream"

// EveryByte has each byte value. It ends in NULs, which code that takes a body for a string cuts off.
func EveryByte() []byte {
	body := make([]byte, 258)
	for i := range 256 {
		body[i] = byte(i + 1)
	}
	return body
}

// Binary is an MM of one part that has each byte value.
func Binary() payload.Content {
	return payload.Of(wsp.NewPart(wsp.Type(BinaryType), "bytes.bin", EveryByte()))
}

// Filler returns text of the given length in which a lost or repeated stretch shows.
func Filler(size int64) []byte {
	var b bytes.Buffer
	for line := 0; int64(b.Len()) < size; line++ {
		b.WriteString(strings.Repeat(string(rune('a'+line%26)), 1+line%61) + "\n")
	}
	return b.Bytes()[:size]
}

// TextInUTF16 is an MM in a character set that a text part of a mail cannot have.
func TextInUTF16() payload.Content {
	data, _ := wsp.UTF16.Encode("Grüße aus Köln\nこんにちは") // UTF-16 has every character
	label := wsp.Type("text/plain", wsp.Param{Name: "charset", Value: wsp.UTF16.String()})
	return payload.Of(wsp.NewPart(label, "note.txt", data))
}

// SignedText has the form of RFC 1847. No relay can verify a stranger's signature, so that is only a stand-in.
func SignedText() mime.Entity {
	const boundary = "signed"
	return mime.New(`multipart/signed; protocol="application/pgp-signature"; micalg=pgp-sha256; boundary=`+boundary, mime.Join(boundary,
		mime.New("text/plain; charset=us-ascii", []byte(strings.Repeat("Pay the bearer  ten pounds.\r\n", 20))),
		mime.New("application/pgp-signature", []byte("-----BEGIN PGP SIGNATURE-----\r\n\r\nc3RhbmQtaW4=\r\n-----END PGP SIGNATURE-----\r\n"))))
}
