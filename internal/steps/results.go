package steps

import (
	"errors"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
)

// Given turns the result of something that a step needs, but does not judge, into a reason to stop.
func Given(r rules.Result, cause string) rules.Result {
	if r.Outcome == rules.Broken {
		r.Outcome = rules.Unknown
	}
	if r.Holds() {
		return result{}
	}
	return r.Because(cause)
}

// InTurn runs parts of a step until one does not hold.
func InTurn(parts ...func() rules.Result) rules.Result {
	var r result
	for _, part := range parts {
		r = part()
		if !r.Holds() {
			break
		}
	}
	return r
}

// ShownBy makes an event the evidence of a result.
func ShownBy[E Event](e E, r rules.Result) rules.Result {
	r.Record = e.Number()
	return r
}

// SkipIfLacking turns a request that the profile did not allow into the reason why the scenario is not run.
func (c Call) SkipIfLacking() rules.Result {
	if lack, lacking := errors.AsType[*lab.LackError](c.Problem); lacking {
		return rules.Skip("%v", lack)
	}
	return result{}
}

// Trouble turns what kept a simulated peer from acting, if anything, into a reason to stop.
func Trouble(err error) rules.Result {
	switch _, lacking := errors.AsType[*lab.LackError](err); {
	case lacking:
		return rules.Skip("%v", err)
	case err != nil:
		return rules.Unclear("%v", err)
	}
	return result{}
}
