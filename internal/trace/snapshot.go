package trace

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// A Name is a value that differs between runs, such as a host or a user, and the word that stands for it.
type Name struct{ Value, Word string }

// Snapshot writes records as text that is the same whenever the SUT does the same.
//
// Messages on different links race, and so do those of different users. So each link has a section of its own,
// sorted by user, and in it each request is followed by its responses. Retransmissions, connections and times are left out. Volatile values become numbered
// placeholders, so that "the same value as before" stays visible.
func Snapshot(records []Record, names []Name) string {
	type entry struct {
		Record
		link  string
		lane  string
		first int // the record that opened its transaction
	}
	var entries []entry
	opened := map[string]entry{}
	for _, r := range records {
		if r.Kind != Message || r.Repeat {
			continue
		}
		e := entry{r, fmt.Sprintf("%s and %s, %s", min(r.From.Role, r.To.Role), max(r.From.Role, r.To.Role), r.Protocol), laneOf(r), r.Seq}
		if key := e.link + r.exchange(); opened[key].first == 0 {
			opened[key] = e
		} else {
			e.lane, e.first = opened[key].lane, opened[key].first
		}
		entries = append(entries, e)
	}
	slices.SortStableFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(b.link, a.link), cmp.Compare(a.lane, b.lane), cmp.Compare(a.first, b.first))
	})
	var b strings.Builder
	for i, e := range entries {
		if i == 0 || entries[i-1].link != e.link {
			fmt.Fprintf(&b, "== between %s ==\n\n", e.link)
		}
		fmt.Fprintf(&b, "%s -> %s  %s%s\n", e.From.Role, e.To.Role, e.Transport, e.describe())
	}
	return steady(b.String(), names)
}

// exchange is what a request and its responses have in common.
func (r *Record) exchange() string {
	switch {
	case r.SIP != nil:
		return fmt.Sprint(r.SIP.Transaction())
	case r.MSRP != nil:
		return r.MSRP.ID
	case r.Diameter != nil:
		return fmt.Sprint(r.Diameter.HopByHop)
	case r.Protocol == HTTP || r.Protocol == SMTP:
		return min(r.From.Addr.String(), r.To.Addr.String()) + " " + max(r.From.Addr.String(), r.To.Addr.String())
	}
	return strconv.Itoa(r.Seq)
}

// laneOf names the user whom a request concerns. For a mail it is the sender and the type.
func laneOf(r Record) string {
	switch {
	case r.SIP != nil && r.SIP.Method != sip.REGISTER && (r.From.Role == catalog.UA || r.To.Role == catalog.Relay):
		return r.SIP.AddressURI("From").User
	case r.SIP != nil:
		return r.SIP.AddressURI("To").User
	case r.Mail != nil && r.OnMM3():
		return string(r.From.Role) + strings.Join(r.Envelope.To, " ")
	case r.Mail != nil:
		return string(r.From.Role) + string(r.Mail.Type())
	}
	return r.User + strings.Join(r.Envelope.To, " ")
}

// volatile has one named group per kind of value. Each alternative is what leads up to the value, and the value.
var volatile = regexp.MustCompile(`(?im)` + strings.Join([]string{
	`\bxmlns(?::[\w-]+)?="[^"]*`, // a namespace stays as it is, though it looks like a URL
	`\bbranch=(?:z9hG4bK)?(?P<branch>[^;,\s]+)`,
	`\btgruu\.(?P<gruu>[^@\s]+)`,
	`;\s*tag=(?P<tag>[^;,\s]+)`,
	`^\s*(?:Call-ID|i)\s*:\s*(?P<call>\S+)`,
	`\b(?:next)?nonce="(?P<nonce>[^"]+)`,
	`\bcnonce="(?P<cnonce>[^"]+)`,
	`\bopaque="(?P<opaque>[^"]+)`,
	`\b(?:response|rspauth|auts)="(?P<digest>[^"]+)`,
	`(?:\}:|\brport=)(?P<port>[3-6]\d{4})\b`,
	`^\s*(?:Date:|X-Mms-Previously-Sent-Date[\w-]*: \d+,)\s*(?P<date>.+(?:\n +[\w:+-]*\w$)*)$`, // it may be folded at each space
	`^\s*X-Mms-(?:Expiry|Delivery-Time|Reply-Charging-Deadline):\s*(?P<date>.*:.*)$`,
	`\bexpiration="(?P<date>[A-Z][^"]+)`,
	`(?:\bhttps?://[^/\s]+|^\s*(?:GET|PUT) )/(?P<path>[^\s>"]+)`,
	`\bboundary="?(?P<id>[^\s";]+)`,
	`[<:]\w+@(?P<id>[0-9a-f]{16})\b`,
	`^\s*(?:X-Mms-Transaction-Id|(?:X-Mms-)?Message-ID):\s*["<]?(?P<id>[^\s">]+)`,
	`<(?:[\w-]+:)?(?:Transaction|Message|Linked|Cancel|Replace)ID(?:\s[^>]*)?>\s*(?P<id>[^\s<]+)`,
	`<(?:[\w-]+:)?(?:TimeStamp|Date|ExpiryDate|EarliestDeliveryTime)>\s*(?P<date>\d[^\s<]+)`,
	`^\s*X-Mms-(?:Cancel|Replace|Reply-Charging)-ID:\s*(?P<id>\S+)`,
	`^\s*(?:MSRP |-------)(?P<frame>[\w.%=-]{4,32})\b`,
	`\bmsrps?://[^/\s]+?(?::(?P<port>[3-6]\d{4}))?/(?P<session>[^;\s]+)`,
	`^\s*m=message (?P<port>[3-6]\d{4})\b`,
	`^\s*(?:o=\S+ |a=file-transfer-id:)(?P<id>[^\s\\]+)`,
	`^\s*(?:hop-by-hop: (?P<hop>\d+)|end-to-end: (?P<end>\d+)|Session-Id: (?P<session>.+)|Event-Timestamp: (?P<date>.+)|Host-IP-Address: (?P<ip>.+))`,
	`^\s*(?:Received:[^;]*;|Resent-Date:)\s*(?P<date>[^+-]*[+-]\d{4})`,
	`(?:^\s*(?:Resent-Message|Original-Message|Original-Envelope)-ID:\s*<?|\bENVID=)(?P<id>[^\s>\\]+)`,
	`the PDU's bytes\n +(?P<bytes>[0-9a-f]{8}  .*(?:\n +[0-9a-f]{8}  .*)*)`, // they repeat the ids
}, "|"))

func steady(text string, names []Name) string {
	// Longer values first, so that user10 is not taken for user1.
	slices.SortStableFunc(names, func(a, b Name) int { return len(b.Value) - len(a.Value) })
	var pairs []string
	for _, name := range names {
		if name.Value != "" {
			pairs = append(pairs, name.Value, "{"+name.Word+"}")
		}
	}
	text = strings.NewReplacer(pairs...).Replace(text)
	var b strings.Builder
	seen, done := map[string][]string{}, 0
	for _, match := range volatile.FindAllStringSubmatchIndex(text, -1) {
		for group, kind := range volatile.SubexpNames() {
			start, end := match[2*group], match[2*group+1]
			if kind == "" || start < 0 {
				continue
			}
			// Whether two dates fall in the same second is chance.
			if kind != "date" {
				if !slices.Contains(seen[kind], text[start:end]) {
					seen[kind] = append(seen[kind], text[start:end])
				}
				kind = fmt.Sprint(kind, "-", slices.Index(seen[kind], text[start:end])+1)
			}
			b.WriteString(text[done:start] + "{" + kind + "}")
			done = end
		}
	}
	return b.String() + text[done:]
}
