package mm7net

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"sync"

	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/support/recent"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/wire/digest"
	"github.com/mmspec/mmspec/internal/wire/header"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

// maxNonces is how many Digest challenges are remembered.
const maxNonces = 4096

// A Handler answers a request that is in order, from the client with the given user name.
type Handler func(username string, request *mm7.Message) *mm7.Message

// A Server turns away what MM7 does not allow, and passes on the rest.
type Server struct {
	HTTP    *httpnet.Server
	Edition mm7.Edition
	Realm   string
	Logins  []Login // all of one scheme; with none, anybody is let in
	IDs     *ids.Source
	// Lenient takes any credentials of the right scheme, and any request whose type can be read, as the peer of a system under test does.
	Lenient bool

	mu     sync.Mutex
	nonces []nonce
}

type nonce struct {
	value string
	count uint64 // the highest that has been used
}

// Serve starts to take requests. The error type is that of the server's side.
func (s *Server) Serve(errorType mm7.Type, handle Handler) {
	s.HTTP.Serve(func(_ context.Context, request *httpmsg.Message) *httpmsg.Message {
		if request.Method != http.MethodPost && !s.Lenient {
			response := httpnet.Response(http.StatusMethodNotAllowed)
			response.Add("Allow", http.MethodPost)
			return response
		}
		username, admitted := s.admit(request)
		if !admitted {
			return s.challenge()
		}
		m := mm7.Read(request.Get("Content-Type"), request.Body)
		answer := s.refusal(m, errorType)
		if answer == nil {
			answer = handle(username, m)
		}
		response, body := httpnet.Response(http.StatusOK), answer.Encode()
		if answer.Fault != nil {
			response = httpnet.Response(http.StatusInternalServerError)
		}
		response.SetBody(body.Get("Content-Type"), body.Body)
		return response
	})
}

func (s *Server) refusal(m *mm7.Message, errorType mm7.Type) *mm7.Message {
	breaks := func(kinds ...mm7.Kind) bool {
		return slices.ContainsFunc(kinds, func(kind mm7.Kind) bool { _, broken := m.Breach(kind); return broken })
	}
	expected := m.Type().IsRequest() && m.Type().IsFromRelay() != errorType.IsFromRelay()
	var code mm7.Code
	switch {
	case s.Lenient && expected:
		return nil
	case m.Unreadable || breaks(mm7.KindXML, mm7.KindDTD, mm7.KindEnvelope):
		code = mm7.ValidationError
	case m.Transaction == "":
		return &mm7.Message{Fault: &mm7.Fault{Code: mm7.TransactionFault, Text: "The TransactionID is missing"}}
	case !expected:
		code = mm7.UnsupportedOperation
	case m.IsIncomplete() || breaks(mm7.KindVersion):
		code = mm7.ValidationError
	case !mm7.IsSupported(m.Get("MM7Version")):
		code = mm7.UnsupportedVersion
	case breaks(mm7.KindValue):
		code = mm7.FormatCorrupt
	case breaks(mm7.KindAttachment, mm7.KindMultipart):
		code = mm7.ContentRefused
	default:
		return nil
	}
	return m.Refuse(errorType, code, s.Edition)
}

func (s *Server) admit(request *httpmsg.Message) (string, bool) {
	header := request.Get("Authorization")
	if len(s.Logins) == 0 {
		return "", true
	}
	for _, login := range s.Logins {
		isDigest, err := digest.VerifyHTTP(header, login.Username, login.Password, request.Method, request.Target, request.Body)
		if err == nil && isDigest == login.Digest && (!isDigest || s.spend(header)) {
			return login.Username, true
		}
	}
	return s.Logins[0].Username, s.Lenient && header != "" && digest.IsDigest(header) == s.Logins[0].Digest
}

// spend reports whether the credentials answer one of our challenges, and are no replay.
func (s *Server) spend(header string) bool {
	credentials, _ := digest.Parse(header)
	count, _ := strconv.ParseUint(credentials.Get("nc"), 16, 32)
	s.mu.Lock()
	defer s.mu.Unlock()
	at := slices.IndexFunc(s.nonces, func(n nonce) bool { return n.value == credentials.Get("nonce") })
	if count = max(count, 1); at < 0 || count <= s.nonces[at].count {
		return false
	}
	s.nonces[at].count = count
	return true
}

func (s *Server) challenge() *httpmsg.Message {
	response := httpnet.Response(http.StatusUnauthorized)
	if !s.Logins[0].Digest {
		response.Add("WWW-Authenticate", "Basic realm="+header.Quote(s.Realm))
		return response
	}
	fresh := nonce{value: s.IDs.Token()}
	s.mu.Lock()
	s.nonces = recent.Add(s.nonces, fresh, maxNonces)
	s.mu.Unlock()
	response.Add("WWW-Authenticate", fmt.Sprintf(`Digest realm=%s, nonce=%q, algorithm=MD5, qop="auth"`, header.Quote(s.Realm), fresh.value))
	return response
}
