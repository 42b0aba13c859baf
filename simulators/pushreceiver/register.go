package pushreceiver

import (
	"context"
	"errors"
	"fmt"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
	"github.com/mmspec/mmspec/simulators/ua"
)

// Wanted is the registration time that an agent asks for.
const Wanted = 3600

var errDetached = errors.New("the user is not registered")

// Register sends the REGISTER of 8.2, answers challenges as the attempt says, and returns the last response.
func (a *Agent) Register(ctx context.Context, attempt ua.Attempt) (*sip.Message, error) {
	a.mu.Lock()
	tags := a.tags()
	a.mu.Unlock()
	edit := attempt.Edit
	attempt.Edit = func(request *sip.Message) {
		request.Set("Contact", a.client.Contact().Bracketed()+tags.String())
		request.Add("Require", "pref")
		if a.config.Instance != 0 {
			request.Add("Supported", "gruu")
		}
		if edit != nil {
			edit(request)
		}
	}
	response, err := a.client.Register(ctx, attempt)
	if err == nil && response.IsSuccess() {
		a.keepGRUU(response)
	}
	return response, err
}

// tags returns the feature tags of the Contact. The caller holds a.mu.
func (a *Agent) tags() sip.Params {
	tags := sip.Params{}.With(sippush.MethodsTag, sippush.Quote(a.config.Methods))
	if !a.inactive && len(a.config.Applications) > 0 {
		tags = tags.With(sippush.AppTag, sippush.Quote(a.config.Applications))
	}
	if a.config.Instance != 0 {
		tags = tags.With(sippush.InstanceTag, fmt.Sprintf(`"<urn:uuid:6d6d7370-6563-4000-8000-%012x>"`, a.config.Instance))
	}
	return tags
}

func (a *Agent) keepGRUU(response *sip.Message) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.gruu = sip.URI{}
	for _, contact := range response.Addresses("Contact") {
		if gruu, err := sip.ParseURI(contact.Params.Get("pub-gruu")); err == nil && contact.URI.Same(a.client.Contact()) {
			a.gruu = gruu
		}
	}
}

// Address returns the URI that the agent registers.
func (a *Agent) Address() sip.URI { return a.client.Contact() }

// Contact returns what the agent puts in Contact outside REGISTER: its public GRUU, if it has one.
func (a *Agent) Contact() sip.URI {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.gruu.IsSIP() {
		return a.gruu
	}
	return a.client.Contact()
}

// Leave removes every contact that the agent may have bound. It reports whether the agent was registered.
func (a *Agent) Leave(ctx context.Context) bool { return a.client.Leave(ctx) }

// Attach switches the agent on: it registers, and keeps its registration alive. It returns at once.
func (a *Agent) Attach() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.inactive, a.received = false, nil
	a.restart(a.stayRegistered)
}

// LeavePush registers anew without the applications (8.2 step 5b). It returns at once.
func (a *Agent) LeavePush() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.stop == nil {
		return errDetached
	}
	a.inactive = true
	a.restart(a.stayRegistered)
	return nil
}

// Detach de-registers. It returns at once.
func (a *Agent) Detach() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.stop == nil {
		return errDetached
	}
	a.restart(func(ctx context.Context) { _, _ = a.Register(ctx, ua.Attempt{}) }) // else the binding lapses
	return nil
}

// Reset switches the agent off without a word to the network, and makes it forget its pushes.
func (a *Agent) Reset() {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.stop != nil {
		a.stop()
	}
	a.stop, a.inactive, a.gruu, a.refusal, a.received = nil, false, sip.URI{}, "", nil
	a.client.Reset()
}

// restart runs a task in place of the one that looks after the registration. The caller holds a.mu.
func (a *Agent) restart(task func(context.Context)) {
	if a.stop != nil {
		a.stop()
	}
	ctx, stop := context.WithCancel(context.Background())
	a.stop = stop
	a.config.Tasks.Go(func(closing context.Context) {
		defer context.AfterFunc(closing, stop)()
		task(ctx)
	})
}

func (a *Agent) stayRegistered(ctx context.Context) {
	for expires := int64(Wanted); ; {
		response, err := a.Register(ctx, ua.Attempt{Expires: expires})
		if err != nil {
			return
		}
		if least, ok := response.Number("Min-Expires"); response.Status == 423 && ok && least > expires {
			expires = least
		} else if left := a.client.Left(); !response.IsSuccess() || left <= 0 || !link.Pause(ctx, left*2/3) {
			return
		}
	}
}
