package sip

import (
	"cmp"
	"strings"
)

// An Exchange pairs a response with its request even if its Via is wrong.
type Exchange struct {
	CallID, Method string
	Number         int64
}

// A Transaction is what a request shares with its retransmissions and its responses.
type Transaction struct {
	Branch string // in lower case
	Exchange
}

// Transaction returns the key of the message's transaction.
func (m *Message) Transaction() Transaction {
	return Transaction{strings.ToLower(m.Branch()), m.Exchange()}
}

// Exchange returns a weaker key than Transaction.
func (m *Message) Exchange() Exchange {
	n, method := m.CSeq()
	return Exchange{m.Get("Call-ID"), method, n}
}

// Requests keeps a T for each request that has gone one way. The zero value is ready for use.
type Requests[T any] struct {
	latest  map[Exchange]request[T]
	earlier map[Transaction]*T // whose exchange another branch has taken over
}

type request[T any] struct {
	branch string
	value  *T
}

// Add enters a request.
func (r *Requests[T]) Add(t Transaction, value *T) {
	if r.latest == nil {
		r.latest = map[Exchange]request[T]{}
	}
	if old, taken := r.latest[t.Exchange]; taken {
		if r.earlier == nil {
			r.earlier = map[Transaction]*T{}
		}
		r.earlier[Transaction{old.branch, t.Exchange}] = old.value
	}
	r.latest[t.Exchange] = request[T]{t.Branch, value}
}

// Of returns the request of a transaction, or nil.
func (r *Requests[T]) Of(t Transaction) *T {
	if found, ok := r.latest[t.Exchange]; !ok || found.branch == t.Branch {
		return found.value
	}
	return r.earlier[t]
}

// AnsweredBy is Of for a response, which finds its request even with a wrong Via.
func (r *Requests[T]) AnsweredBy(t Transaction) *T {
	found := r.latest[t.Exchange]
	if found.branch == t.Branch {
		return found.value
	}
	return cmp.Or(r.earlier[t], found.value)
}
