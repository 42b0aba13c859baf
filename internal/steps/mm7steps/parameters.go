package mm7steps

import (
	"time"

	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/transport/mm7net"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

func parameters() []steps.Parameter {
	messageType := steps.Form{
		Name:    "{mm7}",
		Means:   "the type of an MM7 message, such as CancelReq or RSErrorRsp",
		Pattern: `((?:Submit|Deliver|Cancel|Replace|extendedCancel|extendedReplace|DeliveryReport|ReadReply)R(?:eq|sp)|(?:RS|VASP)ErrorRsp)`,
	}
	with := steps.LinesForm("{elements}",
		`as {with}, for the elements of an MM7 message: with "Priority: High", "Cc@displayOnly: {Carol}" and "Content@href: cid:x"`)
	return []steps.Parameter{
		steps.Parsed(messageType, steps.Verbatim[mm7.Type]),
		steps.CodeList("{codes}", "one MM7 status code or Diameter result code, or a list such as 2002 or 2003", 4),
		steps.OneOf("{quirk}", []steps.Choice[mm7net.Quirk]{
			{Text: "has a wrong password", Value: mm7net.WrongPassword},
			{Text: "has no credentials", Value: mm7net.NoCredentials},
			{Text: "has a prefix on every element", Value: mm7net.Prefixed},
			{Text: "has comments and white space", Value: mm7net.Padded},
			{Text: "is cut short", Value: mm7net.CutShort},
			{Text: "has a DTD", Value: mm7net.WithDTD},
			{Text: "is of an unknown type", Value: mm7net.UnknownType},
		}),
		steps.Resolved(with, steps.ParseLines, resolveElements),
	}
}

// elements are those of an MM7 message, by their names or as "Element@attribute".
type elements []steps.Field

func resolveElements(c steps.Call, lines steps.Lines) (elements, result) {
	var all elements
	for _, line := range lines {
		all = append(all, steps.FieldOf(steps.Fill(line, c.AddressOf, time.RFC3339)))
	}
	return all, result{}
}
