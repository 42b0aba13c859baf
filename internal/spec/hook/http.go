package hook

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
)

const maxJSON = 16 << 20

// ByHTTP posts each request to the URL. It uses no proxy and follows no redirect.
func ByHTTP(url string) Caller {
	client := &http.Client{
		Transport:     &http.Transport{DisableKeepAlives: true},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	return func(ctx context.Context, request Request) (Response, error) {
		body, err := json.Marshal(request)
		if err != nil {
			return Response{}, err
		}
		post, err := http.NewRequestWithContext(ctx, http.MethodPost, url, bytes.NewReader(body))
		if err != nil {
			return Response{}, err
		}
		post.Header.Set("Content-Type", "application/json")
		answer, err := client.Do(post)
		if err != nil {
			return Response{}, err
		}
		defer answer.Body.Close()
		if body, err = io.ReadAll(io.LimitReader(answer.Body, maxJSON)); err != nil {
			return Response{}, err
		}
		response, err := parseResponse(body)
		if answer.StatusCode/100 != 2 && (err != nil || response.OK) {
			return Response{}, fmt.Errorf("%s answered HTTP %d", url, answer.StatusCode)
		}
		return response, err
	}
}

// ServeHTTP is the SUT's end of ByHTTP.
func (call Caller) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var request struct {
		Request
		Action string `json:"action"` // an unknown action is unsupported, not malformed
	}
	var response Response
	status := http.StatusOK
	err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxJSON)).Decode(&request)
	if err == nil && request.Version != Version {
		err = fmt.Errorf("version %d is not known; allowed: %d", request.Version, Version)
	}
	if err == nil {
		request.Request.Action = Action(request.Action)
		response, err = call(r.Context(), request.Request)
	}
	if err != nil {
		status, response = http.StatusBadRequest, Done(err)
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(response) // the caller has gone
}
