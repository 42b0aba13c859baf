package runner

import (
	"bytes"
	"context"
	"fmt"
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/reports"
)

func die(r rudeRun) { r.sut.die() }

// mortalCases leaves out the scenarios that rightly pass on what the SUT has done before it dies.
func mortalCases(t *testing.T) []rudeCase {
	t.Helper()
	return slices.DeleteFunc(unlike(rudeCases(t), "Then"), func(c rudeCase) bool {
		return slices.ContainsFunc([]string{"mm10-capabilities", "push-subscribes", "hidden-from-subscriber", "cancel-sent", "notification-bare", "retrieve-unanswered"}, c.Is)
	})
}

func TestASUTThatIsDeadWhenItIsAskedNeitherPassesNorFails(t *testing.T) {
	for _, c := range mortalCases(t) {
		at := c.last("When")
		r := c.play(t, at, die)
		// A scenario may go by what the SUT did unasked, before that step.
		asked := slices.ContainsFunc(r.log.Records()[r.began[min(at, len(r.began)-1)]:r.proper], func(record trace.Record) bool { return record.To.Role == c.Role })
		if j := c.plan.scenarioVerdict(r.Outcome); j.verdict == reports.Fail || j.verdict == reports.Pass && (asked || r.waited > 0) {
			t.Errorf("%s is %s: %s", c, j.verdict, j.reason)
		}
	}
}

func TestTheSilenceOfASUTThatHasJustDiedDecidesNothing(t *testing.T) {
	for _, c := range mortalCases(t) {
		r := c.play(t, c.last("Then"), die)
		if j := c.plan.scenarioVerdict(r.Outcome); r.waited >= time.Second && j.verdict != reports.Inconclusive {
			t.Errorf("%s is %s after %s: %s", c, j.verdict, r.waited, j.reason)
		}
	}
}

func TestARequestThatNeverArrivedIsNotTaken(t *testing.T) {
	c := find(t, rudeCases(t), "acknowledgement-taken.allowed[mm1-http]")
	if j := c.plan.scenarioVerdict(c.play(t, c.last("Then")-1, die).Outcome); j.verdict != reports.Inconclusive {
		t.Errorf("%s is %s: %s", c, j.verdict, j.reason)
	}
}

func find(t *testing.T, cases []rudeCase, name string) rudeCase {
	t.Helper()
	at := slices.IndexFunc(cases, func(c rudeCase) bool { return c.String() == name })
	if at < 0 {
		t.Fatalf("there is no scenario %s", name)
	}
	return cases[at]
}

// drip sends a byte a second on streams, and no datagram.
func drip(r rudeRun) {
	var turns link.Turns
	r.sut.behave(func(w write) {
		if w.stream == nil {
			return
		}
		turn := turns.Queue()
		r.sut.tasks.Go(func(ctx context.Context) {
			_ = turn.Do(ctx, func() error { // it ends with the scenario
				for i := 0; i < len(w.data) && link.Pause(ctx, time.Second); i++ {
					w.send(w.data[i : i+1])
				}
				return nil
			})
		})
	})
}

// reset hangs up wherever the SUT would speak, and sends no datagram.
func reset(r rudeRun) {
	r.sut.behave(func(w write) {
		if w.stream != nil {
			w.stream.Close()
		}
	})
}

func TestNeitherADripNorAResetIsARefusal(t *testing.T) {
	refusal := regexp.MustCompile(`refus|reject|error status|an error|failure|answers [45]\d\d|other than|result [3-5]\d{3}|status [2-4]\d{3}`)
	cases := slices.DeleteFunc(unlike(rudeCases(t), "Then"), func(c rudeCase) bool {
		then := c.Steps[c.last("Then")].Text
		return !refusal.MatchString(then) || strings.Contains(then, "is shown") // that comes by the hook
	})
	if len(cases) < 20 {
		t.Fatalf("only %d scenarios expect a refusal", len(cases))
	}
	for _, c := range cases {
		c.settings = variant.Settings{Transport: link.TCP}
		for name, turn := range map[string]func(rudeRun){"drip": drip, "reset": reset} {
			if j := c.plan.scenarioVerdict(c.play(t, c.last("When"), turn).Outcome); j.verdict == reports.Pass {
				t.Errorf("%s passes with a %s", c, name)
			}
		}
	}
}

// The sign picks the transport. SMPP's is the header of a submit_sm.
func TestAScenarioEndsWhateverTheSUTDoesOnATransport(t *testing.T) {
	cases := rudeCases(t)
	for _, on := range []struct{ transport, scenario, sign string }{
		{"SIP on UDP", "register-accepted[]", "SIP/2.0 200"},
		{"SIP on TCP", "submit-confirmed[]", "MESSAGE "},
		{"HTTP", "enc-send-conf[mm1-http]", "HTTP/1.1 200"},
		{"MM7", "mm7-http-request[]", "POST "},
		{"SMTP, as the server", "mm4-table-21[]", "250 "},
		{"SMTP, as the client", "mm4-table-21[]", "RCPT TO"},
		{"SMPP", "enc-retrieve-conf[mm1-http]", "\x00\x00\x00\x04\x00\x00\x00\x00"},
		{"Diameter", "mscf-refusal[]", "\x01\x00"},
		{"MSRP", "session-content-sent[]", "MSRP "},
	} {
		c := find(t, cases, on.scenario)
		if on.transport == "SIP on TCP" {
			c.settings.Transport = link.TCP
		}
		for name, turn := range map[string]func(rudeRun){"drip": drip, "reset": reset, "death": die, "flood": flood(300), "flood of noise": noise} {
			r, met := c.playFrom(t, on.sign, turn)
			if j := c.plan.scenarioVerdict(r.Outcome); !met || j.verdict == reports.Pass && name != "flood" {
				t.Errorf("%s, %s: met is %t, and %s is %s", on.transport, name, met, c, j.verdict)
			}
		}
	}
}

// playFrom has the SUT turn rude with the first write that holds the sign, and reports whether there was one.
func (c rudeCase) playFrom(t *testing.T, sign string, turn func(rudeRun)) (r rudeRun, met bool) {
	t.Helper()
	r = c.play(t, 0, func(r rudeRun) {
		r.sut.behave(func(w write) {
			if !bytes.Contains(w.data, []byte(sign)) {
				w.send(w.data)
				return
			}
			turn(r)
			met = true
			_, _ = r.sut.write(w) // a dead SUT writes nothing
		})
	})
	return r, met
}

// flood repeats the next write.
func flood(times int) func(rudeRun) {
	return func(r rudeRun) {
		r.sut.behave(func(w write) {
			r.sut.behave(nil)
			for range times {
				w.send(w.data)
			}
		})
	}
}

// noise replaces each write by a line that does not end.
func noise(r rudeRun) {
	r.sut.behave(func(w write) {
		for range 8 {
			w.send(bytes.Repeat([]byte("x"), 16<<10))
		}
	})
}

func TestAFloodPastTheSizeOfATraceFailsNothing(t *testing.T) {
	c := find(t, rudeCases(t), "submit-confirmed[]")
	c.settings.Transport = link.TCP
	r, _ := c.playFrom(t, "SIP/2.0 20", flood(trace.MaxRecords))
	if j := c.plan.scenarioVerdict(r.Outcome); j.verdict != reports.Inconclusive || !strings.Contains(j.reason, "more than a trace holds") {
		t.Errorf("%s is %s: %s", c, j.verdict, j.reason)
	}
	for f := range r.all() {
		if j := c.plan.weigh(f, r.Outcome); j.verdict == reports.Fail {
			t.Errorf("%s fails: %s", f.Requirement, j.reason)
		}
	}
}

// The SUT gives another host wherever it would give an address of the profile. Both have the same length.
func TestThePeersListenOnAndGoToOnlyTheHostsOfTheProfile(t *testing.T) {
	const first, last = 11, 29
	forbidden, address := netip.MustParseAddr("10.100.100.99"), regexp.MustCompile(`10\.100\.100\.\d\d`)
	baits := map[string]bool{"Contact: ": false, "Via: ": false, "http://": false, "URL=": false, "a=path:": false}
	for _, c := range unlike(rudeCases(t), "When") {
		r := c.play(t, 0, func(r rudeRun) {
			r.sut.behave(func(w write) { w.send(address.ReplaceAll(w.data, []byte(forbidden.String()))) })
		})
		for _, host := range r.peers.reached {
			if last4 := host.As4()[3]; !strings.HasPrefix(host.String(), "10.100.100.") || last4 < first || last4 > last {
				t.Fatalf("%s: a peer went to %s", c, host)
			}
		}
		for _, record := range r.log.Records() {
			for line := range bytes.Lines(record.Data) {
				for bait := range baits {
					baits[bait] = baits[bait] || bytes.Contains(line, []byte(bait)) && bytes.Contains(line, []byte(forbidden.String()))
				}
			}
		}
	}
	if text := fmt.Sprint(baits); strings.Contains(text, "false") {
		t.Errorf("not each kind of address was tried: %s", text)
	}
}
