package mm7

import (
	"net/http"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/digest"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

// envelopeRules judge the SOAP of every message (12.8.1, 12.9).
func envelopeRules() []rule {
	return slices.Concat(
		both("MM7-12.8.1-1", "MM7-12.8.1-2", "its envelope is well-formed XML", form(mm7.KindXML)),
		both("MM7-12.8.1-3", "MM7-12.8.1-4", "its envelope has no DTD and no processing instruction", form(mm7.KindDTD)),
		both("MM7-12.8.1-5", "MM7-12.8.1-6", "its envelope is one of SOAP 1.1, with a header and then a body", form(mm7.KindEnvelope)),
		both("MM7-12.8.1-7", "MM7-12.8.1-8", "its SOAP body is an MM7 message, in a namespace of MM7", form(mm7.KindOperation)),
		both("MM7-12.8.1-9", "MM7-12.8.1-10", "its SOAP header has a TransactionID", func(e *event) result {
			if e.MM7 != nil && e.MM7.Transaction == "" && e.Request != nil && transactionOf(e.Request) == "" {
				return result{}
			}
			return form(mm7.KindTransaction)(e)
		}),
		both("MM7-12.8.1-13", "MM7-12.8.1-14", "its TransactionID has mustUnderstand set to 1", form(mm7.KindMustUnderstand)),
		both("MM7-12.8.1-15", "MM7-12.8.1-16", "its TransactionID has no actor", form(mm7.KindActor)),
		both("MM7-12.8.1-17", "MM7-12.8.1-18", "its envelope claims no encodingStyle", form(mm7.KindEncodingStyle)),
		both("MM7-12.8.1-19", "MM7-12.8.1-20", "its elements are in the namespace of their message", form(mm7.KindQualified)),
		both("MM7-12.9-1", "MM7-12.9-2", "it states its MM7Version", form(mm7.KindVersion)),
		both("MM7-12.9-3", "MM7-12.9-4", "its dates, booleans, tokens and addresses have their form", form(mm7.KindValue)),
		both("MM7-12.9-5", "MM7-12.9-6", "its elements come in the usual order", form(mm7.KindOrder)),
	)
}

// transactionOf returns the id of a request, unless a receiver may have given up before it.
func transactionOf(request *event) string {
	if request.MM7 == nil || isBroken(request.MM7) {
		return ""
	}
	return request.MM7.Transaction
}

func isBroken(m *mm7.Message) bool {
	_, hasDTD := m.Breach(mm7.KindDTD)
	return m.Unreadable || hasDTD
}

// httpRules judge the binding to HTTP (12.8.2 to 12.8.5).
func httpRules() []rule {
	return slices.Concat(
		both("MM7-12.8.2-3", "MM7-12.8.2-4", "a message with no attachment is text/xml", form(mm7.KindMediaType)),
		both("MM7-12.8.2-5", "MM7-12.8.2-6", "a message with an attachment is a well-formed multipart/related", form(mm7.KindMultipart)),
		both("MM7-12.8.2-7", "MM7-12.8.2-8", "the envelope is the first part, and start names it", form(mm7.KindStart)),
		both("MM7-12.8.2-9", "MM7-12.8.2-10", "the attachment has a type, and Content refers to its Content-ID", form(mm7.KindAttachment)),
		rules.When(func(e *event) bool { return e.IsCall() && e.HTTP != nil && e.MM7 != nil }, slices.Concat(
			both("MM7-12.8.2-1", "MM7-12.8.2-2", "the MM7 request is an HTTP POST", func(e *event) result {
				return rules.Wrong(e.StartField()).Due(http.MethodPost).Unless(e.HTTP.Method == http.MethodPost, "%s", e.HTTP.StartLine())
			}),
			both("MM7-12.8.4-1", "MM7-12.8.4-2", "its SOAPAction is the empty string", emptyAction),
			both("MM7-12.8.5-1", "MM7-12.8.5-2", "its Host header names the receiver", func(e *event) result {
				return rules.Malformed(e.HeaderField("Host")).Unless(e.HTTP.Get("Host") != "", "no Host header")
			}),
			both("MM7-12.8.3.1-7", "MM7-12.8.3.1-8", "any credentials in the MM7 request are right", rightCredentials))...),
		rules.When(isResponse, both("MM7-12.8.3.1-5", "MM7-12.8.3.1-6", "a 401 on MM7 has a challenge with a realm", challenges)...),
	)
}

func emptyAction(e *event) result {
	switch action := e.HTTP.Get("SOAPAction"); {
	case !e.HTTP.Has("SOAPAction"):
		return rules.Missing("SOAPAction").Breach("no SOAPAction header")
	case action == "":
		return rules.Wrong(e.HeaderField("SOAPAction")).Doubt("a SOAPAction header with no value, not with two quotes")
	default:
		return rules.Wrong(e.HeaderField("SOAPAction")).Unless(action == `""`, "SOAPAction: %s", action)
	}
}

func rightCredentials(e *event) result {
	if !e.HTTP.Has("Authorization") {
		return result{}
	}
	login := e.Profile.MM7.LoginOf(e.Profile.Role)
	isDigest, err := digest.VerifyHTTP(e.HTTP.Get("Authorization"), login.Username, login.Password.Value, e.HTTP.Method, e.HTTP.Target, e.HTTP.Body)
	if err != nil || !isDigest || e.Lacks(trace.Context) {
		return rules.Wrong(e.HeaderField("Authorization")).Unless(err == nil, "%v", err)
	}
	credentials, _ := digest.Parse(e.HTTP.Get("Authorization"))
	realm := credentials.Get("realm")
	return rules.Wrong(e.HeaderField("Authorization")).Unless(realm == e.Profile.Domain, "the realm %q, where the challenge has %q", realm, e.Profile.Domain)
}

func challenges(e *event) result {
	if e.Status() != http.StatusUnauthorized {
		return rules.NotUsed("there was no 401")
	}
	all := e.HTTP.All("WWW-Authenticate")
	for _, header := range all {
		_, rest, _ := strings.Cut(header, " ")
		// Another challenge may follow in the same header.
		directives, _ := digest.ParseInfo(rest)
		if _, hasRealm := directives.Find("realm"); hasRealm && (!digest.IsDigest(header) || directives.Get("nonce") != "") {
			return rules.OK()
		}
	}
	if len(all) == 0 {
		return rules.Missing("WWW-Authenticate").Breach("a 401 with no WWW-Authenticate")
	}
	return rules.Malformed(e.HeaderField("WWW-Authenticate")).Breach("WWW-Authenticate: %s", strings.Join(all, ", "))
}
