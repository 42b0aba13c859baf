package msrpnet

import (
	"slices"

	"github.com/mmspec/mmspec/internal/wire/msrp"
)

// A trace gets this much of the bodies that go one way on one connection, and after that the start of each.
const (
	MaxRecorded = 2 << 20
	minRecorded = 256
)

// A recorder abridges frames for the trace.
type recorder struct {
	spent int
	body  []byte
	gap   msrp.Gap
}

func (r *recorder) add(body []byte) {
	keep := min(len(body), max(MaxRecorded-r.spent, minRecorded-len(r.body), 0))
	r.body, r.spent = append(r.body, body[:keep]...), r.spent+keep
	_, _ = r.gap.Write(body[keep:])
}

func (r *recorder) finish(head, tail []byte) ([]byte, msrp.Gap) {
	data, gap := slices.Concat(head, r.body, tail), r.gap
	r.body, r.gap = nil, msrp.Gap{}
	return data, gap
}

func (r *recorder) whole(data []byte) ([]byte, msrp.Gap) {
	f, err := msrp.Parse(data)
	if err != nil {
		return data, msrp.Gap{}
	}
	r.add(f.Body)
	return r.finish(data[:f.BodyOffset], data[f.BodyOffset+len(f.Body):])
}
