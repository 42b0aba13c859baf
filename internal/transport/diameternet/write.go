package diameternet

import (
	"github.com/fiorix/go-diameter/v4/diam"
	"github.com/fiorix/go-diameter/v4/diam/datatype"

	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// serialize has go-diameter write a message, so that the rules read bytes which their own codec did not make.
// Only a message that is wrong on purpose, which go-diameter would mend, is written by ours.
func serialize(m *diameter.Message) []byte {
	if !m.IsRegular() {
		return m.Bytes()
	}
	theirs := diam.NewMessage(m.Command, uint8(m.Flags), m.Application, m.HopByHop, m.EndToEnd, nil)
	theirs.Header.Version, theirs.Header.HopByHopID, theirs.Header.EndToEndID = m.Version, m.HopByHop, m.EndToEnd
	for _, a := range m.AVPs {
		theirs.AddAVP(convert(a))
	}
	data, err := theirs.Serialize()
	if err != nil {
		return m.Bytes()
	}
	return data
}

func convert(a *diameter.AVP) *diam.AVP {
	var data datatype.Type = datatype.OctetString(a.Data)
	if len(a.Members) > 0 {
		group := &diam.GroupedAVP{}
		for _, member := range a.Members {
			group.AddAVP(convert(member))
		}
		data = group
	}
	theirs := diam.NewAVP(a.Code, uint8(a.Flags), a.Vendor, data)
	theirs.Flags = uint8(a.Flags)
	return theirs
}
