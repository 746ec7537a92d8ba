package traces

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
)

type parquetRow struct {
	At      time.Time `parquet:"timestamp,timestamp(millisecond)"`
	Tags    []string  `parquet:"tags,list"`
	Request struct {
		IP     string `parquet:"remote_ip,dict"`
		Method string `parquet:"method"`
		URI    string `parquet:"uri"`
	} `parquet:"request"`
	Status int32   `parquet:"status"`
	Size   *int64  `parquet:"size,optional"`
	Taken  float64 `parquet:"duration"`
}

func parquetOf(tb testing.TB, lines []logged, codec compress.Codec) string {
	var file bytes.Buffer
	w := parquet.NewGenericWriter[parquetRow](&file, parquet.Compression(codec), parquet.MaxRowsPerRowGroup(8), parquet.PageBufferSize(64))
	for _, l := range lines {
		row := parquetRow{At: l.at, Tags: []string{"a", "b"}, Status: int32(l.status), Taken: 0.25}
		row.Request.IP, row.Request.Method, row.Request.URI = l.client, l.method, l.target()
		if l.status == 200 {
			row.Size = new(int64(l.size))
		}
		if _, err := w.Write([]parquetRow{row}); err != nil {
			tb.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		tb.Fatal(err)
	}
	return file.String()
}

func TestParquet(t *testing.T) {
	lines, want := visits(1, "a.org")
	for _, codec := range []compress.Codec{&parquet.Uncompressed, &parquet.Snappy, &parquet.Zstd, &parquet.Gzip} {
		if got := outcome(Reader{}, parquetOf(t, lines, codec)); got != want {
			t.Errorf("%v: got %s", codec, got)
		}
	}
	whole := parquetOf(t, lines, &parquet.Snappy)
	for content, want := range map[string]string{
		whole[:len(whole)-20]:                                  "cut short or damaged",
		whole[:4] + whole[len(whole)/4:]:                       "cut short or damaged",
		parquetOf(t, lines, &parquet.Lz4Raw):                   "export it with snappy",
		whole[:len(whole)-4] + "PARE":                          "encrypted",
		"PAR1\x29\xfc\xff\xff\xff\xff\x07\x07\x00\x00\x00PAR1": "cut short or damaged", // a list of 2^31 structs
	} {
		if got := outcome(Reader{Format: "parquet"}, content); !strings.Contains(got, want) {
			t.Errorf("got %.200s, want %s", got, want)
		}
	}
}

func FuzzParquet(f *testing.F) {
	lines, _ := visits(1, "a.org")
	for _, codec := range []compress.Codec{&parquet.Uncompressed, &parquet.Snappy, &parquet.Zstd} {
		f.Add(parquetOf(f, lines[:3], codec))
	}
	f.Fuzz(func(t *testing.T, content string) { checkReplay(t, Reader{Format: "parquet"}, content) })
}
