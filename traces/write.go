package traces

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"maps"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
	"github.com/cdnlab/cdnlab/traces/internal/formats"
)

var writers = map[string]func(*Log, io.Writer) error{
	"csv":          func(l *Log, w io.Writer) error { return l.writePlain(w, false) },
	"detailed-csv": func(l *Log, w io.Writer) error { return l.writePlain(w, true) },
	"clf":          (*Log).writeCLF, "time-id-size": (*Log).writeTimeIDSize,
	"cdnsim": (*Log).writeCDNsim, "oracle-general": (*Log).writeOracle,
}

// OutputFormats returns the formats that [Log.WriteAs] takes.
func OutputFormats() []string { return slices.Sorted(maps.Keys(writers)) }

// WriteAs writes the requests in time order, in one of [OutputFormats].
//
// Our own is csv, with the columns time_s, client, object and size_bytes as
// logged. [ReadLog] gives the same requests back from it. A name that a
// spreadsheet would take for a formula gets an apostrophe in front. If any request
// has another status than 200, the columns status and total_size follow.
// The format detailed-csv always has those, and then what else the log keeps.
//
// The others are for other tools, and give each object its size in the site.
// All but clf number the objects and clients, and count time from the first
// request. All but cdnsim keep only whole seconds. Writing oracle-general takes 8
// bytes of memory per request.
func (l *Log) WriteAs(w io.Writer, format string) error {
	write, known := writers[format]
	if !known {
		return input.Unknown("format to write", format, OutputFormats())
	}
	buffered := bufio.NewWriterSize(w, 64<<10)
	if err := write(l, buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// WriteSizes writes the number and size of each object of the site, requested
// or not. It is CDNsim's website, and the [Reader.SizesFile] for the formats that
// number their objects.
func (l *Log) WriteSizes(w io.Writer) error {
	buffered := bufio.NewWriter(w)
	for k, size := range l.site.Sizes() {
		fmt.Fprintf(buffered, "%d %d\n", k, size)
	}
	return buffered.Flush()
}

// writeEach writes what encode appends for each item.
func writeEach[T any](w io.Writer, next func() (T, error), encode func([]byte, T) []byte) error {
	var b []byte
	return drain(next, func(item T) error {
		b = encode(b[:0], item)
		_, err := w.Write(b)
		return err
	})
}

// stamped streams the records with their own stamps or, at another speed, with
// the times of the replay after the first stamp.
func (l *Log) stamped() func() (record, error) {
	if l.speed == 1 {
		return l.records.cursor(l.part).next
	}
	first, firstErr := l.records.cursor(l.part).next()
	next := l.replay()
	return func() (record, error) {
		r, err := next()
		if r.stamp = first.stamp + clock.Stamp(r.at/sim.Microsecond); firstErr != nil {
			err = firstErr
		}
		return r.record, err
	}
}

func appendSeconds(b []byte, s clock.Stamp) []byte {
	b = strconv.AppendInt(b, int64(s/clock.Second), 10)
	if s%clock.Second == 0 {
		return b
	}
	point := len(b)
	b = strconv.AppendInt(b, int64(clock.Second+s%clock.Second), 10)
	b[point] = '.'
	return b
}

func (l *Log) writePlain(w io.Writer, detailed bool) error {
	first, err := l.stamped()()
	if err != nil {
		return err
	}
	header, origin := formats.PlainHeader, min(first.stamp, 0)/clock.Second*clock.Second
	if first.stamp < origin { // times cannot be negative
		origin -= clock.Second
	}
	if l.exact || l.speed != 1 {
		var r record
		for next := l.stamped(); err == nil && r.stamp%clock.Second == 0; {
			r, err = next()
		}
		if err != nil {
			header = formats.ExactMark + header
		}
	}
	replies := detailed || l.stats.Statuses != nil
	if replies {
		header += formats.ReplyHeader
	}
	if detailed {
		header += formats.DetailHeader
	}
	fmt.Fprintln(w, header)
	return writeEach(w, l.stamped(), func(b []byte, r record) []byte {
		b = append(appendSeconds(b, r.stamp-origin), ',')
		b = append(formats.AppendCell(b, l.clients[r.client]), ',')
		b = append(formats.AppendCell(b, l.objects[r.object]), ',')
		if b = strconv.AppendInt(b, r.size, 10); replies {
			b = l.appendReply(b, &r)
		}
		if detailed {
			b = l.appendDetails(b, &r)
		}
		return append(b, '\n')
	})
}

func (r *record) httpStatus() int16 { return cmp.Or(r.status, 200) }

func (l *Log) appendReply(b []byte, r *record) []byte {
	b = append(strconv.AppendInt(append(b, ','), int64(r.httpStatus()), 10), ',')
	if o := l.stated(r.object); o.size > 0 {
		b = strconv.AppendInt(b, o.size, 10)
	}
	return b
}

func (l *Log) appendDetails(b []byte, r *record) []byte {
	b = append(append(append(b, ','), [...]string{fields.Hit: "hit", fields.Miss: "miss"}[r.cache]...), ',')
	if r.taken > 0 {
		b = appendSeconds(b, clock.Stamp(r.taken-1))
	}
	if r.where == 0 {
		return append(b, ",,,,,"...)
	}
	for part := range strings.SplitSeq(strings.TrimSuffix(l.places[r.where-1], placeMark), placeMark) {
		if b = append(b, ','); (input.Row{[]byte(part)}).IsNumber(0) && !strings.Contains(part, ",") {
			b = append(b, part...) // degrees south or west need no guard
		} else {
			b = formats.AppendCell(b, part)
		}
	}
	return b
}

func (l *Log) writeCLF(w io.Writer) error {
	const unsafe = " \t\"\\["
	sizes := l.site.Sizes()
	return writeEach(w, l.stamped(), func(b []byte, r record) []byte {
		client, target := l.clients[r.client], l.objects[r.object]
		if strings.ContainsAny(client, unsafe) {
			client = url.PathEscape(client)
		}
		if !strings.Contains(target, "/") || strings.ContainsAny(target, unsafe) {
			target = "/" + url.PathEscape(target)
		}
		b = r.stamp.Time().AppendFormat(append(append(b, client...), " - - ["...), clock.CLFLayout)
		bytes := Reply{int(r.status), r.size}.Moves(sizes[l.objectOf[r.object]])
		return fmt.Appendf(b, "] \"GET %s HTTP/1.1\" %d %d\n", target, r.httpStatus(), bytes)
	})
}

func (l *Log) writeTimeIDSize(w io.Writer) error {
	sizes := l.site.Sizes()
	return writeEach(w, l.Requests().Next, func(b []byte, r Request) []byte {
		return fmt.Appendf(b, "%d %d %d\n", int64(r.Time/sim.Second), r.Object, sizes[r.Object])
	})
}

func (l *Log) writeCDNsim(w io.Writer) error {
	return writeEach(w, l.Requests().Next, func(b []byte, r Request) []byte {
		return fmt.Appendf(appendSeconds(b, clock.Stamp(r.Time/sim.Microsecond)), " %d %d\n", r.Client, r.Object)
	})
}

// writeOracle counts accesses from 1, as libCacheSim does.
func (l *Log) writeOracle(w io.Writer) error {
	const never = -1
	sizes := l.site.Sizes()
	following, latest := make([]int64, 0, l.stats.Requests), make([]int64, len(sizes))
	err := drain(l.Requests().Next, func(r Request) error {
		if sizes[r.Object] > math.MaxUint32 || r.Time/sim.Second > math.MaxUint32 {
			return fmt.Errorf("object %s has a size or time beyond the 32 bits of oracleGeneral; write time-id-size", input.Quote(l.site.Name(int(r.Object))))
		}
		following = append(following, never)
		if before := latest[r.Object]; before > 0 {
			following[before-1] = int64(len(following))
		}
		latest[r.Object] = int64(len(following))
		return nil
	})
	if err != nil {
		return err
	}
	return writeEach(w, l.Requests().Next, func(b []byte, r Request) []byte {
		b = binary.LittleEndian.AppendUint32(b, uint32(r.Time/sim.Second))
		b = binary.LittleEndian.AppendUint64(b, uint64(r.Object))
		b = binary.LittleEndian.AppendUint32(b, uint32(sizes[r.Object]))
		b, following = binary.LittleEndian.AppendUint64(b, uint64(following[0])), following[1:]
		return b
	})
}
