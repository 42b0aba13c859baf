// Package sippush reads and writes what OMA SIP Push adds to SIP: the feature tags that name applications
// and methods, and the preferences that select a terminal by them.
package sippush

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/sip"
)

// The parameters of Contact and Accept-Contact.
const (
	AppTag      = "+g.oma.pusheventapp"
	MethodsTag  = "methods"
	InstanceTag = "+sip.instance"
)

// MMS is the application that takes MMS notifications.
const MMS = "mms.ua"

// Limit is the size of the largest MESSAGE, its start line and headers included (7.1.2).
const Limit = 1300

// Quote returns the value of a tag that lists the given names.
func Quote(names []string) string { return `"` + strings.Join(names, ",") + `"` }

// AppTags returns the parameters that are meant for the application tag, however they are spelled.
func AppTags(params sip.Params) sip.Params {
	return slices.DeleteFunc(slices.Clone(params), func(p sip.Param) bool {
		return !strings.Contains(strings.ToLower(p.Name), "pusheventapp")
	})
}

// Applications returns the identifiers that the parameters list. It reads past a wrong spelling, quotes and spaces.
func Applications(params sip.Params) []string {
	var names []string
	for _, tag := range AppTags(params) {
		names = append(names, items(tag.Value)...)
	}
	return names
}

// Methods returns the methods that a contact lists, and the name of the tag that does so, or "".
func Methods(params sip.Params) (methods []string, tag string) {
	for _, name := range []string{MethodsTag, "sip.methods", "+sip.methods"} {
		if params.Has(name) {
			return items(strings.ToUpper(params.Get(name))), name
		}
	}
	return nil, ""
}

func items(list string) []string {
	var names []string
	for name := range strings.SplitSeq(list, ",") {
		if name = strings.Trim(name, " \t\"“”"); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// IsIdentifier reports whether text is an event-app-id (9.1.1).
func IsIdentifier(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' || r == '"' || r == ',' })
}

// Short returns an identifier without the namespace of OMNA, and in lower case.
func Short(application string) string {
	return strings.TrimPrefix(strings.ToLower(application), "x-wap-application:")
}

// Find returns the first of the names that stands for the application, in its full or its short form.
func Find(names []string, application string) (string, bool) {
	if at := slices.IndexFunc(names, func(name string) bool { return Short(name) == Short(application) }); at >= 0 {
		return names[at], true
	}
	return "", false
}
