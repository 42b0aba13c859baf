package builtin

import (
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/ua"
)

func relayOptions(has func(catalog.Capability) bool) relay.Options {
	return relay.Options{
		MMBox: has(catalog.MMBox), Delete: has(catalog.MMDelete), ReplyCharging: has(catalog.ReplyCharging), Applications: has(catalog.Applications),
	}
}

// manageAsUA is actAsUA for the optional services.
func manageAsUA(agent *ua.Agent, request hook.Request) hook.Response {
	headers, err := wishes(request)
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
