// This file is what "go tool godog run features/" builds its runner from.
package mmspec_test

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/cucumber/godog"

	"github.com/mmspec/mmspec/internal/cli"
)

func InitializeTestSuite(tests *godog.TestSuiteContext) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	cli.Godog(ctx, tests, os.Args[1:], cli.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}, os.Exit)
}
