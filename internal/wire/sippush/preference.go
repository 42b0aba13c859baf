package sippush

import (
	"slices"

	"github.com/mmspec/mmspec/internal/wire/sip"
)

// AcceptContact returns the value of Accept-Contact that names the applications.
func AcceptContact(applications []string) string { return "*;" + AppTag + "=" + Quote(applications) }

// Preferences returns what can be read of each value of a request's Accept-Contact.
func Preferences(m *sip.Message) []sip.Params {
	var all []sip.Params
	for _, value := range m.List("Accept-Contact") {
		params, _ := sip.ParsePreference(value)
		all = append(all, params)
	}
	return all
}

// Targets returns the applications that a request names.
func Targets(m *sip.Message) []string { return Applications(slices.Concat(Preferences(m)...)) }

// Score says how well a contact suits a request, and whether it may get it at all.
// It follows RFC 3841 7.2.4 for the two features that SIP Push uses: the application and the method.
func Score(request *sip.Message, contact sip.Params) (score int, allowed bool) {
	if methods, tag := Methods(contact); tag != "" && !request.Has("Accept-Contact") && !slices.Contains(methods, request.Method) {
		return -1, true // an implicit preference gives way when nothing else is left
	}
	offered := Applications(contact)
	for _, preference := range Preferences(request) {
		wanted := Applications(preference)
		matches := slices.ContainsFunc(wanted, func(name string) bool { _, found := Find(offered, name); return found })
		switch {
		case len(wanted) == 0:
		case matches:
			score += 2
		case len(offered) == 0 && !preference.Has("explicit"):
			score++
		case preference.Has("require"):
			return 0, false
		}
	}
	return score, true
}
