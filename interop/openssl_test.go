//go:build interop

package interop

import (
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
)

func TestOpenSSLMakesOurKeysAndChecksOurSignatures(t *testing.T) {
	t.Parallel()
	need(t, "openssl", "openssl")
	openssl := func(args ...string) error { return exec.CommandContext(t.Context(), "openssl", args...).Run() }
	theirs, ours := filepath.Join(t.TempDir(), "theirs"), filepath.Join(t.TempDir(), "ours")
	testkit.Must(t, openssl("genpkey", "-algorithm", "ed25519", "-out", theirs))
	testkit.Must(t, openssl("pkey", "-in", theirs, "-pubout", "-out", theirs+".pub"))
	testkit.Main(t, "keygen", ours)
	for key, other := range map[string]string{theirs: ours, ours: theirs} {
		dir := filepath.Join(testkit.Main(t, "run", "--only", "register-accepted", "--sign", key).Dir, "bundle")
		if run := testkit.Main(t, "verify", dir, "--key", key+".pub"); run.Code != 0 {
			t.Errorf("exit %d: %s", run.Code, run.Stderr)
		}
		check := func(key string) error {
			return openssl("pkeyutl", "-verify", "-pubin", "-inkey", key+".pub", "-rawin", "-in", dir+"/manifest.json", "-sigfile", dir+"/manifest.sig")
		}
		if right, wrong := check(key), check(other); right != nil || wrong == nil {
			t.Errorf("with the signer's key: %v; with another: %v", right, wrong)
		}
	}
}
