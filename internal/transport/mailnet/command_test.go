//go:build unix

package mailnet_test

import (
	"path/filepath"
	"testing"

	"github.com/mmspec/mmspec/internal/support/process"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
)

func TestAnAddressFromTheSUTStaysTextInACommand(t *testing.T) {
	const address = "$(echo a)`echo b`\"; echo 'c *@d"
	var command process.Command
	testkit.Must(t, command.UnmarshalText([]byte(`printf '%s\n' "$@" > arguments`)))
	dir := t.TempDir()
	testkit.Must(t, mailnet.ByCommand(mailnet.Config{}, command, dir)(t.Context(), trace.Envelope{From: address, To: []string{address}}, []byte(hello)))
	if got := testkit.Read(t, filepath.Join(dir, "arguments")); got != "-f\n"+address+"\n--\n"+address+"\n" {
		t.Errorf("the command got %q", got)
	}
}
