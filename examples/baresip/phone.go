package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// A phone is one running baresip, on loopback.
type phone struct {
	dir     string
	control string
	process *exec.Cmd
}

const config = `sip_listen 127.0.0.1:0
net_interface 127.0.0.1
dns_server %[1]s
module_path /usr/lib/baresip/modules
module g711.so
module_tmp account.so
module_app contact.so
module_app menu.so
module_app ctrl_tcp.so
ctrl_tcp_listen %[1]s
`

func startPhone(hook request, hsp, password string, controlPort int) (p *phone, err error) {
	p = &phone{control: fmt.Sprint("127.0.0.1:", controlPort)}
	if p.dir, err = os.MkdirTemp("", "baresip"); err != nil {
		return nil, err
	}
	write := func(name, format string, args ...any) error {
		return os.WriteFile(filepath.Join(p.dir, name), fmt.Appendf(nil, format, args...), 0o600)
	}
	p.process = exec.Command("baresip", "-4", "-f", p.dir)
	err = errors.Join(
		write("config", config, p.control), // all URIs that baresip sends to are addresses, so it asks DNS nothing
		write("accounts", "<%s>;auth_pass=%s;outbound=%q;regint=600000\n", hook.User, password, hsp),
		write("contacts", "<%s>\n", hook.Relay)) // the command "message" goes to the first contact
	if err == nil {
		err = p.process.Start()
	}
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(p.dir))
	}
	return p, nil
}

// command gives baresip a command, as JSON in a netstring, and waits for the start of its answer.
func (p *phone) command(name, params string) error {
	conn, err := net.DialTimeout("tcp", p.control, 5*time.Second)
	if err != nil {
		return fmt.Errorf("baresip has quit, or could not open its control port: %w", err)
	}
	defer conn.Close()
	text, err := json.Marshal(struct {
		Command string `json:"command"`
		Params  string `json:"params"`
	}{name, params})
	if err = errors.Join(err, conn.SetDeadline(time.Now().Add(5*time.Second))); err != nil {
		return err
	}
	fmt.Fprintf(conn, "%d:%s,", len(text), text)
	_, err = conn.Read(make([]byte, 1024))
	return err
}

func (p *phone) kill() {
	_ = p.process.Process.Kill() // it may have quit
	_ = p.process.Wait()
	_ = os.RemoveAll(p.dir)
}
