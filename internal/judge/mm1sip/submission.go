package mm1sip

import (
	"net/url"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

const onePDUPart = "one part has the type " + mms.MediaType

// submissionRules are those on the UA's submit MESSAGE: 3.2.3 and 3.2.3.1.1.
func submissionRules() []flowRule {
	return rules.When(inMessage(mms.SendReq),
		rules.New("MM1SIP-3.2.3-1", "a MESSAGE that holds the content is within the size limit of RFC 3428", withinLimit),
		rules.New("MM1SIP-3.2.3.1.1-2", "its body is a well-formed multipart/related", wellFormedRelated),
		rules.New("MM1SIP-3.2.3.1.1-3", "its body has two parts", twoParts),
		rules.New("MM1SIP-3.2.3.1.1-4", onePDUPart, typedPDU),
		rules.New("MM1SIP-3.2.3.1.1-5", "that part is a valid m-send-req", validPDU),
		rules.New("MM1SIP-3.2.3.1.1-6", "content in the other part has its true Content-Type", ifInline(holdsWish)),
		rules.New("MM1SIP-3.2.3.1.1-7", "a reference in the other part has the type message/external-body", ifReference(externalBody)),
		rules.New("MM1SIP-3.2.3.1.1-8", "a reference gives the URI of the upload", ifReference(refersToUpload)),
		rules.New("MM1SIP-3.2.3.2-1", "an upload has come before a submission that refers to one", ifReference(followsUpload)))
}

// holdsWish compares the event's content with what the user asked to send.
func holdsWish(e *flow.Event) result {
	var want *payload.Content
	if wish, found := e.Wish(hook.Submit); found {
		content := wish.Content()
		want = &content
	}
	return holdsContent(want, e.Content)
}

// lastUpload returns the PUT since the user last asked to submit, or nil.
func lastUpload(e *flow.Event) *flow.Event {
	last := e.Last(func(c *flow.Event) bool {
		return c.IsHTTP("PUT") || c.Hook().Action == hook.Submit && c.Kind == trace.HookCalled
	})
	if last.IsHTTP("PUT") {
		return last
	}
	return nil
}

func refersToUpload(e *flow.Event) result {
	url, _ := e.Payload.Reference()
	if put := lastUpload(e); url != "" && put != nil && !put.IsFor(url) {
		return rules.Wrong(typeOf(e, *e.Payload.Content)).Breach("the URI %s, but the upload went to %s", url, put.HTTP.Target)
	}
	return e.Partly(givesURL(e))
}

func followsUpload(e *flow.Event) result {
	if _, asked := e.Wish(hook.Submit); !asked {
		return result{}
	}
	put := lastUpload(e)
	if put == nil {
		return rules.NoMessage("PUT").Breach("a submission that refers to content, and no PUT before it")
	}
	return rules.OutOfOrder().Unless(e.Last(func(r *flow.Event) bool { return r.Request == put }) != nil, "a submission before the PUT had been answered")
}

// uploadRules are those on the HTTP PUT: 3.2.3.2.1.
func uploadRules() []flowRule {
	offers := func(e *flow.Event) bool { return uploadURIOf(e) != "" }
	return slices.Concat(
		rules.When(func(e *flow.Event) bool { return e.IsHTTP("PUT") },
			rules.New("MM1SIP-3.2.3.2.1.1-1", "its upload is an HTTP/1.1 PUT to a URI from Call-Info", aimsAtCallInfo),
			rules.New("MM1SIP-3.2.1.1.6-5", "its upload goes to the URI of the latest Call-Info", aimsAtLatest),
			rules.New("MM1SIP-3.2.3.2.1.1-2", "the body of the PUT is the content", func(e *flow.Event) result {
				if wish, found := e.Wish(hook.Submit); found {
					content := wish.Content()
					return flow.Carries(&content, e.Content)
				}
				return result{}
			})),
		rules.When(offers,
			rules.New("MM1SIP-3.2.3.2.1-2", "its Call-Info holds an https URI", func(e *flow.Event) result {
				return rules.Wrong(e.SIP.Field("Call-Info")).Unless(strings.HasPrefix(strings.ToLower(uploadURIOf(e)), "https:"), "Call-Info: %s", e.SIP.Get("Call-Info"))
			})),
		rules.When(func(e *flow.Event) bool { return e.Request.IsHTTP("PUT") && e.Status() != 0 },
			rules.New("MM1SIP-3.2.3.2.1.2-1", "it answers the PUT with 200, 201 or 204", takesUpload)))
}

// uploadURIOf returns the URI that a MESSAGE from the relay gives for uploads, or "".
func uploadURIOf(e *flow.Event) string {
	if e.SIP == nil || e.ToRelay || e.SIP.Method != sip.MESSAGE {
		return ""
	}
	for _, info := range e.SIP.Addresses("Call-Info") {
		if strings.EqualFold(info.Params.Get("purpose"), "ci-uri") {
			return info.URI.String()
		}
	}
	return ""
}

// aimsAt also accepts a URI below the given one, which may be a collection.
func aimsAt(put *flow.Event, uri string) bool {
	want, wantErr := url.Parse(uri)
	got, gotErr := url.Parse(put.HTTP.Target)
	return uri != "" && wantErr == nil && gotErr == nil && (put.IsFor(uri) || strings.HasPrefix(got.Path, strings.TrimSuffix(want.Path, "/")+"/"))
}

func aimsAtCallInfo(e *flow.Event) result {
	latest := e.Last(func(m *flow.Event) bool { return uploadURIOf(m) != "" })
	aimed := e.Last(func(m *flow.Event) bool { return aimsAt(e, uploadURIOf(m)) })
	switch {
	case e.HTTP.Version != httpmsg.Version:
		return rules.Wrong(e.StartField()).Breach("%s", e.Name())
	case latest == nil:
		return result{}
	case aimed == nil:
		return rules.Wrong(e.StartField()).Due(uploadURIOf(latest)).Breach("%s, where Call-Info gave %s", e.Name(), uploadURIOf(latest))
	case !e.IsFor(uploadURIOf(aimed)):
		return rules.Note("the upload goes to a URI below that of Call-Info")
	}
	return rules.OK()
}

// aimsAtLatest has something to judge only once there has been a choice.
func aimsAtLatest(e *flow.Event) result {
	latest := e.Last(func(m *flow.Event) bool { return uploadURIOf(m) != "" })
	if latest == nil || e.Last(func(r *flow.Event) bool { return r.Request == latest }) == nil {
		return result{}
	}
	older := func(m *flow.Event) bool { return uploadURIOf(m) != "" && uploadURIOf(m) != uploadURIOf(latest) }
	switch {
	case e.Last(older) == nil:
		return result{}
	case aimsAt(e, uploadURIOf(latest)):
		return rules.OK()
	case e.Last(func(m *flow.Event) bool { return older(m) && aimsAt(e, uploadURIOf(m)) }) == nil:
		return rules.Unclear("the upload went to none of the URIs").Because("MM1SIP-3.2.3.2.1.1-1")
	}
	return rules.Wrong(e.StartField()).Due(uploadURIOf(latest)).Breach("%s, an earlier URI than %s", e.Name(), uploadURIOf(latest))
}

func takesUpload(e *flow.Event) result {
	switch e.Status() {
	case 200:
		return rules.OK()
	case 201, 204:
		return rules.Note("an upload is answered with %d, as HTTP/1.1 provides", e.Status())
	case 401, 407, 413:
		return rules.Unclear("%s, which is the relay's policy and no fault of form", e.Name())
	}
	return rules.Wrong(e.StartField()).Breach("%s", e.Name())
}
