package mm7

import (
	"net/http"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

func isResponse(e *event) bool { return e.OnMM7() && !e.IsCall() }

// isTurnedAway reports whether the response is HTTP's own refusal of the client, whose body may be anything.
func isTurnedAway(e *event) bool {
	return e.Status() == http.StatusUnauthorized || e.Status() == http.StatusForbidden
}

// responseRules judge how a response reports its status (12.8.6).
func responseRules() []rule {
	return rules.When(isResponse, slices.Concat(
		both("MM7-12.8.1-11", "MM7-12.8.1-12", "the response repeats the TransactionID of its request", echoes),
		both("MM7-12.8.6-1", "MM7-12.8.6-2", "the response has a StatusCode of four digits", form(mm7.KindStatusCode)),
		both("MM7-12.8.6-3", "MM7-12.8.6-4", "the response has a StatusText", form(mm7.KindStatusText)),
		both("MM7-12.8.6-5", "MM7-12.8.6-6", "a SOAP fault has a faultcode and a faultstring, in no namespace", form(mm7.KindFault)),
		both("MM7-12.8.6-7", "MM7-12.8.6-8", "a SOAP fault has the status in its detail", detailed),
		both("MM7-12.8.6-9", "MM7-12.8.6-10", "a SOAP fault comes with HTTP 500", func(e *event) result {
			if e.MM7 == nil || e.MM7.Fault == nil || e.HTTP == nil || isTurnedAway(e) {
				return rules.NotUsed("there was no SOAP fault over HTTP")
			}
			return rules.Wrong(e.StartField()).Due("500").Unless(e.Status() == http.StatusInternalServerError, "a SOAP fault with HTTP %d", e.Status())
		}),
		both("MM7-12.8.6-13", "MM7-12.8.6-14", "a success is reported in a normal response, with HTTP 2xx", normalSuccess),
		both("MM7-12.8.6-15", "MM7-12.8.6-16", "the HTTP response holds the response of the request's type, or an error", answersInKind),
		both("MM7-12.8.6.1-1", "MM7-12.8.6.1-2", "its status code is in one of the four classes", func(e *event) result {
			if form(mm7.KindStatusCode)(e).Outcome != rules.Met {
				return result{}
			}
			return rules.Wrong(e.ElementField("StatusCode")).Unless(e.MM7.Status().HasClass(), "%s", describe(e.MM7, "StatusCode"))
		}),
	)...)
}

func echoes(e *event) result {
	if e.Request == nil || e.MM7 == nil || transactionOf(e.Request) == "" || isTurnedAway(e) {
		return result{}
	}
	switch want, got := transactionOf(e.Request), e.MM7.Transaction; {
	case got != "":
		return rules.Wrong(e.ElementField("TransactionID")).Due(want).Unless(got == want, "the TransactionID %s, for %s", got, want)
	case e.MM7.Unreadable:
		return Unreadable(e)
	case e.MM7.Fault == nil:
		return rules.Unclear("the response has no TransactionID").Because(map[catalog.Role]string{catalog.Relay: "MM7-12.8.1-9", catalog.VASP: "MM7-12.8.1-10"}[e.From.Role])
	case e.MM7.Body == nil:
		return rules.Malformed(e.ElementField("TransactionID")).Doubt("a SOAP fault with no TransactionID")
	}
	return rules.Malformed(e.ElementField("TransactionID")).Breach("%s and no TransactionID", e.Name())
}

// detailed spares a fault about what lies outside the SOAP body, which SOAP 1.1 gives no detail.
func detailed(e *event) result {
	r := form(mm7.KindDetail)(e)
	switch {
	case r.Outcome != rules.Broken:
	case isTurnedAway(e), e.Request != nil && e.Request.MM7 != nil && !isBroken(e.Request.MM7) && e.Request.MM7.Transaction == "":
		return result{}
	case e.Request == nil || transactionOf(e.Request) == "":
		r.Outcome = rules.Disputed
	}
	return r
}

func normalSuccess(e *event) result {
	switch {
	case !e.MM7.Succeeds():
		return result{}
	case e.MM7.IsError():
		return rules.Wrong(e.TypeField()).Breach("%s with %s", e.Name(), describe(e.MM7, "StatusCode"))
	}
	return rules.Wrong(e.StartField()).Unless(e.HTTP == nil || e.IsSuccess(), "%s with HTTP %d", describe(e.MM7, "StatusCode"), e.Status())
}

// answersInKind leaves a request of no known type to the rules of 12.6.
func answersInKind(e *event) result {
	if e.Request == nil || !e.Request.MM7.Type().IsRequest() || e.MM7 == nil && !e.IsSuccess() {
		return result{}
	}
	asked := e.Request.MM7.Type()
	switch got := e.MM7.Type(); {
	case e.MM7 == nil:
		return rules.Missing("body").Breach("%s with no body, for a %s", e.Name(), asked)
	case e.MM7.Unreadable:
		return Unreadable(e)
	case !got.IsResponse() && !got.IsRequest():
		return result{} // other rules say what it lacks
	case e.MM7.IsError():
		return rules.Wrong(e.TypeField()).Unless(got.IsFromRelay() == (e.From.Role == catalog.Relay), "%s, from the %s", e.Name(), e.From.Role.Title())
	default:
		return rules.Wrong(e.TypeField()).Due(string(asked.Response())).Unless(got == asked.Response(), "%s, for a %s", e.Name(), asked)
	}
}
