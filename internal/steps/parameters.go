package steps

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

const (
	actorPattern  = "Alice|Bob|Carol|Dave|Erin|Frank|Grace|Heidi|Mallory"
	quotedPattern = `"(?:[^"\\]|\\.)*"`
)

// A Parameter is a place in a phrase where a scenario puts a value.
type Parameter struct {
	Name, Means string

	pattern string
	check   func(string) error // optional
}

// Parameters lists what phrases can hold.
func Parameters() []Parameter {
	list := func(item string) string { return `(?:` + item + `)(?:(?:,| and) (?:` + item + `))*` }
	headers := `((?: with ` + list(quotedPattern) + `)?)`
	return []Parameter{
		{"{user}", "Alice, Bob, Carol or Dave; Erin or Frank of another operator; Grace or Heidi on the Internet; Mallory, who is no subscriber", `(` + actorPattern + `)`, nil},
		{"{users}", "one user, or a list such as Bob, Carol and Erin", `(` + list(actorPattern) + `)`, nil},
		{"{is}", "is or are", `(?:is|are)`, nil},
		{"{a}", "a or an", `an?`, nil},
		{"{int}", "a whole number", `(\d{1,9})`, nil},
		{"{string}", "text in double quotes", `"([^"]*)"`, nil},
		{"{line}", "SIP headers as they are written, with // between two", `([\w-]+: .+)`, nil},
		{"{statuses}", "one status code, or a list such as 200 or 202", `(\d{3}(?:(?:,| or) \d{3})*)`, nil},
		{"{mm}", "an MM, a small MM, a presentation, a megabyte MM, or a binary MM", `(an MM|a small MM|a presentation|a megabyte MM|a binary MM)`, nil},
		{"{message}", strings.Join(messageNames(), ", "), `(` + strings.Join(messageNames(), "|") + `)`, nil},
		{"{with}", `nothing, or MMS headers: with "Subject: Hi", "Cc: {Carol}" and "Date: {now-60}"; a value of 0x and digits is raw, and none removes the header`,
			headers, checkHeaders},
		{"{mm4}", "the type of a mail, such as MM4_forward.RES", `(MM4_(?:forward|delivery_report|read_reply_report)\.RE[QS])`, nil},
		{"{report}", "MM4_delivery_report.REQ or MM4_read_reply_report.REQ", `(MM4_(?:delivery|read_reply)_report\.REQ)`, nil},
		{"{style}", "lower-case, upper-case, reversed, folded or tight", `(lower-case|upper-case|reversed|folded|tight)`, nil},
		{"{mail}", "as {with}, for the headers of a mail as they are written; {domain} is that of the peer that sends it", headers, checkLines},
		{"{mm7}", "the type of an MM7 message, such as CancelReq or RSErrorRsp", `((?:Submit|Deliver|Cancel|Replace|extendedCancel|extendedReplace|DeliveryReport|ReadReply)R(?:eq|sp)|(?:RS|VASP)ErrorRsp)`, nil},
		triggerParameter(), avpsParameter(headers),
		{"{codes}", "one MM7 status code or Diameter result code, or a list such as 2002 or 2003", `(\d{4}(?:(?:,| or) \d{4})*)`, nil},
		{"{quirk}", strings.Join(quirks(), ", "), `(` + strings.Join(quirks(), "|") + `)`, nil},
		{"{elements}", `as {with}, for the elements of an MM7 message: with "Priority: High", "Cc@displayOnly: {Carol}" and "Content@href: cid:x"`, headers, checkLines},
	}
}

// messageTypes gives the PDUs of the abstract messages of MM1.
func messageTypes() map[string][]mms.Type {
	return map[string][]mms.Type{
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
}

func messageNames() []string { return slices.Sorted(maps.Keys(messageTypes())) }

var (
	quoted      = regexp.MustCompile(quotedPattern)
	actorName   = regexp.MustCompile(actorPattern)
	placeholder = regexp.MustCompile(`\{(?:(` + actorPattern + `)|now([+-]\d{1,9})?)\}`)
)

func unquoteAll(text string) ([]string, error) {
	var lines []string
	for _, literal := range quoted.FindAllString(text, -1) {
		line, err := strconv.Unquote(literal)
		if err != nil || !strings.Contains(line, ":") {
			return nil, fmt.Errorf(`%s is not a header; allowed: "Name: value", with \" for a quote`, literal)
		}
		lines = append(lines, line)
	}
	return lines, nil
}

// fill replaces {Carol} and {now+60} in a header.
func fill(line string, address func(name string) string, layout string) string {
	return placeholder.ReplaceAllStringFunc(line, func(whole string) string {
		match := placeholder.FindStringSubmatch(whole)
		if match[1] != "" {
			return address(match[1])
		}
		seconds, _ := strconv.Atoi(match[2]) // 0 if there is none
		return time.Now().Add(time.Duration(seconds) * time.Second).UTC().Format(layout)
	})
}

// parseHeaders reads a {with}. A header with no value stands for its removal.
func parseHeaders(text string, address func(name string) string) ([]mms.Header, error) {
	lines, err := unquoteAll(text)
	var headers []mms.Header
	for _, line := range lines {
		if name, value, _ := strings.Cut(line, ":"); strings.TrimSpace(value) == "" {
			removal := mms.RawHeader(strings.TrimSpace(name), nil)
			removal.Value = nil
			headers = append(headers, removal)
			continue
		}
		header, err := mms.ParseLine(mms.SendReq, fill(line, address, time.RFC3339))
		if err != nil {
			return nil, fmt.Errorf("%q: %w", line, err)
		}
		headers = append(headers, header)
	}
	return headers, err
}

func checkLines(text string) error {
	_, err := unquoteAll(text)
	return err
}

func checkHeaders(text string) error {
	_, err := parseHeaders(text, func(string) string { return mms.Phone("+1") })
	return err
}

// actorsIn returns the users that an argument names.
func actorsIn(p Parameter, arg string) []string {
	if p.Name == "{user}" || p.Name == "{users}" {
		return actorName.FindAllString(arg, -1)
	}
	return actorName.FindAllString(strings.Join(placeholder.FindAllString(arg, -1), ""), -1)
}

func (c call) user(arg int) *lab.Actor { return c.session.Actor(c.args[arg]) }

func (c call) users(arg int) []*lab.Actor {
	var actors []*lab.Actor
	for _, name := range actorName.FindAllString(c.args[arg], -1) {
		actors = append(actors, c.session.Actor(name))
	}
	return actors
}

func (c call) number(arg int) int64 {
	n, _ := strconv.ParseInt(c.args[arg], 10, 64) // the pattern lets only digits through
	return n
}

func (c call) types(arg int) []mms.Type { return messageTypes()[c.args[arg]] }

func (c call) headers(arg int) []mms.Header {
	headers, _ := parseHeaders(c.args[arg], func(name string) string { return c.session.Actor(name).User.Address() }) // Bind has checked them
	return headers
}

// apply puts headers into a PDU. The first of a name replaces what the PDU had, unless it adds a recipient.
func apply(pdu *mms.PDU, headers []mms.Header) *mms.PDU {
	for _, h := range headers {
		if h.Field != mms.To.Field() || h.Value == nil || pdu.Type() != mms.SendReq && pdu.Type() != mms.ForwardReq {
			pdu.Remove(h.Name())
		}
	}
	pdu.Add(slices.DeleteFunc(slices.Clone(headers), func(h mms.Header) bool { return h.Value == nil })...)
	return pdu
}

// lacks returns the first of the headers that a PDU does not have as given, or "".
func lacks(pdu *mms.PDU, headers []mms.Header) string {
	for _, want := range headers {
		same := func(h mms.Header) bool {
			return h.Name() == want.Name() && (want.Value == nil || h.Text() == want.Text() || sameParty(h, want))
		}
		if slices.ContainsFunc(pdu.Headers, same) == (want.Value == nil) {
			return want.Name()
		}
	}
	return ""
}

func sameParty(a, b mms.Header) bool {
	isAddress := slices.Contains([]mms.Field{mms.From.Field(), mms.To.Field(), mms.Cc.Field(), mms.Bcc.Field()}, a.Field)
	return isAddress && profile.User{Aliases: profile.Identities(b.Text())}.Has(a.Text())
}
