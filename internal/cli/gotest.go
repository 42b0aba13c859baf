package cli

import (
	"context"
	"os"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/reports"
)

// Test makes "go test" a way in.
//
// Only by starting a subtest can one learn whether -run selects it. So each pauses at once, the run takes place
// as it does in "mmspec run", and the subtests then give its verdicts.
func Test(t *testing.T, paths []string) {
	t.Helper()
	kit, err := runner.Load()
	if err != nil {
		t.Fatal(err)
	}
	request := requestFromEnvironment(paths)
	request.Given = kit.Suite
	if len(paths) > 0 {
		if request.Given, err = kit.ReadAmongOthers(paths); err != nil {
			t.Fatal(err)
		}
	}
	if err := request.load(); err != nil {
		t.Fatal(err)
	}
	request.Chosen = map[*suite.Scenario]bool{}
	accounts := map[*suite.Scenario]runner.Account{}
	for _, sc := range request.Given.Scenarios {
		t.Run(sc.ID, func(t *testing.T) {
			request.Chosen[sc] = true
			accounts[sc] = runner.Account{Excuse: "the run did not start"}
			t.Parallel()
			tell(t, sc, accounts[sc])
		})
	}

	ctx, cancel := beforeDeadline(t)
	defer cancel()
	a := &app{Streams: Streams{In: os.Stdin, Out: t.Output(), Err: t.Output()}}
	run, err := a.open(ctx, kit, request)
	if err != nil {
		t.Fatal(err)
	}
	run.Drive()
	err = a.conclude(run, request, &reports.Console{Out: a.Out})
	for _, sc := range request.Given.Scenarios {
		accounts[sc] = run.AccountOf(sc)
	}
	if err != nil {
		t.Error(err)
	}
	if a.code != reports.ExitOK {
		t.Errorf("\"mmspec run\" would exit with %d; the summary above says why", a.code)
	}
}

func tell(t *testing.T, sc *suite.Scenario, account runner.Account) {
	t.Helper()
	switch step := sc.Steps[account.Step]; {
	case account.Failure != nil:
		t.Errorf("%s:%d: %s %s\n%v", sc.File, sc.Line, step.Keyword, step.Text, account.Failure)
	case account.Excuse != "":
		t.Skip(account.Excuse)
	}
}

// beforeDeadline interrupts the run while there is time to stop the product and write the reports. At the deadline
// of -timeout, the testing package ends the process.
func beforeDeadline(t *testing.T) (context.Context, context.CancelFunc) {
	t.Helper()
	deadline, ok := t.Deadline()
	if !ok {
		return context.WithCancel(t.Context())
	}
	const mostSpared = 30 * time.Second
	return context.WithDeadline(t.Context(), deadline.Add(-min(time.Until(deadline)/4, mostSpared)))
}
