package mm1sipsteps

import (
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/simulators/ua"
)

// proxySteps send MESSAGEs through an HSP under test.
func proxySteps() steps.Table {
	return steps.Table{
		steps.Phrase("the relay answers {user}'s MESSAGEs with {int}", call.setsRelayAnswer),
		steps.Phrase("{user} answers MESSAGEs with {int}", call.setsUAAnswer),
		steps.Phrase("{user} sends the relay a MESSAGE whose body holds every byte value", call.sendsEveryByte),
		steps.Phrase("the relay sends {user} a MESSAGE whose body holds every byte value", call.relaySendsEveryByte),
		steps.Phrase("the relay receives the MESSAGE", call.reachesRelay),
		steps.Phrase("the UA receives the MESSAGE", call.reachesUA),
		steps.Phrase("the relay receives the MESSAGE with its body unchanged", func(c call) result { return c.arrivesUnchanged(catalog.Relay) }),
		steps.Phrase("the UA receives the MESSAGE with its body unchanged", func(c call) result { return c.arrivesUnchanged(catalog.UA) }),
		steps.Phrase("a MESSAGE from the relay reaches {user}", call.isReachedByRelay),
		steps.Phrase("a MESSAGE from the relay does not reach {user}", call.isNotReachedByRelay),
	}
}

// relayPeerSteps work the simulated relay, for a UA or an HSP under test.
func relayPeerSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the relay denies {user} service for the reason {string}", call.relayDenies),
		steps.Phrase("the relay denies {user} service and gives no reason", func(c call, actor *lab.Actor) result { return c.relayDenies(actor, "") }),
		steps.Phrase("the relay terminates {user}'s service for the reason {string}", call.relayTerminates),
		steps.Phrase("the relay terminates {user}'s service and gives no reason", func(c call, actor *lab.Actor) result { return c.relayTerminates(actor, "") }),
	}
}

// registerSteps make a simulated UA send REGISTER to an HSP under test.
func registerSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} has valid credentials", call.hasValidCredentials),
		steps.Phrase("{user} is registered", call.isRegistered),
		steps.Phrase("{user} has been challenged and has not answered", call.hasBeenChallenged),
		steps.Phrase("{user} registers for 1 second less than the HSP's minimum", call.registersTooBriefly),
		steps.Phrase("{user} registers for the HSP's minimum", call.registersForMinimum),
		steps.Phrase("{user} asks for the list of bindings", call.queriesBindings),
		steps.Phrase("the HSP's minimum passes", func(c call) result { return c.passParameter("min-expires", c.Profile.Parameters.MinExpires) }),
		steps.Phrase("the HSP's nonce lifetime passes", func(c call) result {
			return c.passParameter("nonce-lifetime", c.Profile.Parameters.NonceLifetime)
		}),
	}
}

// registrarSteps judge how an HSP under test answers REGISTER, and what it tells the relay.
func registrarSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the HSP answers 401 with a Digest challenge", func(c call) result { return c.judgeAnswer(challenges) }),
		steps.Phrase("the HSP answers 401 with a Digest challenge, or 403", call.challengesOrForbids),
		steps.Phrase("the HSP answers 403 with a Warning that has the code 399", call.forbidsWithWarning),
		steps.Phrase("the HSP answers with a challenge that has a new nonce", call.challengesAnew),
		steps.Phrase("the HSP answers 200, unless it has retired the nonce", call.acceptsLiveNonce),
		steps.Phrase("the 200 has a Service-Route", call.givesServiceRoute),
		steps.Phrase("the relay asks for a client certificate", call.needsMutualTLS),
		steps.Phrase("the answer lists {int} of {user}'s contacts", call.listsContacts),
		steps.Phrase("the relay receives a third-party REGISTER", call.sendsThirdParty),
		steps.Phrase("the relay receives no third-party REGISTER", func(c call) result { return c.Forbid(c.QuietTime(), isThirdParty) }),
		steps.Phrase("the HSP stops sending the third-party REGISTER once it is answered", call.endsThirdParty),
		steps.Phrase("{user} gets one final response to the REGISTER, a 200", call.hearsOnlyOwnAnswer),
		steps.Phrase("the relay presents a certificate that nobody has vouched for", func(c call) result { return c.forgeCertificate(catalog.Relay) }),
		steps.Phrase("the HSP connects to the relay, but sends it no third-party REGISTER", call.withholdsThirdParty),
	}
}

// mannerSteps are the ways of sending a REGISTER that asks for the given time.
func mannerSteps(verb string, expires int64) steps.Table {
	r := registration{expires}
	return steps.Table{
		steps.Phrase(verb, r.with(ua.Valid, nil)),
		steps.Phrase(verb+" without credentials", r.with(ua.None, nil)),
		steps.Phrase(verb+" with a wrong password", r.with(ua.WrongSecret, nil)),
		steps.Phrase(verb+" with a nonce that the HSP never issued", r.with(ua.UnknownNonce, nil)),
		steps.Phrase(verb+" with the credentials of the last challenge", r.with(ua.Kept, nil)),
		steps.Phrase(verb+" without credentials on another Call-ID", r.with(ua.None, onOtherCallID)),
		steps.Phrase(verb+" with the time only in the Expires header", r.with(ua.Valid, withoutExpiresParameter)),
		steps.Phrase(verb+" with the time only in the expires parameter", r.with(ua.Valid, withoutExpiresHeader)),
		steps.Phrase(verb+" a second contact", r.with(ua.Valid, forSecondContact)),
		steps.Phrase(verb+" with {user} in From", r.withOtherFrom),
		steps.Phrase(verb+" with {user} in From and Contact", r.withOtherFromAndContact),
	}
}
