// Command mmspec tests an MMS product against the specs, clause by clause.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/mmspec/mmspec/internal/cli"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program without cleaning up
	streams := cli.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}
	os.Exit(cli.Guarded(os.Stderr, func() int { return cli.Main(ctx, os.Args[1:], streams) }))
}
