// Package aka implements the Milenage functions (3GPP TS 35.206) and the nonce of Digest-AKA (RFC 3310).
package aka

import (
	"crypto/aes"
	"crypto/subtle"
)

// Keys are what a subscriber's card and its home network share.
type Keys struct {
	K   [16]byte
	OPc [16]byte
}

// KeysFromOP derives OPc from the operator's OP.
func KeysFromOP(k, op [16]byte) Keys {
	return Keys{K: k, OPc: xor(encrypt(k, op), op)}
}

// f1 returns MAC-A and MAC-S (f1*).
func (k Keys) f1(rand [16]byte, sqn [6]byte, amf [2]byte) (macA, macS [8]byte) {
	var in [16]byte
	copy(in[0:], sqn[:])
	copy(in[6:], amf[:])
	copy(in[8:], in[:8])
	out := xor(encrypt(k.K, xor(k.temp(rand), rotate(xor(in, k.OPc), 8))), k.OPc)
	return [8]byte(out[:8]), [8]byte(out[8:])
}

// f2f5 returns RES and AK. Digest-AKA has no use for CK and IK (f3 and f4).
func (k Keys) f2f5(rand [16]byte) (res [8]byte, ak [6]byte) {
	out := k.out(rand, 0, 1)
	return [8]byte(out[8:]), [6]byte(out[:6])
}

// f5Star returns the AK that hides the sequence number in AUTS.
func (k Keys) f5Star(rand [16]byte) [6]byte {
	out := k.out(rand, 12, 8)
	return [6]byte(out[:6])
}

func (k Keys) temp(rand [16]byte) [16]byte { return encrypt(k.K, xor(rand, k.OPc)) }

func (k Keys) out(rand [16]byte, rotation int, constant byte) [16]byte {
	in := rotate(xor(k.temp(rand), k.OPc), rotation)
	in[15] ^= constant
	return xor(encrypt(k.K, in), k.OPc)
}

func encrypt(key, in [16]byte) (out [16]byte) {
	block, _ := aes.NewCipher(key[:]) // fails only for a wrong key size
	block.Encrypt(out[:], in[:])
	return out
}

func xor(a, b [16]byte) (out [16]byte) {
	subtle.XORBytes(out[:], a[:], b[:])
	return out
}

// rotate turns a block left by whole bytes, which is all that Milenage needs.
func rotate(in [16]byte, bytes int) (out [16]byte) {
	for i := range out {
		out[i] = in[(i+bytes)%16]
	}
	return out
}
