package pushfile

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"testing"

	"github.com/mmspec/mmspec/internal/spec/media"
)

func TestAFileHasItsSizeAndDigestInMemoryAndOnDisk(t *testing.T) {
	for _, size := range []int64{0, 1, maxInline, maxInline + 1} {
		f, err := New("a.bin", media.BinaryType, size)
		if err != nil {
			t.Fatal(err)
		}
		data := f.Part.Data
		if size > maxInline {
			if data, err = os.ReadFile(f.Part.Path); err != nil {
				t.Fatal(err)
			}
		}
		if int64(len(data)) != size || f.Sum.Size != size || fmt.Sprintf("%x", sha256.Sum256(data)) != f.SHA256 {
			t.Errorf("of %d bytes there are %d, with the sum %+v and the digest %s", size, len(data), f.Sum, f.SHA256)
		}
		if err := f.Close(); err != nil {
			t.Error(err)
		}
		if _, err := os.Stat(f.Part.Path); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%s is left: %v", f.Part.Path, err)
		}
	}
}

func TestOnlyBinaryContentHasEveryByte(t *testing.T) {
	for contentType, want := range map[string]bool{media.BinaryType: true, "text/plain": false} {
		f, err := New("a", contentType, 1000)
		if got := bytes.Contains(f.Part.Data, []byte{0, 1}) && bytes.Contains(f.Part.Data, []byte{0xFF}); err != nil || got != want {
			t.Errorf("%s: got %t and %v", contentType, got, err)
		}
	}
}
