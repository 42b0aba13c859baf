package sip

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"io"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// tortureMessages unpacks the archive in the appendix of RFC 4475, which lies beside the corpus.
func tortureMessages(t *testing.T) map[string][]byte {
	t.Helper()
	corpus := os.Getenv("MMSPEC_CORPUS")
	if corpus == "" {
		t.Skip("MMSPEC_CORPUS does not name the corpus folder of the reference material")
	}
	rfc, err := os.ReadFile(filepath.Join(corpus, "..", "specs", "rfc", "rfc4475.txt"))
	if err != nil {
		t.Fatal(err)
	}
	rfc = rfc[bytes.LastIndex(rfc, []byte("-- BEGIN MESSAGE ARCHIVE")):bytes.LastIndex(rfc, []byte("-- END MESSAGE ARCHIVE"))]
	encoded := bytes.Join(regexp.MustCompile(`(?m)^ +[A-Za-z0-9+/=]+$`).FindAll(rfc, -1), nil)
	unzipped, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, bytes.NewReader(bytes.ReplaceAll(encoded, []byte(" "), nil))))
	if err != nil {
		t.Fatal(err)
	}
	messages := map[string][]byte{}
	for archive := tar.NewReader(unzipped); ; {
		file, err := archive.Next()
		if err != nil {
			return messages
		}
		if messages[strings.TrimSuffix(path.Base(file.Name), ".dat")], err = io.ReadAll(archive); err != nil {
			t.Fatal(err)
		}
	}
}

func TestRFC4475(t *testing.T) {
	messages := tortureMessages(t)
	for names, valid := range map[string]bool{
		// 3.1.1, and those of 3.2 and 3.3 whose syntax is sound
		"wsinv intmeth esc01 escnull esc02 lwsdisp longreq dblreq semiuri transports mpart01 unreason noreason " +
			"badbranch unkscm novelsc unksm2 bext01 invut regaut01 bcast zeromf cparam01 cparam02 regescrt sdp01": true,
		// 3.1.2, and those of 3.3 that lack or repeat a header
		"badinv01 clerr ncl scalar02 scalarlg quotbal ltgtruri lwsruri lwsstart trws escruri baddate regbadct badaspec " +
			"baddn badvers mismatch01 mismatch02 bigcode insuf multi01 mcl01": false,
	} {
		for name := range strings.FieldsSeq(names) {
			m, err := Parse(messages[name])
			if err != nil {
				t.Errorf("%s: %v", name, err)
			} else if problems := m.Lint(false); (len(problems) == 0) != valid {
				t.Errorf("%s: valid is %v, but Lint gives %v", name, valid, problems)
			}
			delete(messages, name)
		}
	}
	// 3.4.1 is valid only by RFC 2543, which has no Max-Forwards.
	if m, err := Parse(messages["inv2543"]); err != nil {
		t.Errorf("inv2543: %v", err)
	} else if problems := m.Lint(false); len(problems) != 1 || !strings.Contains(problems[0].Found, "Max-Forwards") {
		t.Errorf("inv2543: Lint gives %v", problems)
	}
	delete(messages, "inv2543")
	delete(messages, "test") // in the archive, but not in the RFC
	for name := range messages {
		t.Errorf("%s was not tried", name)
	}
}
