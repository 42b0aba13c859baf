package hook

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/support/process"
)

func show(r Response, err error) string {
	if err != nil {
		return "error: " + err.Error()
	}
	return fmt.Sprint(r)
}

func TestByCommand(t *testing.T) {
	request := Request{Version: 1, Action: Submit, User: "sip:a@b", Text: "$(exit 9); `x`"}
	for script, want := range map[string]string{
		"grep -qF '\"text\":\"$(exit 9); `x`\"' && echo '{\"ok\": true, \"new\": 1}'": "{true",
		`echo '{"ok": false, "error": "busy"}'; exit 1`:                               "{false busy false",
		`echo '{"ok": false, "unsupported": true}'`:                                   "{false  true",
		`echo '{"ok": true}'; echo broken >&2; exit 2`:                                "error: exit status 2: broken",
		`echo done`: `error: the answer "done\n" is not the JSON of a hook`,
		`echo '{}'`: `error: the answer "{}\n" is not the JSON of a hook: it lacks "ok"`,
	} {
		if got := show(ByCommand(process.Command{"sh", "-c", script}, t.TempDir())(t.Context(), request)); !strings.HasPrefix(got, want) {
			t.Errorf("%s:\n got %s\nwant %s", script, got, want)
		}
	}
}

func TestACommandThatHangsIsEnded(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := ByCommand(process.Command{"sh", "-c", "tail -f /dev/null"}, ".")(ctx, Request{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestByHTTP(t *testing.T) {
	mux := http.NewServeMux()
	mux.Handle("/echo", Caller(func(_ context.Context, r Request) (Response, error) {
		return Response{OK: true, Errors: []string{string(r.Action), r.User}}, nil
	}))
	mux.Handle("/moved", http.RedirectHandler("/echo", http.StatusTemporaryRedirect))
	server := httptest.NewServer(mux)
	defer server.Close()
	for _, c := range []struct {
		path    string
		version int
		want    string
	}{
		{"/echo", 1, "[later-action u]"}, {"/echo", 2, "version 2 is not known"}, {"/moved", 1, "HTTP 307"}, {"/none", 1, "HTTP 404"},
	} {
		got := show(ByHTTP(server.URL+c.path)(t.Context(), Request{Version: c.version, Action: "later-action", User: "u"}))
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.path, got, c.want)
		}
	}
}

func TestByPrompt(t *testing.T) {
	var screen strings.Builder
	call := ByPrompt(strings.NewReader("\r\nSkip\nno signal\nNo MMS\n"), &screen)
	for _, c := range []struct {
		action Action
		want   string
	}{
		{Register, "{true  false []"}, {Submit, "{false  true"}, {Submit, "{false no signal"}, {Errors, "{true  false [No MMS]"}, {Reset, "error: nobody answered"},
	} {
		if got := show(call(t.Context(), Request{Action: c.action, User: "sip:a@b"})); !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.action, got, c.want)
		}
	}
	if !strings.Contains(screen.String(), "Switch on the handset of sip:a@b") {
		t.Errorf("the person saw %s", screen.String())
	}
}
