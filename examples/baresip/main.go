// Command baresip is a hook adapter: it takes mmspec's hooks over HTTP, and runs one baresip for each user.
// It uses nothing of mmspec, so that it can be copied as the start of an adapter for another product.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"net/http"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

type request struct {
	Action string `json:"action"`
	User   string `json:"user"`
	Relay  string `json:"relay"`
	Text   string `json:"text"`
}

type response struct {
	OK          bool   `json:"ok"`
	Error       string `json:"error,omitempty"`
	Unsupported bool   `json:"unsupported,omitempty"`
}

type adapter struct {
	hsp, password string

	mu     sync.Mutex
	phones map[string]*phone
	// control is the port of the next phone. One that the kernel picks could be taken again before baresip opens it.
	control int
}

func main() {
	a := &adapter{phones: map[string]*phone{}}
	server := &http.Server{Handler: a, ReadTimeout: 10 * time.Second}
	flag.StringVar(&server.Addr, "listen", "127.0.0.1:22099", "where to take hooks")
	flag.StringVar(&a.hsp, "hsp", "sip:127.0.0.1:22092", "the SIP URI of the HSP")
	flag.StringVar(&a.password, "password", "secret", "the password of every user")
	flag.IntVar(&a.control, "control", 23000, "the first of the ports on which the phones take commands")
	flag.Parse()
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { server.Close() })
	err := server.ListenAndServe()
	a.mu.Lock()
	for _, p := range a.phones {
		p.kill()
	}
	if !errors.Is(err, http.ErrServerClosed) {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

var errUnsupported = errors.New("unsupported")

func (a *adapter) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var hook request
	err := json.NewDecoder(r.Body).Decode(&hook)
	if err == nil {
		err = a.do(hook)
	}
	answer := response{OK: err == nil, Unsupported: errors.Is(err, errUnsupported)}
	if err != nil {
		answer.Error = err.Error()
	}
	_ = json.NewEncoder(w).Encode(answer) // mmspec has gone
}

func (a *adapter) do(hook request) (err error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	p := a.phones[hook.User]
	switch hook.Action {
	case "register", "reset":
		if p != nil {
			p.kill()
			delete(a.phones, hook.User)
		}
		if hook.Action == "register" {
			if p, err = startPhone(hook, a.hsp, a.password, a.control); err == nil {
				a.phones[hook.User], a.control = p, a.control+1
			}
		}
		return err
	case "deregister", "message":
		if p == nil {
			return errors.New("the phone is off")
		}
		if hook.Action == "message" {
			return p.command("message", hook.Text)
		}
		return p.process.Process.Signal(syscall.SIGTERM) // baresip de-registers as it quits
	}
	return errUnsupported // baresip knows no MMS
}
