package cli

import (
	"fmt"
	"io"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/transport/bubble"
	"github.com/mmspec/mmspec/reports"
)

// Guarded returns the exit code of a command. Go's own code for a panic is that for bad input, which would blame the user.
func Guarded(errs io.Writer, command func() int) (code int) {
	if err := bubble.Guard(func() { code = command() }); err != nil {
		fmt.Fprintln(errs, rules.OwnFault(err).Found)
		return reports.ExitUnjudged
	}
	return code
}
