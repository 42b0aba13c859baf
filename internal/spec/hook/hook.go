// Package hook carries the JSON protocol that asks a system under test for what the wire cannot.
// docs/hooks.md describes it.
package hook

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Version is the version of the protocol.
const Version = 1

// An Action is one thing that a hook can be asked to do.
type Action string

// The actions of a UA, then those of a relay, and those that only a VASP has.
const (
	Register   Action = "register"
	Deregister Action = "deregister"
	Reset      Action = "reset"
	Submit     Action = "submit"
	Message    Action = "message"
	Errors     Action = "errors"
	Configure  Action = "configure"
	Retrieve   Action = "retrieve"
	Read       Action = "read"
	Forward    Action = "forward"
	Inbox      Action = "inbox"

	Terminate Action = "terminate"
	Deny      Action = "deny"
	Allow     Action = "allow"

	Cancel  Action = "cancel"
	Replace Action = "replace"
)

// Actions lists every action.
func Actions() []Action {
	return append([]Action{Register, Deregister, Reset, Submit, Message, Errors, Configure, Retrieve, Read, Forward, Inbox, Terminate, Deny, Allow, SetTriggers, Charges, Cancel, Replace,
		BoxStore, BoxView, BoxList, BoxUpload, BoxDelete, Delete, Reply}, pushActions()...)
}

// UnmarshalText reads an action in any letter case.
func (a *Action) UnmarshalText(text []byte) error {
	*a = Action(strings.ToLower(strings.TrimSpace(string(text))))
	if !slices.Contains(Actions(), *a) {
		return fmt.Errorf("%q is not an action; allowed: %s", text, strings.ReplaceAll(strings.Trim(fmt.Sprint(Actions()), "[]"), " ", ", "))
	}
	return nil
}

// A Request asks for one action on behalf of one user.
type Request struct {
	Version int    `json:"version"`
	Action  Action `json:"action"`
	User    string `json:"user"`  // the public identity, as a SIP URI
	Relay   string `json:"relay"` // the relay's SIP URI or, for a VASP, its URL

	To      []string `json:"to,omitempty"`      // MMS addresses
	Text    string   `json:"text,omitempty"`    // the content of an MM or a plain MESSAGE
	Parts   []Part   `json:"parts,omitempty"`   // the content of an MM, in place of Text
	Headers []Header `json:"headers,omitempty"` // what else the user chose for an MM
	Reason  string   `json:"reason,omitempty"`  // a msg-reason of Annex B

	MessageID string `json:"messageId,omitempty"` // of the MM that a relay is to cancel

	Retrieval     Retrieval `json:"retrieval,omitempty"`
	RefuseReports bool      `json:"refuseReports,omitempty"`

	VASP     string `json:"vasp,omitempty"`     // the address of a VASP under test; User is then the subscriber whom it deals with
	Extended bool   `json:"extended,omitempty"` // cancel or replace in the extended form

	Triggers []Trigger `json:"triggers,omitempty"` // all that the user is to have

	PushFields
}

// A Retrieval is what a UA does when it is notified.
type Retrieval string

// The ways of retrieving.
const (
	Immediate Retrieval = "immediate"
	Deferred  Retrieval = "deferred"
	Rejected  Retrieval = "rejected"
)

// A Header is an MMS header, with its value as "mmspec decode" shows it.
type Header struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// A Part is one piece of an MM's content. In JSON its data is base64.
type Part struct {
	ContentType string `json:"contentType"`
	Name        string `json:"name,omitempty"`
	Data        []byte `json:"data"`
	// Path names a file that holds the data, for a push that is too large for JSON.
	Path string `json:"path,omitempty"`
	// SHA256, in hexadecimal, stands in for the data of a large push that was received.
	SHA256 string `json:"sha256,omitempty"`
}

// A Response says whether the action was carried out.
type Response struct {
	OK          bool     `json:"ok"`
	Error       string   `json:"error,omitempty"`
	Unsupported bool     `json:"unsupported,omitempty"`
	Errors      []string `json:"errors,omitempty"`   // what the user has been shown
	Parts       []Part   `json:"parts,omitempty"`    // of the latest MM in the inbox
	Subjects    []string `json:"subjects,omitempty"` // of the MMs in the latest view of the MMBox
	Billing     []string `json:"billing,omitempty"`  // the Billing-Information in a user's charging records

	Outcome    Outcome    `json:"outcome,omitempty"`    // of a sender's latest push
	Deliveries []Delivery `json:"deliveries,omitempty"` // what a receiver's applications have got, the latest last
}

// Done returns the response to an action that ended with err.
func Done(err error) Response {
	if err != nil {
		return Response{Error: err.Error()}
	}
	return Response{OK: true}
}

// A Caller carries a request to the SUT. An error means that no proper answer came back.
type Caller func(context.Context, Request) (Response, error)

func parseResponse(data []byte) (Response, error) {
	var answer struct {
		Response
		OK *bool `json:"ok"`
	}
	err := json.Unmarshal(data, &answer)
	if err == nil && answer.OK == nil {
		err = errors.New(`it lacks "ok"`)
	}
	if err != nil {
		return Response{}, fmt.Errorf("the answer %.100q is not the JSON of a hook: %w", data, err)
	}
	answer.Response.OK = *answer.OK
	return answer.Response, nil
}
