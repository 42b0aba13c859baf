package mmspec_test

import (
	"testing"

	"github.com/cucumber/godog"

	"github.com/mmspec/mmspec"
)

// InitializeTestSuite is what "go tool godog run features/" builds its runner from.
func InitializeTestSuite(t *godog.TestSuiteContext) { mmspec.Godog(t) }

// Other tests run the whole suite, so one folder is enough here.
func TestTheBuiltInSUTConformsOnMM10(t *testing.T) {
	t.Setenv("MMSPEC_OUT", t.TempDir())
	t.Setenv("MMSPEC_PROFILE", "")
	mmspec.Test(t, "features/mm10")
}
