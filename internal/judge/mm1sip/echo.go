package mm1sip

import "github.com/mmspec/mmspec/internal/wire/sip"

// EchoFaults lists where a response does not repeat its request as RFC 3261 8.2.6.2 asks.
func EchoFaults(request, response *sip.Message) []string { return echoFaults(request, response) }
