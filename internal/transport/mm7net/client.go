// Package mm7net is MM7's binding to HTTP, with Basic and Digest authentication. Relay and VASP each have both its ends.
package mm7net

import (
	"context"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/url"

	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/wire/digest"
	"github.com/mmspec/mmspec/internal/wire/header"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

// A Login is how a client proves who it is. With no Username it does not.
type Login struct {
	Username, Password string
	Digest             bool
}

// A Client sends requests to one URL.
type Client struct {
	HTTP  *httpnet.Client
	URL   string
	Login Login
	IDs   *ids.Source
}

// Post sends a body, and answers one Digest challenge. Basic credentials go with the first request.
func (c Client) Post(ctx context.Context, body mime.Entity) (*httpmsg.Message, error) {
	request := &httpmsg.Message{Method: http.MethodPost}
	request.SetBody(body.Get("Content-Type"), body.Body)
	if request.Add("SOAPAction", `""`); c.Login.Username != "" && !c.Login.Digest {
		request.Add("Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(c.Login.Username+":"+c.Login.Password)))
	}
	response, err := c.HTTP.Do(ctx, c.URL, request)
	if err != nil || response.Status != http.StatusUnauthorized || c.Login.Username == "" || !c.Login.Digest {
		return response, err
	}
	for _, header := range response.All("WWW-Authenticate") {
		if credentials := c.answer(header, request); credentials != "" {
			request.Add("Authorization", credentials)
			return c.HTTP.Do(ctx, c.URL, request)
		}
	}
	return response, nil
}

// answer returns the credentials for a challenge, or "" if it is not one that can be answered.
func (c Client) answer(value string, request *httpmsg.Message) string {
	challenge, _ := digest.Parse(value) // what can be read may be enough
	target, err := url.Parse(c.URL)
	if err != nil || challenge.Get("nonce") == "" {
		return ""
	}
	text := fmt.Sprintf("Digest username=%s, realm=%s, nonce=%s, uri=%s",
		header.Quote(c.Login.Username), header.Quote(challenge.Get("realm")), header.Quote(challenge.Get("nonce")), header.Quote(target.RequestURI()))
	if opaque, given := challenge.Find("opaque"); given {
		text += ", opaque=" + header.Quote(opaque.Value)
	}
	if algorithm := challenge.Get("algorithm"); algorithm != "" {
		text += ", algorithm=" + algorithm
	}
	for _, qop := range []string{"auth", "auth-int"} {
		if challenge.Offers(qop) {
			text += fmt.Sprintf(", qop=%s, nc=00000001, cnonce=%q", qop, c.IDs.Token())
			break
		}
	}
	credentials, _ := digest.Parse(text)
	response, err := credentials.Response([]byte(c.Login.Password), request.Method, request.Body)
	if err != nil {
		return ""
	}
	return text + ", response=" + header.Quote(response)
}

// Call sends a request, and returns the response if that says it was carried out.
func (c Client) Call(ctx context.Context, request *mm7.Message) (*mm7.Message, error) {
	answer, err := c.Post(ctx, request.Encode())
	if err != nil {
		return nil, err
	}
	switch response := mm7.Read(answer.Get("Content-Type"), answer.Body); {
	case response.Succeeds():
		return response, nil
	case response.Status() != 0:
		return nil, fmt.Errorf("the %s was refused: %d %s", request.Type(), response.Status(), response.Status().Text())
	}
	return nil, fmt.Errorf("the %s was answered with HTTP %d and no MM7 status", request.Type(), answer.Status)
}
