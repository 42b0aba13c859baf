package sdp

import (
	"cmp"
	"strconv"
	"strings"

	pion "github.com/pion/sdp/v3"

	"github.com/mmspec/mmspec/internal/wire/msrp"
)

// A Draft is a description to be written.
type Draft struct {
	Host        string
	ID, Version uint64
	Streams     []Transfer
}

// A Transfer is one stream of a draft.
type Transfer struct {
	// Path ends in the writer's own URI. Without one the stream has port 0.
	Path msrp.Path
	// Media, Protocol and Formats are those of plain MSRP unless they are given.
	Media, Protocol, Formats string

	Direction      string
	Types, Wrapped []string
	MaxSize        int64
	// Selector, TransferID and Disposition are the attributes of RFC 5547.
	Selector, TransferID, Disposition string
}

// Mirror starts the answer to an offered stream. It declines the stream until it is given a path.
func Mirror(offered Stream) Transfer {
	return Transfer{
		Media: offered.Media, Protocol: offered.Protocol, Formats: offered.Formats,
		Selector: offered.Get("file-selector"), TransferID: offered.Get("file-transfer-id"),
	}
}

// Bytes writes the description.
func (d Draft) Bytes() []byte {
	family := "IP4"
	if strings.Contains(d.Host, ":") {
		family = "IP6"
	}
	description := pion.SessionDescription{
		Origin:                pion.Origin{Username: "-", SessionID: d.ID, SessionVersion: d.Version, NetworkType: "IN", AddressType: family, UnicastAddress: d.Host},
		SessionName:           "-",
		ConnectionInformation: &pion.ConnectionInformation{NetworkType: "IN", AddressType: family, Address: &pion.Address{Address: d.Host}},
		TimeDescriptions:      []pion.TimeDescription{{}},
	}
	for _, t := range d.Streams {
		description.WithMedia(t.media())
	}
	data, _ := description.Marshal() // never fails
	return data
}

func (t Transfer) media() *pion.MediaDescription {
	m := &pion.MediaDescription{MediaName: pion.MediaName{
		Media: cmp.Or(t.Media, "message"), Port: pion.RangedPort{Value: t.Path.End().Port},
		Protos: []string{cmp.Or(t.Protocol, "TCP/MSRP")}, Formats: []string{cmp.Or(t.Formats, "*")},
	}}
	add := func(name, value string) {
		if value != "" {
			m.WithValueAttribute(name, value)
		}
	}
	if len(t.Path) > 0 {
		m.WithPropertyAttribute(cmp.Or(t.Direction, SendRecv))
		add("accept-types", strings.Join(t.Types, " "))
		add("accept-wrapped-types", strings.Join(t.Wrapped, " "))
		add("path", t.Path.String())
		if t.MaxSize > 0 {
			add("max-size", strconv.FormatInt(t.MaxSize, 10))
		}
	}
	add("file-selector", t.Selector)
	add("file-transfer-id", t.TransferID)
	add("file-disposition", t.Disposition)
	return m
}
