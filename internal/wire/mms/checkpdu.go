package mms

import (
	"fmt"
	"slices"
)

// pduChecker applies the rules that span headers, to those that can be trusted.
type pduChecker struct {
	*decoder
	p *PDU
}

func (d *decoder) checkPDU() {
	c := pduChecker{d, &PDU{Headers: d.pdu.Headers[:d.trusted]}}
	c.present(Rule{Kind: KindMandatory, Field: Field(MessageType)}, Field(MessageType))
	c.checkOrder()
	if c.p.Type().assigned() {
		for _, f := range d.typ.mandatory() {
			c.present(Rule{KindMandatory, d.typ, f}, f)
		}
		c.checkForeign()
		c.checkRepeats()
		c.checkVersion()
		c.checkConditions()
	}
	if !d.lost {
		c.checkBody()
	}
}

// certain reports whether these headers, if they were not seen, are sure to be absent.
func (c pduChecker) certain(fields ...Field) bool {
	return !c.lost && !slices.ContainsFunc(fields, func(f Field) bool { return slices.Contains(c.suspect, byte(f)) })
}

// at records a check on the first header f, or at the end of the headers when there is none.
func (c pduChecker) at(rule Rule, f Field, met bool, problem string) {
	offset := c.bodyStart
	if i := c.p.index(f); i >= 0 {
		offset = c.p.Headers[i].Offset
	}
	c.record(rule, f.String(), offset, met, problem)
}

// present checks that one of the fields is there.
func (c pduChecker) present(rule Rule, fields ...Field) {
	if i := slices.IndexFunc(fields, c.p.Has); i >= 0 {
		c.at(rule, fields[i], true, "")
		return
	}
	if !c.certain(fields...) {
		return
	}
	problem := "the header is missing"
	switch rule.Kind {
	case KindRecipient:
		problem = "there is no To, Cc or Bcc"
	case KindAcceptedID:
		problem += ", though the request was accepted"
	case KindRetrievedID:
		problem += ", though the PDU carries the message"
	case KindReplyCharging:
		problem += ", though limits for a reply are given"
	}
	c.at(rule, fields[0], false, problem)
}

// checkOrder stops at the first misplaced header, which shifts those after it.
func (c pduChecker) checkOrder() {
	kinds := []Kind{KindTypeFirst, KindTransactionSecond, KindVersionNext}
	leading := leadingFields()
	place := 0
	for i, f := range leading {
		at := c.p.index(f)
		if at < 0 {
			continue
		}
		if at != place {
			c.at(Rule{Kind: kinds[i]}, f, false, fmt.Sprintf("it is header %d and belongs in place %d", at+1, place+1))
			return
		}
		c.at(Rule{Kind: kinds[i]}, f, true, "")
		// A repeat is a fault of its own.
		for place < len(c.p.Headers) && slices.Contains(leading[:i+1], c.p.Headers[place].Field) {
			place++
		}
	}
}

func (c pduChecker) checkForeign() {
	for _, f := range c.typ.foreign() {
		if has := c.p.Has(f); has || c.certain(f) {
			c.at(Rule{KindForeignHeader, c.typ, f}, f, !has, "the header does not belong in "+c.typ.String())
		}
	}
}

func (c pduChecker) checkRepeats() {
	var seen [256]int
	repeated := false
	for _, h := range c.p.Headers {
		if seen[h.Field]++; seen[h.Field] == 2 && !c.typ.repeats(h.Field) {
			c.record(Rule{Kind: KindRepeated}, h.Name(), h.Offset, false, "the header appears more than once")
			repeated = true
		}
	}
	if !repeated && !c.lost {
		c.record(Rule{Kind: KindRepeated}, "", 0, true, "")
	}
}

func (c pduChecker) checkVersion() {
	switch v, ok := MMSVersion.Get(c.p); {
	case !ok || v.Major() == 0:
	case v >= c.typ.since():
		c.at(Rule{Kind: KindTypeVersion}, Field(MMSVersion), true, "")
	default:
		c.at(Rule{Kind: KindTypeVersion}, Field(MMSVersion), false, fmt.Sprintf("%s came with MMS %s, and the PDU states %s", c.typ, c.typ.since(), v))
	}
}

func (c pduChecker) rule(kind Kind) Rule { return Rule{Kind: kind, Type: c.typ} }

func (c pduChecker) checkConditions() {
	switch c.typ {
	case SendReq:
		c.present(c.rule(KindRecipient), Field(To), Field(Cc), Field(Bcc))
		c.checkAutoReport()
	case ForwardReq:
		c.present(c.rule(KindRecipient), Field(To), Field(Cc), Field(Bcc))
	case SendConf, ForwardConf:
		if status, _ := ResponseStatus.Get(c.p); status == ResponseOK {
			c.present(c.rule(KindAcceptedID), Field(MessageID))
		}
	case NotificationInd:
		if expiry, ok := Expiry.Get(c.p); ok {
			c.at(c.rule(KindRelativeExpiry), Field(Expiry), !expiry.Absolute, "the expiry is a date, not a delay")
		}
		c.checkSender()
		c.checkReplyCharging(Field(ReplyChargingDeadline), Field(ReplyChargingSize))
	case RetrieveConf:
		c.checkRetrievedID()
		c.checkSender()
		c.checkReplyCharging(Field(ReplyChargingDeadline))
	case ReadOrigInd:
		c.checkSender()
	}
}

func (c pduChecker) checkAutoReport() {
	if class, _ := MessageClass.Get(c.p); class != ClassAuto {
		return
	}
	for _, report := range []BoolKey{DeliveryReport, ReadReport} {
		if yes, _ := report.Get(c.p); yes {
			c.at(c.rule(KindAutoReport), Field(report), false, "a message of class Auto asks for a report")
			return
		}
	}
	if c.certain(Field(DeliveryReport), Field(ReadReport)) {
		c.at(c.rule(KindAutoReport), Field(MessageClass), true, "")
	}
}

// checkRetrievedID spares earlier versions: only the text of 1.3 is known to demand the id.
func (c pduChecker) checkRetrievedID() {
	status, _ := RetrieveStatus.Get(c.p)
	if c.version == V13 && (status == RetrieveOK || !c.p.Has(Field(RetrieveStatus))) {
		c.present(c.rule(KindRetrievedID), Field(MessageID))
	}
}

func (c pduChecker) checkSender() {
	if from, ok := From.Get(c.p); ok {
		c.at(c.rule(KindInsertAddress), Field(From), !from.Insert, "the insert-address token is for clients to send")
	}
}

func (c pduChecker) checkReplyCharging(limits ...Field) {
	if slices.ContainsFunc(limits, c.p.Has) {
		c.present(c.rule(KindReplyCharging), Field(ReplyCharging))
	}
}
