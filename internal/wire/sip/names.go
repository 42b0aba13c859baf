package sip

import "strings"

// compactForms pairs each one-letter header name with its long form (the IANA SIP header registry).
func compactForms() [][2]string {
	return [][2]string{
		{"a", "Accept-Contact"}, {"b", "Referred-By"}, {"c", "Content-Type"}, {"d", "Request-Disposition"},
		{"e", "Content-Encoding"}, {"f", "From"}, {"i", "Call-ID"}, {"j", "Reject-Contact"},
		{"k", "Supported"}, {"l", "Content-Length"}, {"m", "Contact"}, {"o", "Event"},
		{"r", "Refer-To"}, {"s", "Subject"}, {"t", "To"}, {"u", "Allow-Events"},
		{"v", "Via"}, {"x", "Session-Expires"},
	}
}

func longName(name string) string {
	if len(name) == 1 {
		for _, form := range compactForms() {
			if strings.EqualFold(form[0], name) {
				return form[1]
			}
		}
	}
	return name
}

// CompactName returns the one-letter form of a header name, or the name if it has none.
func CompactName(name string) string {
	for _, form := range compactForms() {
		if strings.EqualFold(form[1], name) {
			return form[0]
		}
	}
	return name
}

// ReasonPhrase returns the usual text for a status code.
func ReasonPhrase(status int) string {
	switch status {
	case 100:
		return "Trying"
	case 180:
		return "Ringing"
	case 200:
		return "OK"
	case 202:
		return "Accepted"
	case 400:
		return "Bad Request"
	case 401:
		return "Unauthorized"
	case 403:
		return "Forbidden"
	case 404:
		return "Not Found"
	case 405:
		return "Method Not Allowed"
	case 407:
		return "Proxy Authentication Required"
	case 408:
		return "Request Timeout"
	case 415:
		return "Unsupported Media Type"
	case 422:
		return "Session Interval Too Small"
	case 423:
		return "Interval Too Brief"
	case 480:
		return "Temporarily Unavailable"
	case 481:
		return "Call/Transaction Does Not Exist"
	case 482:
		return "Loop Detected"
	case 483:
		return "Too Many Hops"
	case 486:
		return "Busy Here"
	case 487:
		return "Request Terminated"
	case 488:
		return "Not Acceptable Here"
	case 491:
		return "Request Pending"
	case 489:
		return "Bad Event"
	case 500:
		return "Server Internal Error"
	case 501:
		return "Not Implemented"
	case 503:
		return "Service Unavailable"
	case 603:
		return "Decline"
	case 604:
		return "Does Not Exist Anywhere"
	}
	return "Other"
}
