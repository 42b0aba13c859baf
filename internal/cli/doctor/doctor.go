// Package doctor checks a profile against the product that it describes, and says how to mend what does not work.
package doctor

import (
	"cmp"
	"context"
	"errors"
	"syscall"
	"time"

	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/reports"
)

// A State is how a check came out.
type State string

// The states. What is skipped lacks a hook or a key, or rests on a check that has a problem.
const (
	OK      State = "ok"
	Problem State = "problem"
	Skipped State = "skipped"
)

// A Check is one thing that was tried.
type Check struct {
	State State
	What  string
	Found string // unless it is OK
	Mend  string // for a problem
}

// Examine tries the product. An error is one of mmspec's own.
func Examine(ctx context.Context, kit *runner.Kit, p *profile.Profile, terminal runner.Terminal) ([]Check, error) {
	checks, all := ownCertificate(p, time.Now()), kit.Protocols.Probes(p)
	options, err := kit.OptionsFor(suite.File{Name: "doctor", Text: feature(p.Role, all)})
	if err != nil {
		return nil, err
	}
	options.Profile, options.Jobs = p, 1
	listens := Check{State: OK, What: "mmspec listens on the addresses under peers"}
	run, err := kit.Open(ctx, options, terminal)
	if err != nil {
		return append(checks, Check{Problem, listens.What, err.Error(), listenAdvice(err)}), nil
	}
	answers := Check{State: OK, What: "The " + p.Role.Title() + " shows a sign of life"}
	if lost := run.Unreachable(); lost != nil {
		answers = Check{Problem, answers.What, trace.Printable(lost.Error()), "Start the product, or mend its address under sut, sut.start or hooks."}
	} else {
		run.Drive()
	}
	results, stopErr := run.Finish()
	checks = append(checks, listens, answers)
	if answers.State == OK {
		checks = append(checks, outcomes(all, results)...)
	}
	checks = append(checks, fromTraffic(p, run.Records())...)
	if stopErr != nil {
		checks = append(checks, Check{Problem, "The product is stopped", stopErr.Error(), "Mend sut.stop."})
	}
	return checks, nil
}

func listenAdvice(err error) string {
	switch {
	case errors.Is(err, syscall.EADDRINUSE):
		return "Stop what holds that port, or choose another and tell the product."
	case errors.Is(err, syscall.EADDRNOTAVAIL):
		return "A peer's address must be this machine's. Put the one that the product sees under advertise."
	case errors.Is(err, syscall.EACCES):
		return "Choose a port above 1023."
	}
	return "Mend the key that is named."
}

func outcomes(probes []plug.Probe, results *reports.Results) []Check {
	var checks []Check
	troubled := false
	for i, p := range probes {
		s := results.Scenarios[i] // the given scenarios come first
		check := Check{What: p.What, Found: s.Reason}
		switch {
		case s.Verdict == reports.Pass || s.Verdict == reports.Warn:
			check = Check{State: OK, What: p.What}
		case s.Verdict == reports.Fail, s.Verdict == reports.Inconclusive && !troubled:
			check.State, check.Mend, troubled = Problem, p.Mend, true
		default:
			check.State, check.Found = Skipped, cmp.Or(s.Reason, string(s.Verdict))
		}
		checks = append(checks, check)
	}
	return checks
}
