//go:build interop

package interop

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/mmspec/mmspec/internal/support/testkit"
)

// A tab is Chromium with a report open. Anything on its console, such as a breach of the page's policy, fails the test.
type tab struct {
	tb  testing.TB
	ctx context.Context
}

func browser(tb testing.TB) context.Context {
	tb.Helper()
	need(tb, "chromium", "chromium")
	// Its own options keep Chromium from most of its calls to the network, and these from the rest.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath("chromium"), chromedp.DisableGPU, chromedp.WindowSize(1400, 900),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"),
		chromedp.WSURLReadTimeout(2*time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // as root it does not start otherwise
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	tb.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	tb.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	tb.Cleanup(cancel)
	testkit.Must(tb, chromedp.Do(ctx))
	return ctx
}

func openReport(ctx context.Context, tb testing.TB, run testkit.Run) tab {
	tb.Helper()
	listening, stop := context.WithCancel(ctx)
	messages, done := chromedp.Console(listening), make(chan struct{})
	go func() {
		defer close(done)
		for message, err := range messages {
			if err != nil {
				return
			}
			tb.Errorf("on the console: %s", message)
		}
	}()
	tb.Cleanup(func() { stop(); <-done })
	t := tab{tb, ctx}
	t.do(chromedp.EmulateViewport(1400, 900), chromedp.Navigate("file://"+filepath.Join(run.Dir, "report.html")))
	return t
}

func (t tab) do(actions ...chromedp.Action[chromedp.Void]) {
	t.tb.Helper()
	ctx, cancel := context.WithTimeout(t.ctx, time.Minute)
	defer cancel()
	testkit.Must(t.tb, chromedp.Do(ctx, actions...))
}

func (t tab) click(selector string) {
	t.tb.Helper()
	t.do(chromedp.Evaluate[chromedp.Void](fmt.Sprintf(`document.querySelector(%q)?.scrollIntoView({block: "center"})`, selector)),
		chromedp.Click(chromedp.CSS(selector)))
}

// expect waits until the text of the visible elements that match, joined by bars, is as the test wants it.
func (t tab) expect(selector, test, want string) {
	t.tb.Helper()
	text := fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.textContent).join("|")`, selector)
	if _, err := chromedp.Run(t.ctx, chromedp.Evaluate[bool](fmt.Sprintf(`new Promise((resolve, reject) => {
		const poll = () => (%s)(%s, %q) ? resolve(true) : setTimeout(poll, 5);
		setTimeout(reject, 30000), poll()})`, test, text, want), chromedp.EvalAwaitPromise)); err != nil {
		got, _ := chromedp.Run(t.ctx, chromedp.Evaluate[string](text))
		t.tb.Fatalf("%s shows %.2000q; want %q (%v)", selector, got, want, err)
	}
}

func (t tab) shows(selector, want string) {
	t.tb.Helper()
	t.expect(selector, "(got, want) => got === want", want)
}

func (t tab) mentions(selector, want string) {
	t.tb.Helper()
	t.expect(selector, "(got, want) => got.includes(want)", want)
}

func (t tab) holds(expression string) {
	t.tb.Helper()
	if ok, err := chromedp.Run(t.ctx, chromedp.Evaluate[bool](expression)); !ok {
		t.tb.Errorf("%s does not hold (%v)", expression, err)
	}
}

func TestTheReportInChromium(t *testing.T) {
	t.Parallel()
	ctx := browser(t)
	t.Run("Kamailio with a fault", func(t *testing.T) {
		const fault = "MM1SIP-3.2.1.1.3-6"
		page := openReport(ctx, t, testkit.Main(t, "run", "--only", "MM1SIP-3.2.1.1.3", "--profile", kamailio(t, "udp", "FAULT_3PR_EXPIRES")))
		page.shows("#grade", "non-conformant")
		page.mentions("#not-run", "deselected")

		page.click(".tally .fail a")
		page.shows("#requirements li b", fault)
		page.click("#clear")
		page.click(".cell.fail")
		page.mentions("#requirements li b", "MM1SIP-3.2.1.1.3-5|"+fault)
		page.click("#clear")
		page.do(chromedp.KeyEvent("HEADERS of table 2 third-party-register"))
		page.shows("#scenarios li b", "third-party-register")

		page.click(".problem .button")
		page.mentions(".gherkin .fail", "its Expires is the time granted to the UA")
		page.shows(".lanes .sut", "HSPunder test")
		page.shows(".decoded mark", "Expires: 3660")
		page.holds(`[...document.querySelectorAll(".bytes mark")].map(e => e.textContent).filter((_, i) => i % 2).join("") === "Expires: 3660"`)

		page.click(`.arrow[data-seq="1"]`)
		page.mentions(".decoded", "REGISTER sip:mms.example SIP/2.0")
		page.mentions(".bytes", "0000  52 45 47 49 53 54 45 52 20")
		page.shows("#message mark", "")
		page.do(chromedp.KeyEvent(kb.ArrowDown))
		page.mentions(".decoded", "SIP/2.0 401 Unauthorized")
		page.do(chromedp.KeyEvent(kb.Escape))
		page.shows("#viewer", "")

		page.do(chromedp.EmulateViewport(360, 740))
		page.holds("document.documentElement.scrollWidth <= innerWidth")
		page.click(".problem .button")
		page.shows(".decoded mark", "Expires: 3660")
		page.click("#message .back")
		page.mentions(".arrow.fail", fault)
	})
	t.Run("a SUT that sends markup", func(t *testing.T) {
		page := openReport(ctx, t, testkit.RudeRun(t))
		const reason = testkit.RudeMarkup + `\x1b[2J\xff\u202e`
		page.shows("h1", "<b>Rude</b>")
		page.mentions(".found", reason)
		page.click(".problem .button")
		page.mentions(".decoded", "SIP/2.0 400 "+reason)
		page.mentions(".decoded", "Authorization: Basic ***")
		page.holds(`document.querySelector("img, h1 b") === null`)
		page.holds(fmt.Sprintf(`document.querySelector(".bytes").textContent.split("\n").map(row => row.slice(55)).join("").includes(%q)`,
			"Basic "+strings.Repeat("*", len(testkit.RudeSecret))+"··"))
	})
	t.Run("saved messages", func(t *testing.T) {
		// An m-send-conf with no transaction id, and a status that is not assigned.
		page := openReport(ctx, t, testkit.Main(t, "check", testkit.File(t, "conf.mms", "\x8c\x81\x8d\x92\x92\x90")))
		page.click(".problem .button")
		page.mentions(".place", "X-Mms-Transaction-ID is missing")
		page.shows(".bytes mark", "92 90|··")
	})
}

// BenchmarkReportInChromium takes the report of the whole suite from its file to a first paint, a search, and a message.
func BenchmarkReportInChromium(b *testing.B) {
	page := openReport(browser(b), b, testkit.Main(b, "run"))
	const painted = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"
	then := func(script string) {
		page.do(chromedp.Evaluate[chromedp.Void](script+";"+painted, chromedp.EvalAwaitPromise))
	}
	for name, step := range map[string]func(){
		"load": func() { page.do(chromedp.Reload()); then("") },
		"search": func() {
			for _, text := range []string{"hidden sender", ""} {
				then(fmt.Sprintf(`search.value = %q; search.dispatchEvent(new Event("input", {bubbles: true}))`, text))
			}
		},
		"open": func() {
			then(`{const all = document.querySelectorAll("[data-verdict=pass] .name"); all[Math.floor(Math.random() * all.length)].click()}`)
			page.mentions(".arrow", "#1")
			then(`document.querySelector(".arrow").click(); document.querySelector("#viewer").close()`)
		},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				step()
			}
		})
	}
}
