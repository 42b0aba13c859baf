package hook

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
)

// ByPrompt asks a person to do each action, one at a time.
func ByPrompt(in io.Reader, out io.Writer) Caller {
	reader := bufio.NewReader(in)
	turn := make(chan struct{}, 1)
	return func(ctx context.Context, request Request) (Response, error) {
		select {
		case turn <- struct{}{}:
		case <-ctx.Done():
			return Response{}, ctx.Err()
		}
		fmt.Fprintf(out, "\n>>> %s\n>>> ", instruction(request))
		// A read from a terminal cannot be cancelled, so it keeps the turn until it ends.
		lines := make(chan string, 1)
		go func() {
			defer func() { <-turn }()
			defer close(lines)
			if line, err := reader.ReadString('\n'); err == nil || line != "" {
				lines <- strings.TrimSpace(line)
			}
		}()
		select {
		case line, ok := <-lines:
			if !ok {
				return Response{}, errors.New("nobody answered the prompt: standard input has ended")
			}
			return typedResponse(request.Action, line), nil
		case <-ctx.Done():
			return Response{}, ctx.Err()
		}
	}
}

func instruction(r Request) string {
	const then = "\n>>> Then press Enter. If it was refused, type why; if the product cannot do this, type \"skip\"."
	if r.VASP != "" {
		return vaspInstruction(r, then)
	}
	if text := pushInstruction(r, then); text != "" {
		return text
	}
	switch r.Action {
	case SetTriggers:
		return triggerInstruction(r) + then
	case Charges:
		return "Type the Billing-Information in the latest charging record of " + r.User + " and press Enter, or type skip."
	case Register:
		return "Switch on the handset of " + r.User + ", so that it registers." + then
	case Deregister:
		return "Make the handset of " + r.User + " de-register." + then
	case Reset:
		return "Switch off the handset of " + r.User + "." + then
	case Submit:
		return fmt.Sprintf("From %s, send an MM to %s with %s%s.", r.User, strings.Join(r.To, " and "), content(r), choices(r)) + then
	case Forward:
		return fmt.Sprintf("As %s, forward the latest MM to %s without retrieving it%s.", r.User, strings.Join(r.To, " and "), choices(r)) + then
	case Configure:
		return fmt.Sprintf("On the handset of %s, set retrieval to %s, and allow delivery reports: %t.", r.User, r.Retrieval, !r.RefuseReports) + then
	case Retrieve:
		return "As " + r.User + ", retrieve the latest MM." + then
	case Read:
		return "As " + r.User + ", open the latest MM, and agree to any read report." + then
	case Inbox:
		return "Type the text of the latest MM that " + r.User + " has received, or press Enter if there is none."
	case Message:
		return fmt.Sprintf("From %s, send a plain SIP message to %s with the text %q.", r.User, r.Relay, r.Text) + then
	case Errors:
		return "Type the error that the handset of " + r.User + " shows, or press Enter if there is none."
	case Terminate:
		return "On the relay, end the MMS service of " + r.User + " for the reason " + r.Reason + "." + then
	case Deny:
		return "On the relay, bar " + r.User + " from MMS for the reason " + r.Reason + "." + then
	case Allow:
		return "On the relay, allow " + r.User + " to use MMS again." + then
	}
	return manageInstruction(r, then)
}

func vaspInstruction(r Request, then string) string {
	form := ""
	if r.Extended {
		form = ", in the extended form"
	}
	switch r.Action {
	case Submit:
		return fmt.Sprintf("Have the VASP send an MM to %s with %s%s.", strings.Join(r.To, " and "), content(r), choices(r)) + then
	case Cancel:
		return "Have the VASP cancel the MM that it has just sent" + form + "." + then
	case Replace:
		return "Have the VASP replace the MM that it has just sent by one with " + content(r) + form + "." + then
	case Inbox:
		return "Type the text of the latest MM that the VASP has from " + r.User + ", or press Enter if there is none."
	}
	return "Type the error that the VASP shows for its latest MM to " + r.User + ", or press Enter if there is none."
}

func content(r Request) string {
	if len(r.Parts) == 0 {
		return fmt.Sprintf("the text %q", r.Text)
	}
	return fmt.Sprintf("%d files whose bytes must match (only an adapter can do this: type \"skip\")", len(r.Parts))
}

func choices(r Request) string {
	var text strings.Builder
	for _, h := range r.Headers {
		text.WriteString(", " + strings.TrimPrefix(h.Name, "X-Mms-") + ": " + h.Value)
	}
	return text.String()
}

func typedResponse(action Action, line string) Response {
	switch word := strings.ToLower(line); {
	case word == "skip", action == Received, action == UAProf:
		return Response{Unsupported: true}
	case action == Status:
		return Response{OK: true, Outcome: Outcome(word)}
	case action == Charges:
		return Response{OK: true, Billing: []string{line}}
	case action == Errors && line != "":
		return Response{OK: true, Errors: []string{line}}
	case action == BoxList && line != "":
		return Response{OK: true, Subjects: strings.Split(strings.ReplaceAll(line, ", ", ","), ",")}
	case action == Inbox && line != "":
		return Response{OK: true, Parts: []Part{{ContentType: "text/plain", Data: []byte(line)}}}
	case word == "" || word == "ok" || word == "y" || word == "yes" || word == "done":
		return Response{OK: true}
	}
	return Response{Error: line}
}
