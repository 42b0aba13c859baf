package mms

import (
	"fmt"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

func (c pduChecker) checkBody() {
	size := len(c.pdu.Body)
	if c.typ.assigned() && !c.typ.hasBody() {
		c.record(c.rule(KindNoBody), "", c.bodyStart, size == 0, fmt.Sprintf("a body of %d octets follows the headers", size))
		return
	}
	t, ok := ContentType.Get(c.p)
	if !ok {
		return
	}
	if size > 0 || !c.DetachedBody {
		c.checkBodyPresent(t, size > 0)
	}
	if size == 0 {
		return
	}
	// Only a multipart shows where it begins: other content could start with anything.
	next := c.p.index(Field(ContentType)) + 1
	if next < len(c.p.Headers) {
		c.at(Rule{Kind: KindContentTypeLast}, Field(ContentType), false, c.p.Headers[next].Name()+" follows it")
	} else if t.IsMultipart() && wsp.IsMultipartAt(c.data, c.bodyStart) {
		c.at(Rule{Kind: KindContentTypeLast}, Field(ContentType), true, "")
	}
	_, checks := wsp.DecodeBody(t, c.data, c.bodyStart)
	for _, check := range checks {
		c.checks = append(c.checks, Check{Rule{Kind: check.Kind}, check.Header, check.Problem})
	}
}

func (c pduChecker) checkBodyPresent(t wsp.ContentType, present bool) {
	const problem = "nothing follows the headers"
	if c.typ == RetrieveConf && c.p.Has(Field(RetrieveStatus)) {
		c.record(c.rule(KindStatusBody), "", c.bodyStart, present, problem)
		if !present {
			return
		}
	}
	// Empty text is still a body, but even an empty multipart has its count.
	if (c.typ == SendReq || c.typ == RetrieveConf || c.typ == MboxUploadReq) && (present || t.IsMultipart()) {
		c.record(c.rule(KindBodyPresent), "", c.bodyStart, present, problem)
	}
}
