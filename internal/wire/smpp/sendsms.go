package smpp

import (
	"errors"
	"net/url"
	"strings"
)

// ReadSendSMS reads the target of a GET to a gateway like Kannel, which takes the place of a submit_sm.
func ReadSendSMS(target string) (from, to string, s Segment, err error) {
	_, rawQuery, _ := strings.Cut(target, "?")
	query, err := url.ParseQuery(rawQuery)
	s = Segment{Data: []byte(query.Get("text"))}
	if udh := query.Get("udh"); udh != "" && err == nil {
		s, err = CutUDH([]byte(udh + query.Get("text")))
	}
	// A plus sign that was not escaped arrives as a space.
	if to = strings.TrimSpace(query.Get("to")); to == "" && err == nil {
		err = errors.New("the request names no recipient")
	}
	return query.Get("from"), to, s, err
}
