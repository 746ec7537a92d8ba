package traces

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestALogSaysWhenLargestSizesAddBytes(t *testing.T) {
	for lines, want := range map[string]string{
		"1,a,/y,100\n2,a,/x,1000\n3,a,/x,700\n4,a,/x,200\n": "55% more than the 2,000 bytes logged",
		"1,a,/y,100\n2,a,/x,1000\n3,a,/x,990\n":             "",
	} {
		path := filepath.Join(t.TempDir(), "log.csv")
		if err := os.WriteFile(path, []byte("time,client,object,size\n"+lines), 0o644); err != nil {
			t.Fatal(err)
		}
		log, err := ReadLog(path)
		if err != nil {
			t.Fatal(err)
		}
		if got := log.Enlarged(); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%q, want %q", got, want)
		}
		log.Close()
	}
}
