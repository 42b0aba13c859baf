package uaprof

import (
	"slices"
	"strings"
	"testing"
)

const sample = `<?xml version="1.0" encoding="ISO-8859-1"?>
<rdf:RDF xmlns:rdf="urn:rdf" xmlns:prf="urn:prf"><rdf:Description prf:Relay="Yes">
 <prf:Methods><rdf:Bag><rdf:li>MESSAGE</rdf:li> <rdf:li> INVITE </rdf:li></rdf:Bag></prf:Methods>
 <!-- <prf:Size>1</prf:Size> --><prf:Model>Methods</prf:Model>
</rdf:Description></rdf:RDF>`

func TestValuesAreFoundInEachFormOfRDF(t *testing.T) {
	for name, want := range map[string][]string{"Methods": {"MESSAGE", "INVITE"}, "Relay": {"Yes"}, "Model": {"Methods"}, "Size": nil} {
		if got, err := Values([]byte(sample), name); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q and %v, want %q", name, got, err, want)
		}
	}
}

func TestWhatIsNoProfileIsRefused(t *testing.T) {
	deep := strings.Repeat("<a>", MaxDepth+1) + strings.Repeat("</a>", MaxDepth+1)
	for _, text := range []string{"Methods=MESSAGE", sample[:200], deep, sample + strings.Repeat(" ", MaxSize)} {
		if _, err := Values([]byte(text), "Methods"); err == nil {
			t.Errorf("%.60q was read", text)
		}
	}
}

func FuzzValues(f *testing.F) {
	f.Add([]byte(sample))
	f.Fuzz(func(t *testing.T, data []byte) {
		if values, err := Values(data, "Methods"); err != nil && values != nil {
			t.Errorf("values %q beside the error %v", values, err)
		}
	})
}
