package inputs

import (
	"strings"
	"testing"
)

func TestMemoKeepsTheMostRecentlyUsed(t *testing.T) {
	m, built := memo[int]{limit: 2}, ""
	for _, key := range strings.Split("abacab", "") {
		_, _ = m.get(key, func() (int, error) { built += key; return 0, nil })
	}
	if built != "abcb" {
		t.Errorf("built %s", built)
	}
}
