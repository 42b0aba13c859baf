package mm7net

import (
	"bytes"

	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

// A Quirk is a way in which a request is unusual.
type Quirk int

// The quirks.
const (
	NoQuirk Quirk = iota
	WrongPassword
	NoCredentials
	Prefixed    // each element has a namespace prefix
	Padded      // with comments and white space
	CutShort    // before the end of the SOAP body
	WithDTD     // which declares an entity that is not used
	UnknownType // of request
)

// SpoilsLogin reports whether the quirk is one of the credentials.
func (q Quirk) SpoilsLogin() bool { return q == WrongPassword || q == NoCredentials }

// Login returns the credentials to send in place of the right ones.
func (q Quirk) Login(right Login) Login {
	switch q {
	case WrongPassword:
		right.Password += "-wrong"
	case NoCredentials:
		return Login{}
	}
	return right
}

// Body returns the HTTP body of a request with the quirk. It may change the request.
func (q Quirk) Body(request *mm7.Message) mime.Entity { return request.Wrap(q.envelope(request)) }

func (q Quirk) envelope(request *mm7.Message) []byte {
	if q == UnknownType {
		request.Body.Name = "HoroscopeReq"
	}
	text := request.Envelope(mm7.DefaultNamespace)
	switch q {
	case Prefixed:
		return request.Envelope(mm7.Prefixed)
	case Padded:
		return bytes.ReplaceAll(text, []byte(">\n "), []byte(">\r\n\t<!-- a comment -->\r\n\r\n"))
	case CutShort:
		return text[:bytes.LastIndex(text, []byte("</env:Body>"))]
	case WithDTD:
		return bytes.Replace(text, []byte("<env:Envelope"), []byte("<!DOCTYPE env:Envelope [<!ENTITY word \"unused\">]>\n<env:Envelope"), 1)
	}
	return text
}
