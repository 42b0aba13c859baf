package aka

import (
	"encoding/hex"
	"errors"
	"fmt"
	"testing"
)

func unhex(t *testing.T, text string) []byte {
	t.Helper()
	raw, err := hex.DecodeString(text)
	if err != nil {
		t.Fatal(err)
	}
	return raw
}

// The first three test sets of 3GPP TS 35.207.
func TestMilenageMatchesThePublishedVectors(t *testing.T) {
	for i, set := range []struct{ k, rand, sqn, amf, op, want string }{
		{
			"465b5ce8b199b49faa5f0a2ee238a6bc", "23553cbe9637a89d218ae64dae47bf35", "ff9bb4d0b607", "b9b9", "cdc202d5123e20f62b6d676ac72cb318",
			"cd63cb71954a9f4e48a5994e37a02baf 4a9ffac354dfafb3 01cfaf9ec4e871e9 a54211d5e3ba50bf aa689c648370 451e8beca43b",
		},
		{
			"0396eb317b6d1c36f19c1c84cd6ffd16", "c00d603103dcee52c4478119494202e8", "fd8eef40df7d", "af17", "ff53bade17df5d4e793073ce9d7579fa",
			"53c15671c60a4b731c55b4a441c0bde2 5df5b31807e258b0 a8c016e51ef4a343 d3a628ed988620f0 c47783995f72 30f1197061c1",
		},
		{
			"fec86ba6eb707ed08905757b1bb44b8f", "9f7c8d021accf4db213ccff0c7f71a6a", "9d0277595ffc", "725c", "dbc59adcb6f9a0ef735477b7fadf8374",
			"1006020f0a478bf6b699f15c062e42b3 9cabc3e99baf7281 95814ba2b3044324 8011c48c0c214ed2 33484dc2136b deacdd848cc6",
		},
	} {
		keys := KeysFromOP([16]byte(unhex(t, set.k)), [16]byte(unhex(t, set.op)))
		rand := [16]byte(unhex(t, set.rand))
		macA, macS := keys.f1(rand, [6]byte(unhex(t, set.sqn)), [2]byte(unhex(t, set.amf)))
		res, ak := keys.f2f5(rand)
		if got := fmt.Sprintf("%x %x %x %x %x %x", keys.OPc, macA, macS, res, ak, keys.f5Star(rand)); got != set.want {
			t.Errorf("set %d: OPc f1 f1* f2 f5 f5*\n got %s\nwant %s", i+1, got, set.want)
		}
	}
}

func TestOnlyTheRightKeysVerify(t *testing.T) {
	keys, other := KeysFromOP([16]byte{1}, [16]byte{2}), KeysFromOP([16]byte{3}, [16]byte{2})
	challenge, err := ParseNonce(keys.Challenge([16]byte{9}, 0x0102030405).Nonce())
	if err != nil {
		t.Fatal(err)
	}
	if sqn, err := keys.Verify(challenge); err != nil || sqn != 0x0102030405 {
		t.Errorf("Verify = %x, %v", sqn, err)
	}
	if _, err := other.Verify(challenge); !errors.Is(err, ErrMAC) {
		t.Errorf("Verify with other keys = %v", err)
	}
	auts := keys.AUTS(challenge, 77)
	if sqn, err := keys.Resynchronise(challenge, auts); err != nil || sqn != 77 {
		t.Errorf("Resynchronise = %d, %v", sqn, err)
	}
	if _, err := other.Resynchronise(challenge, auts); !errors.Is(err, ErrMAC) {
		t.Errorf("Resynchronise with other keys = %v", err)
	}
}

func TestParseNonceRefusesOtherNonces(t *testing.T) {
	for _, nonce := range []string{"", "c2hvcnQ=", "not base64!"} {
		if _, err := ParseNonce(nonce); err == nil {
			t.Errorf("ParseNonce(%q) succeeded", nonce)
		}
	}
}
