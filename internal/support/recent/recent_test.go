package recent

import (
	"slices"
	"testing"
)

func TestAddKeepsTheLatest(t *testing.T) {
	var items []int
	for n, want := range [][]int{{0}, {0, 1}, {1, 2}, {2, 3}} {
		if items = Add(items, n, 2); !slices.Equal(items, want) {
			t.Errorf("got %v, want %v", items, want)
		}
	}
}
