package mm7net

import (
	"bytes"
	"net/http"
	"net/netip"
	"testing"

	theirs "github.com/icholy/digest"

	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

// Another implementation of HTTP and of Digest is the client.
func TestDigestAdmitsTheRightPasswordOnce(t *testing.T) {
	tasks := link.NewTasks()
	defer tasks.Close()
	listener, err := httpnet.Listen(httpnet.Config{Network: network.Real{}}, tasks, link.Addr{Transport: link.TCP, AddrPort: netip.MustParseAddrPort("127.0.0.1:0")})
	if err != nil {
		t.Fatal(err)
	}
	edition := mm7.Edition{Schema: "REL-6-MM7-1-4", Version: "6.8.0"}
	server := &Server{HTTP: listener, Edition: edition, Realm: "mms.example", IDs: ids.New("test"), Logins: []Login{{"acme", "secret", true}}}
	server.Serve(mm7.RSErrorRsp, func(_ string, request *mm7.Message) *mm7.Message { return request.Respond(mm7.Success, edition) })
	cancel := mm7.New(mm7.CancelReq, edition, "T1")
	cancel.Set("MessageID", "M1")
	post := func(authorization string) (int, string) {
		request, _ := http.NewRequestWithContext(t.Context(), http.MethodPost, "http://"+listener.Addr().AddrPort.String()+"/mm7", bytes.NewReader(cancel.Encode().Body))
		request.Header.Set("Authorization", authorization)
		response, err := new(http.Transport).RoundTrip(request)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		return response.StatusCode, response.Header.Get("WWW-Authenticate")
	}
	status, header := post("Basic YWNtZTpzZWNyZXQ=")
	challenge, err := theirs.ParseChallenge(header)
	if status != http.StatusUnauthorized || err != nil {
		t.Fatalf("Basic gets %d and %q: %v", status, header, err)
	}
	for i, c := range []struct {
		password, uri string
		want          int
	}{{"wrong", "/mm7", 401}, {"secret", "/other", 401}, {"secret", "/mm7", 200}, {"secret", "/mm7", 401}} {
		credentials, _ := theirs.Digest(challenge, theirs.Options{Method: http.MethodPost, URI: c.uri, Username: "acme", Password: c.password, Count: 1})
		if status, _ := post(credentials.String()); status != c.want {
			t.Errorf("request %d gets %d, not %d", i+1, status, c.want)
		}
	}
}
