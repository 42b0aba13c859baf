package sip

// SetURI changes the URI of an address header, and keeps its name and parameters.
func SetURI(m *Message, header string, uri URI) {
	address, _ := m.Address(header)
	address.URI = uri
	m.Set(header, address.String())
}

// SetContactUser changes the user part of the Contact.
func SetContactUser(m *Message, user string) {
	uri := m.AddressURI("Contact")
	uri.User = user
	SetURI(m, "Contact", uri)
}
