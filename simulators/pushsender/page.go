package pushsender

import (
	"context"
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/ua"
)

// Content that a push refers to is kept for keepTime, unless more than maxStored bytes are kept.
const (
	keepTime  = time.Hour
	maxStored = 256 << 20
)

type stored struct {
	path  string
	file  hook.Part
	until time.Time
}

// page sends a MESSAGE (7.1.2).
func (s *Sender) page(ctx context.Context, push Push, mode hook.Mode) hook.Outcome {
	request, file := s.newRequest(sip.MESSAGE, push), push.Files[0]
	if request.SetBody(file.ContentType, file.Data); mode == hook.Indirect {
		id, until := s.config.IDs.Token(), time.Now().Add(keepTime)
		path := "/push/" + url.PathEscape(push.To.Public.User) + "/" + id
		s.store(stored{path, file, until})
		reference := payload.External(s.config.Base+path, file.ContentType, "content@"+id, until)
		request.SetBody(reference.Get("Content-Type"), reference.Body)
	}
	if push.Edit != nil {
		push.Edit(request)
	}
	response, err := s.client(push.Account).Do(ctx, request)
	if err != nil {
		return hook.Undeliverable
	}
	return outcomeOf(response.Status)
}

// fits reports whether a MESSAGE with the content in its body stays within 1300 bytes, even if it is challenged.
func (s *Sender) fits(push Push) bool {
	request, size := s.newRequest(sip.MESSAGE, push), len(push.Files[0].Data)
	if s.config.Account.Password != "" {
		size += ua.CredentialsSize
	}
	request.SetBody(push.Files[0].ContentType, make([]byte, min(size, sipnet.MaxDatagram)))
	return sipnet.Fits(request)
}

func (s *Sender) store(content stored) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stored = append(slices.DeleteFunc(s.stored, func(c stored) bool { return time.Now().After(c.until) }), content)
	size := 0
	for i, c := range slices.Backward(s.stored) {
		if size += len(c.file.Data); size > maxStored && i < len(s.stored)-1 {
			s.stored = slices.Delete(s.stored, 0, i+1)
			return
		}
	}
}

func (s *Sender) serveContent(_ context.Context, request *httpmsg.Message) *httpmsg.Message {
	target, err := url.ParseRequestURI(request.Target)
	s.mu.Lock()
	defer s.mu.Unlock()
	at := slices.IndexFunc(s.stored, func(c stored) bool { return err == nil && c.path == target.EscapedPath() && time.Now().Before(c.until) })
	switch {
	case at < 0:
		return httpnet.Response(http.StatusNotFound)
	case request.Method != http.MethodGet:
		response := httpnet.Response(http.StatusMethodNotAllowed)
		response.Add("Allow", http.MethodGet)
		return response
	}
	response := httpnet.Response(http.StatusOK)
	response.SetBody(s.stored[at].file.ContentType, s.stored[at].file.Data)
	return response
}
