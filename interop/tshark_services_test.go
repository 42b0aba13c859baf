//go:build interop

package interop

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
)

// tshark 4.0 gives the MMBox headers only their names, and knows neither the headers of MMS 1.3 nor the names of its types.
// It still has to find where each ends, or it would misread what follows.
func TestTsharkReadsWhatTheSimulatorsSendForTheOptionalServices(t *testing.T) {
	const box, charging = "mmbox-responses,mmbox-view-totals,mmbox-delete-unknown", "free-reply-names-original,offer-retrieved"
	run := testkit.Main(t, "run", "--only", box+","+charging+",delete-confirmed,cancel-sent,applications-kept")
	fields := []string{
		"frame.protocols", "_ws.malformed", "mmse.message_type", "mmse.transaction_id", "mmse.content_location", "mmse.subject",
		"mmse.response_status", "mmse.reply_charging", "mmse.reply_charging_size", "mmse.reply_charging_id", "mmse.message_id", "mmse.retrieve_status",
	}
	args := []string{"-n", "-r", filepath.Join(run.Dir, "trace.pcapng"), "-Y", "mmse", "-T", "fields"}
	for _, field := range fields {
		args = append(args, "-e", field)
	}
	out, err := exec.CommandContext(t.Context(), "tshark", args...).Output()
	testkit.Must(t, err)
	var packets []map[string]string
	for line := range strings.Lines(string(out)) {
		packet := map[string]string{}
		for i, value := range strings.Split(strings.TrimSuffix(line, "\n"), "\t") {
			packet[strings.TrimPrefix(fields[i], "mmse.")] = value
		}
		// It takes the counted status of a delete confirmation for one octet, and loses its way after an error.
		if packets = append(packets, packet); packet["_ws.malformed"] != "" && packet["message_type"] != "0x92" {
			t.Errorf("tshark finds fault with %v", packet)
		}
	}
	// An empty value stands for any.
	for name, want := range map[string]map[string]string{
		"store request":       {"message_type": "0x8b", "transaction_id": "", "content_location": ""},
		"store response":      {"message_type": "0x8c", "transaction_id": "", "content_location": ""},
		"view request":        {"message_type": "0x8d", "transaction_id": ""},
		"view response":       {"message_type": "0x8e,0x93", "response_status": "0x80", "content_location": "", "message_id": "", "subject": "One"},
		"upload request":      {"message_type": "0x8f", "transaction_id": ""},
		"upload response":     {"message_type": "0x90", "transaction_id": "", "content_location": ""},
		"MMBox delete":        {"message_type": "0x91", "transaction_id": "", "content_location": ""},
		"MMBox deleted":       {"message_type": "0x92", "transaction_id": ""},
		"delete request":      {"message_type": "0x94", "transaction_id": "", "content_location": ""},
		"delete response":     {"message_type": "0x95", "transaction_id": ""},
		"cancel request":      {"message_type": "0x96", "transaction_id": ""},
		"cancel response":     {"message_type": "0x97", "transaction_id": ""},
		"offer":               {"message_type": "0x80", "reply_charging": "0x81", "reply_charging_size": "5000"},
		"notified offer":      {"message_type": "0x82", "reply_charging": "0x83", "reply_charging_size": "5000"},
		"retrieved offer":     {"message_type": "0x84", "reply_charging": "0x82", "reply_charging_size": "5000", "retrieve_status": "0x80"},
		"notified free reply": {"message_type": "0x82", "reply_charging_id": ""},
	} {
		for _, overSIP := range []bool{true, false} {
			shows := func(packet map[string]string) bool {
				for field, value := range want {
					if packet[field] == "" || value != "" && packet[field] != value {
						return false
					}
				}
				// Over SIP a retrieval is HTTP too.
				return strings.Contains(packet["frame.protocols"], ":sip:") == overSIP || want["message_type"] == "0x84"
			}
			if !slices.ContainsFunc(packets, shows) {
				t.Errorf("tshark shows no %s with %v (over SIP: %t)", name, want, overSIP)
			}
		}
	}
}
