package cli_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

const hspPassword = "pass-w0rd"

// release serves one release of a product: the simulated HSP, or a mutant of it. It returns its profile.
func release(t *testing.T, mutant ...string) string {
	t.Helper()
	profile := testkit.File(t, "hsp.yaml", fmt.Sprintf(`
version: 1
name: Acme
role: hsp
domain: mms.example
capabilities: [secured-link]
sut: {sip: "udp://127.0.0.1:%d", stop: "true %[3]s"}
peers: {relay: {sip: "udp://127.0.0.1:%[2]d"}}
users: {pattern: "user{n}", password: %[3]s} # that is, %[3]s
parameters: {min-expires: 2s, nonce-lifetime: 2s}
snapshots: {volatile: ['\{sut\}:(\d+)|127\.0\.0\.1:(\d+)|rport=(\d+)']}
`, testkit.Port(t), testkit.Port(t), hspPassword))
	testkit.Serve(t, append([]string{"hsp", "--profile", profile}, mutant...)...)
	return profile
}

// expect runs a command, and checks its exit code and that it prints each of the texts.
func expect(t *testing.T, code int, args []string, texts ...string) testkit.Run {
	t.Helper()
	run := testkit.Main(t, args...)
	for _, text := range append(texts, "") {
		if run.Code != code || !strings.Contains(run.Stdout+run.Stderr, text) {
			t.Fatalf("%v: exit %d; want %d and %q\n%s%s", args, run.Code, code, text, run.Stdout, run.Stderr)
		}
	}
	return run
}

func runOf(profile string, args ...string) []string {
	return append([]string{"run", "--profile", profile, "--only", "register-too-brief,register-accepted"}, args...)
}

func TestABaselineGatesReleases(t *testing.T) {
	t.Parallel()
	good, faulty, baseline := release(t), release(t, "--mutant", tooBrief), filepath.Join(t.TempDir(), "known.yaml")
	expect(t, reports.ExitUsage, runOf(faulty, "--baseline", baseline), "--update-baseline")
	expect(t, reports.ExitOK, runOf(faulty, "--baseline", baseline, "--update-baseline"))
	known := expect(t, reports.ExitOK, runOf(faulty, "--baseline", baseline), "lets 1 verdict through", "non-conformant")
	validate(t, "results", filepath.Join(known.Dir, "results.json"))
	if junit := testkit.Read(t, filepath.Join(known.Dir, "junit.xml")); strings.Contains(junit, "<failure") || !strings.Contains(junit, "known from the baseline") {
		t.Errorf("got %s", junit)
	}
	expect(t, reports.ExitOK, runOf(good, "--baseline", baseline, "--skip", "register-too-brief"))
	mended := expect(t, reports.ExitFailed, runOf(good, "--baseline", baseline), "REGRESSION "+tooBrief+": it is listed under fail, but is now pass")
	validate(t, "results", filepath.Join(mended.Dir, "results.json"))
	for _, name := range []string{"junit.xml", "summary.md"} {
		if !strings.Contains(testkit.Read(t, filepath.Join(mended.Dir, name)), "but is now pass") {
			t.Errorf("%s lacks the regression", name)
		}
	}
	expect(t, reports.ExitOK, runOf(good, "--baseline", baseline, "--update-baseline"))
	expect(t, reports.ExitFailed, runOf(faulty, "--baseline", baseline), "FAIL "+tooBrief)

	expect(t, reports.ExitFailed, []string{"diff", mended.Dir, known.Dir}, tooBrief+": pass -> fail", "scenario register-too-brief: pass -> fail")
	expect(t, reports.ExitOK, []string{"diff", known.Dir, filepath.Join(mended.Dir, "results.json")}, "0 worse, 2 better")
}

func TestSnapshotsGateReleases(t *testing.T) {
	t.Parallel()
	good, faulty, dir := release(t), release(t, "--mutant", tooBrief), filepath.Join(t.TempDir(), "snapshots")
	expect(t, reports.ExitFailed, runOf(good, "--snapshots", dir), "register-accepted: it has no snapshot")
	expect(t, reports.ExitOK, runOf(good, "--snapshots", dir, "--update-snapshots"))
	path := filepath.Join(dir, "register-too-brief.snap")
	recorded := testkit.Read(t, path)
	testkit.Must(t, os.WriteFile(path, []byte("\uFEFF"+strings.ReplaceAll(recorded, "\n", " \r\n")), 0o600))
	expect(t, reports.ExitOK, runOf(release(t), "--snapshots", dir, "--skip", "register-accepted"))
	expect(t, reports.ExitFailed, runOf(faulty, "--snapshots", dir), "\n-    SIP/2.0 423", "\n+    SIP/2.0 200 OK")

	stale := filepath.Join(dir, "gone.snap")
	testkit.Must(t, os.WriteFile(stale, []byte(recorded), 0o600))
	expect(t, reports.ExitFailed, runOf(good, "--snapshots", dir), "gone: it has a snapshot, but no such scenario ran")
	expect(t, reports.ExitOK, runOf(good, "--snapshots", dir, "--update-snapshots", "--skip", "register-accepted"))
	if left, _ := filepath.Glob(filepath.Join(dir, "*")); len(left) != 2 {
		t.Errorf("the folder holds %v", left)
	}
	testkit.Must(t, os.WriteFile(stale, []byte("someone else's"), 0o600))
	expect(t, reports.ExitUsage, runOf(good, "--snapshots", dir, "--update-snapshots"), "gone.snap:1: this is not a snapshot")
}

func newKey(t *testing.T) string {
	t.Helper()
	key := filepath.Join(t.TempDir(), "tester.key")
	expect(t, reports.ExitOK, []string{"keygen", key})
	return key
}

func TestABundleShowsAFullPassAndNoSecret(t *testing.T) {
	t.Parallel()
	key := newKey(t)
	dir := filepath.Join(expect(t, reports.ExitOK, []string{"run", "--slow", "--profile", release(t), "--sign", key}).Dir, "bundle")
	expect(t, reports.ExitOK, []string{"verify", dir, "--key", key + ".pub", "--strict"}, "This is a full pass", "Acme, as HSP", "secured-link")
	expect(t, reports.ExitFailed, []string{"verify", dir, "--key", newKey(t) + ".pub"}, "not by the given key")
	validate(t, "manifest", filepath.Join(dir, "manifest.json"))
	testkit.Must(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && (strings.Contains(testkit.Read(t, path), hspPassword) || strings.Contains(path, "pcap")) {
			t.Errorf("%s gives a secret away", path)
		}
		return err
	}))
	expect(t, reports.ExitUsage, []string{"run", "--profile", filepath.Join(dir, "profile.yaml")}, "MMSPEC_USERS_PASSWORD is not set")
	testkit.Must(t, os.WriteFile(filepath.Join(dir, "evidence", "register-accepted.txt"), nil, 0o600))
	expect(t, reports.ExitFailed, []string{"verify", dir}, `"evidence/register-accepted.txt" has been changed`)
}

func TestNoOtherRunPosesAsAFullPass(t *testing.T) {
	t.Parallel()
	key, faulty := newKey(t), release(t, "--mutant", tooBrief)
	edited := t.TempDir()
	testkit.Must(t, os.CopyFS(edited, os.DirFS("../../features/mm1sip")))
	path := filepath.Join(edited, "3.2.1.1.2-register-response.feature")
	testkit.Must(t, os.WriteFile(path, []byte(strings.Replace(testkit.Read(t, path), "the HSP answers 423", "the HSP answers 423 or 200", 1)), 0o600))
	baseline := testkit.File(t, "known.yaml", "version: 1\nfaults: [{what: No minimum, fail: ["+tooBrief+"]}]")
	for caveat, args := range map[string][]string{
		"own simulators":               {"run", "--role", "hsp"},
		"It left out":                  runOf(faulty, "--skip", tooBrief),
		"It has failures":              runOf(faulty, "--baseline", baseline),
		"1 scenario in an edited form": {"run", edited, "--slow", "--profile", release(t)},
	} {
		run := expect(t, reports.ExitOK, append(args, "--sign", key))
		dir := filepath.Join(run.Dir, "bundle")
		expect(t, reports.ExitOK, []string{"verify", dir}, "NOT a full pass", caveat, "anyone could have made this key")
		expect(t, reports.ExitFailed, []string{"verify", dir, "--strict"})
		if run.Grade == "conformant" && !run.SUT.BuiltIn {
			t.Errorf("%s: graded conformant", caveat)
		}
	}
}

func TestOwnFeaturesRunBesideTheEmbeddedOnes(t *testing.T) {
	own := feature(t, "@sut:hsp @id:own", "When Alice registers", "Then the HSP answers 404")
	run := expect(t, reports.ExitFailed, []string{"run", "--with", own, "--only", "own,register-too-brief"}, "FAIL own")
	if run.Expect(t, reports.Pass, tooBrief); len(run.Suite.Added) != 1 || run.Suite.Edited != nil {
		t.Errorf("got %+v", run.Suite)
	}
	twin := feature(t, "@sut:hsp @id:register-too-brief", "When Alice registers", "Then the HSP answers 200")
	expect(t, reports.ExitUsage, []string{"run", "--with", twin}, "is also used at features/mm1sip")
}

func TestBadGatesAndKeysAreRefusedBeforeTheRun(t *testing.T) {
	key := newKey(t)
	_, ecdsa := testkit.Certificate(t, "mms.example")
	for want, args := range map[string][]string{
		"--baseline is empty":                    {"run", "--baseline", ""},
		"--update-baseline needs":                {"run", "--update-baseline"},
		"--update-snapshots needs":               {"run", "--update-snapshots"},
		"the snapshots cannot be read":           {"run", "--snapshots", key},
		"--sign-capture needs":                   {"run", "--sign-capture"},
		`expected a PRIVATE KEY, found "PUBLIC`:  {"run", "--sign", key + ".pub"},
		"not an Ed25519 key":                     {"run", "--sign", ecdsa},
		"exists already":                         {"keygen", key},
		`expected a PUBLIC KEY, found "PRIVATE`:  {"verify", ".", "--key", key},
		"is not a bundle":                        {"verify", t.TempDir()},
		"no such folder":                         {"verify", "none"},
		"is not the results.json of a run":       {"diff", key, key},
		"a later mmspec is needed for schema 99": {"diff", testkit.File(t, "results.json", `{"schema": 99}`), key},
	} {
		if run := expect(t, reports.ExitUsage, args, want); run.Results != nil {
			t.Errorf("%v has run", args)
		}
	}
}

// The files are sparse, and a thousand times their limit: to read one whole would take minutes and gigabytes.
func TestAFileFarPastItsLimitIsRefused(t *testing.T) {
	huge := func(name string) string {
		path := testkit.File(t, name, "")
		testkit.Must(t, os.Truncate(path, 64<<30))
		return path
	}
	for _, args := range [][]string{
		{"run", "--profile", huge("p.yaml")}, {"run", "--baseline", huge("known.yaml")}, {"run", huge("own.feature")},
		{"run", "--snapshots", filepath.Dir(huge("register-accepted.snap"))}, {"decode", huge("saved.mms")}, {"check", huge("saved.mms")},
	} {
		expect(t, reports.ExitUsage, args, filepath.Base(args[len(args)-1]), "the file is larger than")
	}
}
