package mm7

import "strings"

// Edit sets an element, or with "Element@attribute" one of its attributes. An empty value removes the element,
// and To, Cc and Bcc add a recipient.
func Edit(m *Message, path, value string) {
	switch name, attribute, isAttribute := strings.Cut(path, "@"); {
	case name == "TransactionID":
		m.Transaction = value
	case value == "":
		m.Remove(name)
	case name == "To" || name == "Cc" || name == "Bcc":
		address := AddressOf(value)
		address.DisplayOnly = attribute == "displayOnly"
		m.AddAddress(name, address)
	case name == "Sender" || name == "SenderAddress" || name == "Recipient":
		m.Remove(name)
		m.AddAddress(name, AddressOf(value))
	case isAttribute:
		if m.Find(name) == nil {
			m.Put(Node(name))
		}
		m.Find(name).SetAttr(attribute, value)
	default:
		m.Set(name, value)
	}
}
