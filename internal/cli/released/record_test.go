package released

import (
	"archive/zip"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// trials between them have the traffic of every protocol in their snapshots. The first is signed.
func trials() []trial {
	return []trial{
		{Role: "relay", Mutant: "MMS-8.1.5.4-4", Only: []string{"MMS-8.1.5.4-4", "mm3-mail-form", "mm7-deliver", "mm7-delivery-report-elements", "mm4-routes-forward", "mm4-responds"}},
		{Role: "mscf", Mutant: "MM10-6.1.2-3", Only: []string{"MM10-6.1.2-3"}},
		{Role: "push-sender", declares: "msrp, ", Mutant: "PUSH-7.3.2.1-5", Only: []string{"PUSH-7.3.2.1-5"}},
	}
}

// TestRecordARelease adds the checkout in MMSPEC_RELEASE to testdata. It takes all that it records from that version's own program.
func TestRecordARelease(t *testing.T) {
	tree := os.Getenv("MMSPEC_RELEASE")
	if tree == "" {
		t.Skip("MMSPEC_RELEASE does not name the checkout of a release")
	}
	binary := filepath.Join(t.TempDir(), "mmspec")
	output(t, tree, "go", "build", "-o", binary, "./cmd/mmspec")
	r := recorder{t: t, tree: tree, binary: binary, dir: t.TempDir(), key: filepath.Join(t.TempDir(), "signer")}
	r.mmspec("keygen", r.key)
	r.write("signer.pub", testkit.Read(t, r.key+".pub"))
	r.copy("features/*/*.feature", "features")
	r.copy("examples/*.profile.yaml", "profiles")
	for i, tr := range trials() {
		r.try(tr, i == 0)
	}

	release := filepath.Join("testdata", strings.TrimSpace(output(t, tree, "git", "rev-parse", "--short=7", "HEAD")))
	testkit.Must(t, os.Mkdir(release, 0o755)) // a release is never recorded again
	testkit.Must(t, os.WriteFile(filepath.Join(release, surfaceFile), []byte(strings.Join(surface(t, tree, r.mmspec), "\n")+"\n"), 0o644))
	file, err := os.Create(filepath.Join(release, storedFile))
	testkit.Must(t, err)
	archive := zip.NewWriter(file)
	testkit.Must(t, errors.Join(archive.AddFS(os.DirFS(r.dir)), archive.Close(), file.Close()))
}

// output runs a program that must succeed or, as mmspec does on a failed row, exit with 1.
func output(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Stderr = dir, os.Stderr
	out, err := cmd.Output()
	if err != nil && cmd.ProcessState.ExitCode() != reports.ExitFailed {
		t.Fatalf("%s: %v\n%s", cmd, err, out)
	}
	return string(out)
}

type recorder struct {
	t                      *testing.T
	tree, binary, dir, key string
}

func (r recorder) mmspec(args ...string) string { return output(r.t, r.dir, r.binary, args...) }

func (r recorder) write(name, text string) {
	path := filepath.Join(r.dir, name)
	testkit.Must(r.t, os.MkdirAll(filepath.Dir(path), 0o755))
	testkit.Must(r.t, os.WriteFile(path, []byte(text), 0o600))
}

func (r recorder) copy(pattern, folder string) {
	for _, path := range glob(r.t, r.tree, pattern) {
		r.write(filepath.Join(folder, filepath.Base(filepath.Dir(path))+"-"+filepath.Base(path)), testkit.Read(r.t, path))
	}
}

func (r recorder) try(tr trial, signed bool) {
	dir := filepath.Join("trials", tr.Role)
	profile, out := filepath.Join(dir, "profile.yaml"), filepath.Join(dir, "out")
	example := testkit.Read(r.t, filepath.Join(r.tree, "examples", tr.Role+".profile.yaml"))
	r.write(profile, strings.Replace(example, "capabilities: [", "capabilities: ["+tr.declares, 1))
	r.serve(tr.Role, "--profile", profile, "--mutant", tr.Mutant)
	args := append(tr.args(dir), "--update-baseline", "--update-snapshots", "--out", out)
	if signed {
		args = append(args, "--sign", r.key)
	}
	r.mmspec(args...)
	for _, name := range []string{"evidence", "report.html", "junit.xml", "summary.md"} { // nothing reads them again
		testkit.Must(r.t, os.RemoveAll(filepath.Join(r.dir, out, name)))
	}

	checked := r.t.TempDir()
	r.mmspec("check", "--profile", profile, filepath.Join(out, "trace.pcapng"), "--out", checked)
	tr.Checked = map[string]reports.Verdict{}
	for _, q := range testkit.Results(r.t, checked).Requirements {
		if q.Checks > 0 {
			tr.Checked[q.ID] = q.Verdict
		}
	}
	text, err := json.MarshalIndent(tr, "", " ")
	testkit.Must(r.t, err)
	r.write(filepath.Join(dir, "trial.json"), string(text))
}

// serve runs the release's simulator until the test ends.
func (r recorder) serve(args ...string) {
	cmd := exec.CommandContext(r.t.Context(), r.binary, append([]string{"serve"}, args...)...)
	cmd.Dir, cmd.Stderr = r.dir, os.Stderr
	stdout, err := cmd.StdoutPipe()
	testkit.Must(r.t, err)
	testkit.Must(r.t, cmd.Start())
	r.t.Cleanup(func() { _ = cmd.Wait() }) // the end of the test has killed it
	if !testkit.AwaitLine(stdout, "# Serving") {
		r.t.Fatalf("%s has ended", cmd)
	}
}
