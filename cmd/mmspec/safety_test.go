//go:build unix

package main

import (
	"encoding/base64"
	"io/fs"
	"maps"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// filesIn returns the text of each file below dir, by its path from there.
func filesIn(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	testkit.Must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name] = testkit.Read(t, filepath.Join(dir, name))
		}
		return err
	}))
	return files
}

// A limit of 0 on the size of files fails each write, as a full disk does.
func TestAFullDiskLeavesEachResultAsItWas(t *testing.T) {
	t.Parallel()
	dir, profile := t.TempDir(), exampleProfile(t, "hsp")
	args := []string{
		"run", "--profile", profile, "--only", "register-too-brief", "--out", filepath.Join(dir, "out"),
		"--baseline", filepath.Join(dir, "known.yaml"), "--update-baseline", "--snapshots", filepath.Join(dir, "snapshots"), "--update-snapshots",
	}
	stop := testkit.Serve(t, "hsp", "--profile", profile)
	run := testkit.Main(t, args...)
	stop()
	before := filesIn(t, dir)
	if run.Code != reports.ExitOK || before["known.yaml"] == "" || before["out/report.html"] == "" || len(filesIn(t, filepath.Join(dir, "snapshots"))) == 0 {
		t.Fatalf("exit %d with %d files: %s", run.Code, len(before), run.Stderr)
	}

	testkit.Serve(t, "hsp", "--profile", profile, "--mutant", "hsp-has-no-minimum") // so that each file is to change
	cmd := exec.CommandContext(t.Context(), "sh", append([]string{"-c", `ulimit -f 0 && exec "$@"`, "sh", os.Args[0]}, args...)...)
	cmd.Env = append(os.Environ(), "MMSPEC_TEST_AS_MAIN=1")
	output, err := cmd.CombinedOutput()
	if err == nil || !strings.Contains(string(output), "file too large") {
		t.Errorf("%v\n%s", err, output)
	}
	if after := filesIn(t, dir); !maps.Equal(before, after) {
		t.Errorf("the files have changed; there were %d, and are %d", len(before), len(after))
	}
}

func TestNoPasswordOfSMTPOrSMPPIsInAResult(t *testing.T) {
	t.Parallel()
	const mail, smsc = "hunter2mail", "hunter2s"
	profile := exampleProfile(t, "relay-http", "mmsc\n    password: secret", "mmsc\n    password: "+smsc,
		"\nusers:", "\nmm4: {username: mmsc, password: "+mail+"}\ntimeouts: {quiet: 300ms}\nusers:")
	testkit.Serve(t, "relay", "--profile", profile)
	dir := t.TempDir()
	run := testkit.Main(t, "run", "--profile", profile, "--only", "mm4-table-21", "--out", dir, "--snapshots", filepath.Join(dir, "snapshots"), "--update-snapshots")
	files := filesIn(t, dir)
	checked := testkit.Main(t, "check", filepath.Join(dir, "trace.pcapng"))
	for name, text := range filesIn(t, checked.Dir) {
		files["check/"+name] = text
	}
	files["the console"] = run.Stdout + run.Stderr + checked.Stdout + checked.Stderr + testkit.Main(t, "decode", filepath.Join(dir, "trace.pcapng")).Stdout
	if run.Code != reports.ExitOK || checked.Results == nil {
		t.Fatalf("exit %d and %d: %.2000s", run.Code, checked.Code, files["the console"])
	}
	for _, secret := range []string{smsc, base64.StdEncoding.EncodeToString([]byte("\x00mmsc\x00" + mail))} {
		for name, text := range files {
			if strings.Contains(text, mail) || strings.Contains(text, secret) != (name == "trace.pcapng") {
				t.Errorf("%s: just the capture is to hold %q", name, secret)
			}
		}
	}
}

func TestTheExampleProfilesStayOnLoopback(t *testing.T) {
	paths, _ := filepath.Glob("../../examples/*.profile.yaml")
	hosts := 0
	for _, path := range paths {
		for _, m := range regexp.MustCompile(`(?m)^[^#\n]*(?:udp|tcp|tls|sctp|https?)://([^:/"\s]+)`).FindAllStringSubmatch(testkit.Read(t, path), -1) {
			hosts++
			if ip, _ := netip.ParseAddr(m[1]); !ip.IsLoopback() {
				t.Errorf("%s has the host %s", path, m[1])
			}
		}
	}
	if hosts < 20 {
		t.Errorf("only %d hosts were found", hosts)
	}
}
