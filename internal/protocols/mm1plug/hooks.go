package mm1plug

import (
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/ua"
)

// ActAsUA does what a hook asks of a UA.
func ActAsUA(agent *ua.Agent, request hook.Request) hook.Response {
	switch request.Action {
	case hook.Register:
		agent.Attach()
	case hook.Deregister:
		return hook.Done(agent.Detach())
	case hook.Reset:
		agent.Reset()
	case hook.Configure:
		agent.Configure(request.Retrieval, request.RefuseReports)
	case hook.Submit, hook.Forward:
		return hook.Done(send(agent, request))
	case hook.Retrieve:
		return hook.Done(agent.Retrieve())
	case hook.Read:
		return hook.Done(agent.Read())
	case hook.Inbox:
		if content := agent.Latest(); content != nil {
			return hook.Response{OK: true, Parts: hook.PartsOf(*content)}
		}
	case hook.Errors:
		return hook.Response{OK: true, Errors: agent.Errors()}
	default:
		return manageAsUA(agent, request)
	}
	return hook.Done(nil)
}

// Wishes returns the headers that a request asks for.
func Wishes(request hook.Request) ([]mms.Header, error) {
	var headers []mms.Header
	for _, to := range request.To {
		headers = append(headers, mms.To.Of(to))
	}
	for _, wish := range request.Headers {
		header, err := mms.ParseHeader(mms.SendReq, wish.Name, wish.Value)
		if err != nil {
			return nil, err
		}
		headers = append(headers, header)
	}
	return headers, nil
}

func send(agent *ua.Agent, request hook.Request) error {
	headers, err := Wishes(request)
	if err != nil {
		return err
	}
	if request.Action == hook.Forward {
		return agent.Forward(headers)
	}
	return agent.Compose(headers, request.Content())
}

// manageAsUA is ActAsUA for the optional services.
func manageAsUA(agent *ua.Agent, request hook.Request) hook.Response {
	headers, err := Wishes(request)
	if err != nil {
		return hook.Done(err)
	}
	switch request.Action {
	case hook.BoxStore:
		return hook.Done(agent.Store(headers))
	case hook.BoxView:
		return hook.Done(agent.View(headers))
	case hook.BoxList:
		return hook.Response{OK: true, Subjects: agent.Listed()}
	case hook.BoxUpload:
		return hook.Done(agent.Upload(headers, request.Content()))
	case hook.BoxDelete:
		return hook.Done(agent.DeleteStored())
	case hook.Delete:
		return hook.Done(agent.Delete())
	case hook.Reply:
		return hook.Done(agent.Reply(request.Content()))
	}
	return hook.Response{Unsupported: true}
}
