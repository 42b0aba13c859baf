// Package mmspec runs the MMS conformance suite from a product's own Go module, under godog's command or under "go test".
//
// Both forms take their set-up from the environment, and write the report files of "mmspec run":
//
//	MMSPEC_PROFILE    the file that describes the product; without it, the built-in simulators are tested
//	MMSPEC_OUT        the folder for the reports; the default is mmspec-out
//	MMSPEC_BASELINE   the file of known faults
//	MMSPEC_SNAPSHOTS  the folder of recorded wire messages
//	MMSPEC_SLOW       1 to also run the scenarios that wait for more than 5 s
//	MMSPEC_KEYLOG     1 to write the secrets of TLS beside the capture
package mmspec

import (
	"os"
	"testing"

	"github.com/cucumber/godog"

	"github.com/mmspec/mmspec/internal/cli"
)

// Godog gives "godog run" the steps of mmspec. Call it from a test file in the folder where godog is run:
//
//	func InitializeTestSuite(t *godog.TestSuiteContext) { mmspec.Godog(t) }
//
// It starts godog's runner once more, without the scenarios that do not apply, and exits when that has ended.
// So whatever must happen only once belongs in a BeforeSuite hook. Under "go test", use [Test].
func Godog(tests *godog.TestSuiteContext) {
	cli.Godog(tests, os.Args[1:], cli.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}, os.Exit)
}

// Test runs the scenarios in the given feature files and folders, or without any the embedded suite.
//
// Each scenario is a subtest that is named by its id, so -run selects among them. One that does not apply, or was not
// run, is skipped with the reason. The test fails whenever "mmspec run" would exit with other than 0.
func Test(t *testing.T, paths ...string) {
	t.Helper()
	cli.Test(t, paths)
}
