package cli

import (
	"cmp"
	"os"

	"github.com/mmspec/mmspec/internal/runner"
)

// requestFromEnvironment is the set-up under godog and "go test", which take no flags of ours.
func requestFromEnvironment(paths []string) runRequest {
	return runRequest{
		Options: runner.Options{
			Features: paths,
			Seed:     1,
			Slow:     os.Getenv("MMSPEC_SLOW") == "1",
			KeyLog:   os.Getenv("MMSPEC_KEYLOG") == "1",
		},
		profile:   os.Getenv("MMSPEC_PROFILE"),
		out:       cmp.Or(os.Getenv("MMSPEC_OUT"), defaultOut),
		baseline:  os.Getenv("MMSPEC_BASELINE"),
		snapshots: os.Getenv("MMSPEC_SNAPSHOTS"),
	}
}
