package mms

import (
	"slices"
	"testing"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// breach returns a faultless PDU that exercises the rule, and an edit that breaks only that rule.
func breach(t *testing.T, r Rule) (*PDU, func(*PDU)) {
	t.Helper()
	typ := r.Type
	if typ == 0 {
		typ = SendReq
	}
	remove := func(f Field) func(*PDU) { return func(p *PDU) { p.Remove(f.String()) } }
	switch r.Kind {
	case KindValue:
		return sample(t, typ, r.Field), rawEdit(t, r.Field, badValue(r.Field))
	case KindMandatory:
		return sample(t, typ), remove(r.Field)
	case KindForeignHeader:
		return sample(t, typ), setEdit(sampleHeader(t, typ, r.Field))
	case KindNoBody:
		return sample(t, typ), func(p *PDU) { p.SetBody(wsp.Type("text/plain"), []byte("hi")) }
	case KindRecipient:
		return sample(t, typ), remove(Field(To))
	case KindAcceptedID, KindRetrievedID:
		return sample(t, typ), remove(Field(MessageID))
	case KindReplyCharging:
		return sample(t, typ, Field(ReplyCharging), Field(ReplyChargingDeadline)), remove(Field(ReplyCharging))
	case KindInsertAddress:
		return sample(t, typ, Field(From)), setEdit(From.Of(InsertAddress()))
	case KindRelativeExpiry:
		return sample(t, typ), setEdit(Expiry.Of(Time{Absolute: true, Seconds: 1e9}))
	case KindAutoReport:
		p := sample(t, typ)
		p.Set(MessageClass.Of(ClassAuto), DeliveryReport.Of(false))
		return p, setEdit(ReadReport.Of(true))
	case KindBodyPresent:
		return sample(t, typ), func(p *PDU) { p.Body = nil }
	case KindStatusBody:
		return sample(t, typ, Field(RetrieveStatus)), func(p *PDU) { p.Body = nil }
	case KindCounted:
		return sample(t, DeleteConf), setEdit(ResponseStatus.Of(ResponseOK))
	case KindTypeVersion:
		return sample(t, CancelReq), setEdit(MMSVersion.Of(V12))
	}
	p := sample(t, typ, Field(Subject), Field(MessageID), Field(ContentLocation), Field(Date))
	p.Add(Application("X-Note", "a"))
	if edit := headerBreach(t, r.Kind); edit != nil {
		return p, edit
	}
	return p, bodyBreach(t, r.Kind)
}

func setEdit(h Header) func(*PDU) { return func(p *PDU) { p.Set(h) } }

func rawEdit(t *testing.T, f Field, value string) func(*PDU) {
	t.Helper()
	return setEdit(RawHeader(f.String(), octets(t, value)))
}

func badValue(f Field) string {
	switch f.info().grammar {
	case enumForm, yesNoForm, classForm, attributeForm:
		return "fe"
	case versionForm:
		return "82"
	case integerForm:
		return "'seven' 00"
	case senderForm, timeForm, quantityForm:
		return "03 85 01 01"
	case contentTypeForm:
		return "03 b3 8a 'x'"
	}
	return "85"
}

func headerBreach(t *testing.T, kind Kind) func(*PDU) {
	t.Helper()
	move := func(from, to int) func(*PDU) {
		return func(p *PDU) {
			h := p.Headers[from]
			p.Headers = slices.Insert(slices.Delete(p.Headers, from, from+1), to, h)
		}
	}
	return map[Kind]func(*PDU){
		KindTruncated:         func(p *PDU) { p.Headers, p.Body = p.Headers[:3], octets(t, "89 18 80 '+1555'") },
		KindValueLength:       rawEdit(t, Field(From), "05 80 'a@b.test' 00"),
		KindHeaderName:        func(p *PDU) { p.Add(RawHeader("\x05", nil)) },
		KindUnassignedHeader:  setEdit(RawHeader("0xC5", []byte{0x80})),
		KindApplicationHeader: setEdit(Application("X Note", "a")),
		KindTypeFirst:         move(0, 2),
		KindTransactionSecond: move(1, 3),
		KindVersionNext:       move(2, 3),
		KindContentTypeLast:   func(p *PDU) { move(3, len(p.Headers)-1)(p) },
		KindRepeated:          func(p *PDU) { p.Add(Subject.Of("again")) },
		wsp.KindTextQuote:     rawEdit(t, Field(Subject), "7f 'a' 00"),
		wsp.KindFramedQuote:   rawEdit(t, Field(Subject), "04 ea c3 a9 00"),
		wsp.KindTextControl:   rawEdit(t, Field(Subject), "'a' 07 'b' 00"),
		wsp.KindLongMinimal:   rawEdit(t, Field(Date), "05 00 3b 9a ca 00"),
		wsp.KindCharsetAny:    rawEdit(t, Field(Subject), "03 80 'a' 00"),
		KindCharsetNumber:     rawEdit(t, Field(Subject), "05 02 ff ff 'a' 00"),
		KindCharsetText:       rawEdit(t, Field(Subject), "04 ea 'a' e9 00"),
		KindCharsetDeclared:   rawEdit(t, Field(Subject), "7f c3 a9 00"),
		KindAddress:           setEdit(To.Of("+1 555/TYPE=PLMN")),
		KindAddressType:       setEdit(To.Of("bob/TYPE=PLMN")),
		KindMessageIDForm:     setEdit(MessageID.Of("<a@b>")),
		KindLocationURI:       setEdit(ContentLocation.Of("/1")),
	}[kind]
}

func bodyBreach(t *testing.T, kind Kind) func(*PDU) {
	t.Helper()
	mixed := func(body string) func(*PDU) {
		return func(p *PDU) { p.SetBody(wsp.Type(wsp.MediaMixed), octets(t, body)) }
	}
	related := func(params string) func(*PDU) {
		media, err := wsp.ParseContentType(wsp.MediaRelated + params)
		if err != nil {
			t.Fatal(err)
		}
		return setEdit(ContentType.Of(media))
	}
	return map[Kind]func(*PDU){
		wsp.KindPartLength:      func(p *PDU) { p.Body = p.Body[:len(p.Body)-1] },
		wsp.KindPartCount:       func(p *PDU) { p.Body[0]++ },
		wsp.KindPartCountZero:   func(p *PDU) { p.Body[0] = 0 },
		wsp.KindPartContentType: mixed("01 02 02 05 83 'hi'"),
		wsp.KindPartHeaders:     mixed("01 03 02 83 8e 'a' 'hi'"),
		wsp.KindPartContentID:   mixed("01 05 02 83 c0 22 'a' 00 'hi'"),
		wsp.KindPartText:        mixed("01 04 01 03 83 81 ea e9"),
		wsp.KindRelatedType:     related("; start=<s>"),
		wsp.KindRelatedStart:    related("; type=application/smil; start=<x>"),
		wsp.KindRelatedRoot:     related("; type=text/plain; start=<s>"),
	}[kind]
}

func TestEveryRuleCanBeMetAndBrokenAlone(t *testing.T) {
	for _, rule := range Rules() {
		if rule.Source() == DecoderLimit {
			continue
		}
		t.Run(rule.ID(), func(t *testing.T) {
			p, edit := breach(t, rule)
			_, checks := Decode(p.Encode())
			expectProblems(t, checks)
			if !slices.ContainsFunc(checks, func(c Check) bool { return c.Rule == rule }) {
				t.Error("the faultless PDU did not exercise the rule")
			}
			edit(p)
			_, checks = Decode(p.Encode())
			expectProblems(t, checks, rule.ID())
		})
	}
}

func TestRulesAreDistinctAndDescribed(t *testing.T) {
	seen := map[string]bool{}
	sources := map[Source]int{}
	for _, r := range Rules() {
		if seen[r.ID()] || r.Source() == 0 || r.Summary() == "" {
			t.Errorf("%s: repeated %v, source %v, summary %q", r.ID(), seen[r.ID()], r.Source(), r.Summary())
		}
		seen[r.ID()] = true
		sources[r.Source()]++
	}
	t.Log(len(seen), sources)
}

func TestFaultInHeaderKnownFromPracticeWeighsNoMore(t *testing.T) {
	p := sample(t, SendReq)
	p.Set(RawHeader("X-Mms-Applic-ID", octets(t, "7f 'a' 00")))
	_, checks := Decode(p.Encode())
	expectProblems(t, checks, "value/X-Mms-Applic-ID")
	if got := checks.Problems()[0].Source(); got != Practice {
		t.Errorf("source: got %v, want practice", got)
	}
}

func TestRuleWithNothingToLookAtHasNoCheck(t *testing.T) {
	p := sample(t, SendConf)
	p.Set(ResponseStatus.Of(ResponsePermanentFailure))
	p.Remove("Message-ID")
	_, checks := Decode(p.Encode())
	for _, c := range checks {
		switch c.Kind {
		case KindAcceptedID, KindAddress, KindValueLength, KindContentTypeLast, KindCharsetText, wsp.KindPartCount:
			t.Errorf("unexpected check %v", c)
		}
	}
}
