package mm1sip

import (
	"errors"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/aka"
	"github.com/mmspec/mmspec/internal/wire/digest"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// login is the state of a user's authentication.
type login struct {
	offers     map[string]digest.Directives // every challenge, by its nonce
	nonces     []string                     // of the latest challenge, and each nextnonce since
	challenged bool                         // the latest REGISTER got a 401
	accepted   bool                         // the UA holds credentials that the HSP has taken
	sentHeader string                       // the Authorization of the latest REGISTER
	forgedAUTN bool                         // the latest challenge was not made with the user's keys
}

func (l *login) sent(e *Event) { l.challenged, l.sentHeader = false, e.SIP.Get("Authorization") }

// answered takes a final response to the UA, and reports whether the UA may trust it.
func (l *login) answered(e *Event) bool {
	if l.offers == nil {
		l.offers = map[string]digest.Directives{}
	}
	if challenges := Challenges(e.SIP); len(challenges) > 0 {
		l.nonces, l.challenged = nil, e.Answers(Register, Deregister)
		for _, offer := range challenges {
			l.offers[offer.Get("nonce")], l.nonces = offer, append(l.nonces, offer.Get("nonce"))
			l.forgedAUTN = offer.IsAKA() && errors.Is(verifyAUTN(e.User, offer), aka.ErrMAC)
		}
		return true
	}
	credentials := credentialsOf(e.Request.SIP)
	info, _ := digest.ParseInfo(e.SIP.Get("Authentication-Info"))
	if next := info.Get("nextnonce"); next != "" {
		l.offers[next], l.nonces = l.offers[credentials.Get("nonce")], append(l.nonces, next)
	}
	trusted := !l.forgedAUTN && (info.Get("rspauth") == "" || e.hasTrueRspauth())
	stays := e.SIP.Status == 423 || e.SIP.IsSuccess() && e.Request.Is(Register)
	l.accepted = trusted && stays && credentials.Get("nonce") != "" && (!e.Lacks(trace.Beginning) || l.offers[credentials.Get("nonce")] != nil)
	return trusted
}

// Challenges returns the Digest challenges of a 401 or 407, as far as they can be read.
func Challenges(response *sip.Message) []digest.Directives {
	if response.Status != 401 && response.Status != 407 {
		return nil
	}
	var challenges []digest.Directives
	for _, header := range slices.Concat(response.All("WWW-Authenticate"), response.All("Proxy-Authenticate")) {
		if offer, _ := digest.Parse(header); len(offer) > 0 {
			challenges = append(challenges, offer)
		}
	}
	return challenges
}

func credentialsOf(request *sip.Message) digest.Directives {
	credentials, _ := digest.Parse(request.Get("Authorization"))
	return credentials
}

func verifyAUTN(user profile.User, offer digest.Directives) error {
	challenge, err := aka.ParseNonce(offer.Get("nonce"))
	if err != nil {
		return err
	}
	if user.AKA == nil {
		return errors.New("the profile gives no AKA keys")
	}
	_, err = user.AKA.Verify(challenge)
	return err
}

// secret returns the Digest password that goes with credentials.
func (e *Event) secret(credentials digest.Directives) []byte {
	isAKA := credentials.IsAKA() || e.state.offers[credentials.Get("nonce")].IsAKA()
	if !isAKA || e.User.AKA == nil {
		return []byte(e.User.Password)
	}
	challenge, err := aka.ParseNonce(credentials.Get("nonce"))
	if err != nil || credentials.Get("auts") != "" {
		return nil
	}
	return e.User.AKA.RES(challenge)
}

func (e *Event) hasTrueResponse(credentials digest.Directives) bool {
	want, err := credentials.Response(e.secret(credentials), e.SIP.Method, e.SIP.Body)
	return err == nil && strings.EqualFold(credentials.Get("response"), want)
}

func (e *Event) hasTrueRspauth() bool {
	credentials := credentialsOf(e.Request.SIP)
	info, _ := digest.ParseInfo(e.SIP.Get("Authentication-Info"))
	want, err := credentials.Response(e.secret(credentials), "", e.SIP.Body)
	return err == nil && credentials != nil && strings.EqualFold(info.Get("rspauth"), want)
}

// RepeatsNonce reports whether a challenge offers the nonce that its request used.
func (e *Event) RepeatsNonce() bool {
	used := credentialsOf(e.Request.SIP).Get("nonce")
	return slices.ContainsFunc(Challenges(e.SIP), func(offer digest.Directives) bool { return offer.Get("nonce") == used })
}
