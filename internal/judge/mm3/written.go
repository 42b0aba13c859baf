package mm3

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

// A writtenAddress is an address and the field that it stands in.
type writtenAddress struct {
	mailbox string
	field   fault.Field
}

// An addressList finds the addresses in one place of a mail.
type addressList func(*event) []writtenAddress

// each holds all addresses in some places to a demand on their form.
func each(holds func(string) bool, lists ...addressList) func(*event) result {
	return func(e *event) (r result) {
		for _, list := range lists {
			for _, a := range list(e) {
				r = rules.Worst(r, rules.Malformed(a.field).Unless(holds(a.mailbox), "%s", a.mailbox))
			}
		}
		return r
	}
}

func everywhere() []addressList {
	return []addressList{inReturnPath, inRecipients, inHeaders(mm4.To, mm4.Cc, mm3.ResentTo, mm3.ResentCc, mm4.Bcc, mm4.From, mm3.ResentFrom)}
}

func inReturnPath(e *event) []writtenAddress {
	if e.Envelope.From == "" {
		return nil
	}
	return []writtenAddress{{e.Envelope.From, e.Envelope.SenderField()}}
}

func inRecipients(e *event) (all []writtenAddress) {
	for _, path := range e.Envelope.To {
		all = append(all, writtenAddress{path, e.Envelope.RecipientsField()})
	}
	return all
}

func inHeaders(keys ...mm4.AddressKey) addressList {
	return func(e *event) (all []writtenAddress) {
		for _, key := range keys {
			for _, h := range e.Letter.All(key.Name()) {
				for _, a := range mm4.ParseAddresses(h.Value) {
					all = append(all, writtenAddress{a.Mailbox(), h.Field().Named(key.Name())})
				}
			}
		}
		return all
	}
}

// surplus returns the second header of the first of the names that has two. If none has, the first name is absent.
func surplus(e *event, names ...string) fault.Field {
	for _, name := range names {
		if all := e.Letter.All(name); len(all) > 1 {
			return all[1].Field().Named(name)
		}
	}
	return fault.Absent(names[0])
}
