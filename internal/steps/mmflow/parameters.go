package mmflow

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// Parameters returns {mm}, {message} and {with}, whose values are a payload.Content, a Message and a []mms.Header.
func Parameters() []steps.Parameter {
	mm := steps.Form{
		Name:    "{mm}",
		Means:   "an MM, a small MM, a presentation, a megabyte MM, or a binary MM",
		Pattern: `(an MM|a small MM|a presentation|a megabyte MM|a binary MM)`,
	}
	with := steps.LinesForm("{with}",
		`nothing, or MMS headers: with "Subject: Hi", "Cc: {Carol}" and "Date: {now-60}"; a value of 0x and digits is raw, and none removes the header`)
	return []steps.Parameter{
		steps.Resolved(mm, steps.Verbatim[string], contentOf),
		steps.OneOf("{message}", messages()),
		steps.Resolved(with, checkHeaders, resolveHeaders),
	}
}

// contentOf takes "an MM" for the simplest that the recipient has to fetch.
func contentOf(c steps.Call, kind string) (payload.Content, result) {
	switch {
	case kind == "a presentation":
		return media.Presentation(), result{}
	case kind == "a megabyte MM":
		return media.Megabyte(), result{}
	case kind == "a binary MM":
		return media.Binary(), result{}
	case kind == "an MM" && c.Profile.Has(catalog.DirectNotification):
		return media.Text(strings.Repeat("Too long for a notification. ", 50)), result{}
	}
	return media.Text("Hello"), result{}
}

// A Message is an abstract message of MM1, and the PDUs that it stands for.
type Message struct {
	Name  string
	Types []mms.Type
}

func (m Message) String() string { return m.Name }

func messages() (choices []steps.Choice[Message]) {
	types := map[string][]mms.Type{
		"submission": {mms.SendReq}, "submit response": {mms.SendConf},
		"notification": {mms.NotificationInd}, "notification response": {mms.NotifyRespInd},
		"retrieve response": {mms.RetrieveConf}, "acknowledgement": {mms.AcknowledgeInd},
		"forward request": {mms.ForwardReq}, "forward response": {mms.ForwardConf},
		"delivery report": {mms.DeliveryInd}, "read report": {mms.ReadRecInd, mms.ReadOrigInd},
		"store request": {mms.MboxStoreReq}, "store response": {mms.MboxStoreConf},
		"view request": {mms.MboxViewReq}, "view response": {mms.MboxViewConf},
		"upload request": {mms.MboxUploadReq}, "upload response": {mms.MboxUploadConf},
		"MMBox delete request": {mms.MboxDeleteReq}, "MMBox delete response": {mms.MboxDeleteConf},
		"delete request": {mms.DeleteReq}, "delete response": {mms.DeleteConf},
		"cancel request": {mms.CancelReq}, "cancel response": {mms.CancelConf},
	}
	for _, name := range slices.Sorted(maps.Keys(types)) {
		choices = append(choices, steps.Choice[Message]{Text: name, Value: Message{name, types[name]}})
	}
	return choices
}

// checkHeaders tries the lines with a stand-in for each user, as the scenario has none yet.
func checkHeaders(text string) (steps.Lines, error) {
	lines, err := steps.ParseLines(text)
	if err != nil {
		return nil, err
	}
	_, err = parseHeaders(lines, func(string) string { return mms.Phone("+1") })
	return lines, err
}

func resolveHeaders(c steps.Call, lines steps.Lines) ([]mms.Header, result) {
	headers, err := parseHeaders(lines, c.AddressOf)
	return headers, steps.Trouble(err)
}

// parseHeaders takes a header with no value for its removal.
func parseHeaders(lines steps.Lines, address func(name string) string) ([]mms.Header, error) {
	var headers []mms.Header
	for _, line := range lines {
		if field := steps.FieldOf(line); field.Value == "" {
			headers = append(headers, mms.Removal(field.Name))
			continue
		}
		header, err := mms.ParseLine(mms.SendReq, steps.Fill(line, address, time.RFC3339))
		if err != nil {
			return nil, fmt.Errorf("%q: %w", line, err)
		}
		headers = append(headers, header)
	}
	return headers, nil
}
