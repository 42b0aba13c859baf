package mm1plug

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/smpp"
)

// An sms is a short message on its way to an SMSC, in SMPP or in a sendsms request.
type sms struct {
	offline.File
	name, from, to string
	segment        smpp.Segment
	problem        string
}

func readSMS(f offline.File) (sms, bool) {
	s := sms{File: f, name: "an SMPP PDU"}
	if f.Protocol == savedHTTP {
		m, err := httpmsg.Parse(f.Data)
		if err != nil || m.Method == "" {
			return s, false
		}
		s.name = "a sendsms request"
		s.from, s.to, s.segment, err = smpp.ReadSendSMS(m.Target)
		return s, err == nil && len(s.segment.Data) > 0
	}
	if f.Protocol != savedSMPP {
		return s, false
	}
	p, err := smpp.Parse(f.Data)
	if err == nil {
		s.name, s.from, s.to = "an SMPP "+p.Command.String(), p.Message.Source.Value, p.Message.Destination.Value
		if s.segment, err = p.Segment(); err != nil {
			s.segment = smpp.Segment{}
		}
	}
	if p != nil && len(p.Problems) > 0 {
		s.problem = fmt.Sprintf("at offset %d of the SMPP PDU: %s", p.Problems[0].Offset, p.Problems[0].Found)
	} else if err != nil {
		s.problem = err.Error()
	}
	return s, true
}

func (s sms) belongsWith(other sms) bool {
	return s.from == other.from && s.to == other.to && s.segment.Reference == other.segment.Reference && s.segment.Total == other.segment.Total
}

// A joiner gathers the segments of pushes, in any order.
type joiner struct {
	reader offline.Reader
	groups [][]sms
}

func gather(r offline.Reader) offline.Gatherer { return &joiner{reader: r} }

func (j *joiner) Take(f offline.File) ([]offline.Exhibit, bool) {
	s, isSMS := readSMS(f)
	if !isSMS {
		return nil, false
	}
	return j.add(s), true
}

// add returns the exhibit that a short message completes, if any.
func (j *joiner) add(s sms) []offline.Exhibit {
	if s.problem != "" && len(s.segment.Data) == 0 {
		return []offline.Exhibit{exhibitOf([]sms{s})}
	}
	// References are reused, so a number that is taken starts another push.
	at := slices.IndexFunc(j.groups, func(group []sms) bool { return s.belongsWith(group[0]) && !hasSegment(group, s.segment.Number) })
	if at < 0 {
		at, j.groups = len(j.groups), append(j.groups, nil)
	}
	j.groups[at] = append(j.groups[at], s)
	group := j.groups[at]
	if len(group) < int(s.segment.Total) {
		return nil
	}
	j.groups = slices.Delete(j.groups, at, at+1)
	return []offline.Exhibit{j.joined(group)}
}

func hasSegment(group []sms, number byte) bool {
	return slices.ContainsFunc(group, func(s sms) bool { return s.segment.Number == number })
}

func (j *joiner) joined(group []sms) offline.Exhibit {
	slices.SortFunc(group, func(a, b sms) int { return int(a.segment.Number) - int(b.segment.Number) })
	var data []byte
	for _, s := range group {
		data = append(data, s.segment.Data...)
	}
	carrier := exhibitOf(group)
	if f, err := j.reader.Decoder.Detect(data); group[0].segment.Destination != smpp.PushPort && (err != nil || f.Protocol != savedPush) {
		carrier.Excuse = "it carries no WAP push"
		return carrier
	}
	x := j.reader.Single(offline.File{File: j.reader.Decoder.File(savedPush, data)})
	x.Paths, x.Text, x.Problem = carrier.Paths, carrier.Text+"\n"+x.Text, carrier.Problem
	for i := range x.Records {
		x.Records[i].Envelope.From, x.Records[i].Envelope.To = group[0].from, []string{group[0].to}
	}
	return x
}

// Rest returns an exhibit for each push that lacks segments.
func (j *joiner) Rest() []offline.Exhibit {
	var exhibits []offline.Exhibit
	for _, group := range j.groups {
		var missing []string
		first := group[0].segment
		for i := range first.Total {
			if !hasSegment(group, i+1) {
				missing = append(missing, fmt.Sprint(i+1))
			}
		}
		x := exhibitOf(group)
		x.Problem = cmp.Or(x.Problem, fmt.Sprintf("of the %d segments with the reference %d, these are missing: %s; give the files of all of them",
			first.Total, first.Reference, strings.Join(missing, ", ")))
		exhibits = append(exhibits, x)
	}
	return exhibits
}

func exhibitOf(group []sms) offline.Exhibit {
	x := offline.Exhibit{Name: group[0].name}
	var texts []string
	for _, s := range group {
		x.Paths, x.Problem, texts = append(x.Paths, s.Path), cmp.Or(x.Problem, s.problem), append(texts, s.Message().Text())
	}
	x.Text = strings.Join(texts, "\n")
	return x
}
