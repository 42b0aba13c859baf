package mms

import (
	"slices"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// Confirmation returns the type of the PDU that confirms a request, or zero for a PDU that is not confirmed.
func (v Type) Confirmation() Type {
	switch v {
	case SendReq, ForwardReq, MboxStoreReq, MboxViewReq, MboxUploadReq, MboxDeleteReq, DeleteReq, CancelReq:
		return v + 1
	}
	return 0
}

// Confirms reports whether PDUs of this type confirm a request.
func (v Type) Confirms() bool { return v != 0 && (v-1).Confirmation() == v }

// RaiseVersion makes the PDU state at least the version that its type and each of its headers came with.
func (p *PDU) RaiseVersion() *PDU {
	version, _ := MMSVersion.Get(p)
	version = max(version, p.Type().since())
	for _, h := range p.Headers {
		switch {
		case h.Field >= Field(RecommendedRetrievalMode):
			version = max(version, V13)
		case h.Field >= Field(Store):
			version = max(version, V12)
		}
	}
	p.Set(MMSVersion.Of(version))
	return p
}

// Enclosed returns the PDUs in the body of a view confirmation or an upload, whether bare or in a multipart.
func (p *PDU) Enclosed() []*PDU {
	var all []*PDU
	for _, part := range p.Parts() {
		if part.ContentType.Is(MediaType) {
			inner, _ := Decode(part.Data)
			all = append(all, inner)
		}
	}
	return all
}

// EnclosedFields returns where each PDU of Enclosed lies.
func (p *PDU) EnclosedFields() []fault.Field {
	var all []fault.Field
	for _, part := range p.Parts() {
		if part.ContentType.Is(MediaType) {
			all = append(all, part.DataField())
		}
	}
	return all
}

// Enclose makes the body a multipart of the PDUs.
func (p *PDU) Enclose(all ...*PDU) {
	var parts []wsp.Part
	for _, inner := range all {
		parts = append(parts, wsp.Part{ContentType: wsp.Type(MediaType), Data: inner.Encode()})
	}
	p.SetParts(wsp.Type(wsp.MediaMixed), parts...)
}

// A Failure is what a delete confirmation says of something that was not deleted.
type Failure struct {
	Status    ResponseCode
	Locations []string // none if the confirmation does not say what the status is about
}

// Failures returns each error status of a delete confirmation, with the locations that have its count.
func (p *PDU) Failures() []Failure {
	var all []Failure
	for _, h := range p.Headers {
		status, isStatus := uncounted(h.Value).(ResponseCode)
		if !isStatus || status == ResponseOK {
			continue
		}
		own, _ := h.Value.(Counted)
		alike := slices.DeleteFunc(slices.Clone(p.Headers), func(other Header) bool {
			counted, _ := other.Value.(Counted)
			return counted.Count != own.Count
		})
		all = append(all, Failure{status, ContentLocation.All(&PDU{Headers: alike})})
	}
	return all
}

// Keywords returns the keywords of the PDU's X-Mms-MM-Flags that have one of the actions.
func (p *PDU) Keywords(actions ...FlagAction) []string {
	var keywords []string
	for _, flag := range MMFlags.All(p) {
		if slices.Contains(actions, flag.Action) {
			keywords = append(keywords, flag.Keyword.String())
		}
	}
	return keywords
}
