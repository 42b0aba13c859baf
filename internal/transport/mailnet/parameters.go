package mailnet

import (
	"fmt"
	"slices"
	"time"

	"github.com/emersion/go-smtp"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/mm3"
)

// offered leaves out the parameters of extensions that the server lacks, so that the trace shows what is really sent.
func offered(client *smtp.Client, p mm3.Parameters) mm3.Parameters {
	if has, _ := client.Extension("DSN"); !has {
		p.EnvelopeID, p.Return, p.Asks = "", "", nil
	}
	if has, _ := client.Extension("DELIVERBY"); !has {
		p.By, p.ByMode = 0, ""
	}
	return p
}

// transact runs MAIL, RCPT and DATA. The refusal of one recipient ends it.
func transact(client *smtp.Client, e trace.Envelope, data []byte) error {
	options := &smtp.MailOptions{
		EnvelopeID: e.EnvelopeID, Return: smtp.DSNReturn(e.Return),
		UTF8: slices.ContainsFunc(append([]string{e.From}, e.To...), func(path string) bool { return !mm3.IsASCII(path) }),
	}
	if e.ByMode != "" {
		options.DeliverBy = &smtp.DeliverByOptions{Time: time.Duration(e.By) * time.Second, Mode: smtp.DeliverByMode(e.ByMode)}
	}
	if err := client.Mail(e.From, options); err != nil {
		return err
	}
	for _, path := range e.To {
		options := &smtp.RcptOptions{OriginalRecipientType: smtp.DSNAddressTypeRFC822, OriginalRecipient: e.Asks[path].Original}
		for _, event := range e.Asks[path].Notify {
			options.Notify = append(options.Notify, smtp.DSNNotify(event))
		}
		if err := client.Rcpt(path, options); err != nil {
			return err
		}
	}
	w, err := client.Data()
	if err != nil {
		return err
	}
	if _, err := w.Write(data); err != nil {
		return err
	}
	return w.Close()
}

func parametersOf(options *smtp.MailOptions) mm3.Parameters {
	p := mm3.Parameters{EnvelopeID: options.EnvelopeID, Return: string(options.Return)}
	if by := options.DeliverBy; by != nil {
		p.By, p.ByMode = int(by.Time.Seconds()), string(by.Mode)
	}
	return p
}

func askOf(options *smtp.RcptOptions) mm3.Ask {
	ask := mm3.Ask{Original: options.OriginalRecipient}
	for _, event := range options.Notify {
		ask.Notify = append(ask.Notify, string(event))
	}
	return ask
}

// textOf returns the text of a refusal, with the enhanced status code that go-smtp has taken off it.
func textOf(refusal *smtp.SMTPError) string {
	if code := refusal.EnhancedCode; code[0] > 0 {
		return fmt.Sprintf("%d.%d.%d %s", code[0], code[1], code[2], refusal.Message)
	}
	return refusal.Message
}
